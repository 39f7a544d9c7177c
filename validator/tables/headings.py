"""The one vocabulary of headings. It is matched on whole words: "histology" holds no "log"."""

import re
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    """What a column is for."""

    UNKNOWN = auto()
    GENE = auto()
    NEGATIVE_MARKERS = auto()
    SET = auto()
    DESCRIPTION = auto()
    SPECIES = auto()
    DIRECTION = auto()
    ABOUT_A_GENE = auto()
    NOTE = auto()
    FOLD_CHANGE = auto()
    P_VALUE = auto()
    ADJUSTED_P_VALUE = auto()
    RANK = auto()
    STATISTIC = auto()
    """Any other measure, such as a weight, a score or a count."""


MEASURES = frozenset(
    {Role.FOLD_CHANGE, Role.P_VALUE, Role.ADJUSTED_P_VALUE, Role.RANK, Role.STATISTIC}
)


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_GENE = _words(
    "gene genes gen gène geneid genename genesymbol symbol symbols marker markers member members"
    " target targets tf hit hits feature features entrez entrezid entrezgene ensembl ensg hgnc hugo"
    " mgi ncbi locuslink uniprot protein proteins ligand receptor orf"
)
_SET = _words(
    "cluster clusters set sets geneset genesets gs term pathway signature module group cell"
    " celltype zelltyp population phase program label trait ident lineage subtype regulon complex"
)
_DESCRIPTION = _words("desc description definition")
_SPECIES = _words("species organism taxon taxid")
_NEGATIVE = _words("negative neg")
_DIRECTION = _words("direction regulation sign")
_ABOUT_A_GENE = _words(
    "biotype genetype chr chrom chromosome seqnames cytoband strand location significant"
    " significance signif sig is"
)
_NOTE = _words(
    "note notes comment comments remark remarks reference references pmid pubmed doi url link"
    " alias aliases synonym synonyms nickname nicknames previous"
)
_FOLD_CHANGE = _words("fc lfc logfc foldchange foldchanges logfoldchange logfoldchanges")
_P = _words("p pval pvals pvalue pvalues")
_ADJUSTED = _words("adj adjust adjusted corrected bonferroni bh")
_ADJUSTED_P = _words("fdr padj qval qvals qvalue qvalues adjp adjpval")
_VALUE = _words("val vals value values")
_RANK = _words("rank ranks ranking")
_ERROR = _words("se sd err error")
_STATISTIC = _words(
    "auc pct percent size count counts cells reads stat statistic power diff mean avg average"
    " median score scores weight weights ratio length start end position cpm tpm fpkm rpkm expr"
    " expression kme coefficient correlation beta log logcpm basemean"
)
_LETTERS_OF_STATISTICS = _words("t z n f b q")
_FILLERS = _words(
    "name names id ids identifier type list title standard official source column unnamed index"
    " v x of in human mouse positive fold change"
)
_VOCABULARY = frozenset().union(
    *(_GENE, _SET, _DESCRIPTION, _SPECIES, _NEGATIVE, _DIRECTION, _ABOUT_A_GENE, _NOTE, _FILLERS),
    *(_FOLD_CHANGE, _P, _ADJUSTED, _ADJUSTED_P, _VALUE, _RANK, _STATISTIC),
)
# What may be numbered as a heading. "Cluster 1" is the name of a set instead, and "ID1" is a gene.
_NUMBERED = _words("gene genes marker markers member members symbol column unnamed uniprot")
_ROW_NAMES = ("", "x", "index", "unnamed: 0", "...1")
# The p of p53 is no word.
_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]\d+|[A-Z]+s?(?![a-zà-ÿ])|[A-Z]?[a-zà-ÿ]+|\d+")


def words_of(heading: str) -> list[str]:
    """Cuts a heading into words: "avg_log2FC" into avg, log, 2 and fc."""
    return [word.lower() for word in _WORD.findall(heading[:100])]


@lru_cache(4096)
def role_of(heading: str) -> Role:
    """Returns the role that a heading suggests."""
    in_order = words_of(heading)
    words = frozenset(word for word in in_order if not word.isdigit())
    if measure := _measure(words):
        return measure
    is_gene_type = "type" in words and bool(words & {"gene", "transcript"}) and not words & _SET
    if words & _ABOUT_A_GENE or is_gene_type:
        return Role.ABOUT_A_GENE
    for vocabulary, role in (
        (_SPECIES, Role.SPECIES),
        (_NOTE, Role.NOTE),
        (_DESCRIPTION, Role.DESCRIPTION),
        (_DIRECTION, Role.DIRECTION),
        (_NEGATIVE, Role.NEGATIVE_MARKERS),
    ):
        if words & vocabulary:
            return role
    # The last word says what it is: "gene set" names sets, and "module genes" lists genes.
    last = next((word for word in reversed(in_order) if word in _GENE | _SET), None)
    if last in _SET:
        return Role.SET if words <= _VOCABULARY or len(words) > 1 else Role.UNKNOWN
    return Role.GENE if last else Role.UNKNOWN


def _measure(words: frozenset[str]) -> Role | None:
    is_a_test = bool(words & (_P | _ADJUSTED_P)) or words - _VALUE == {"q"}
    is_a_change = bool(words & _FOLD_CHANGE) or {"fold", "change"} <= words
    if is_a_test and not any(word.endswith("log") for word in words):
        if words & (_ADJUSTED | _ADJUSTED_P | {"q"}):
            return Role.ADJUSTED_P_VALUE
        return Role.P_VALUE if words <= _P | _VALUE else Role.STATISTIC
    if is_a_change and not words & (_ERROR | {"abs"}):
        return Role.FOLD_CHANGE
    if words & _RANK:
        return Role.RANK
    if "genes" in words and words & {"n", "num", "number"}:
        return Role.STATISTIC
    is_a_letter = len(words - _VALUE) == 1 and bool(words & _LETTERS_OF_STATISTICS)
    # "T cells" and "B" name sets as often as they head numbers.
    if (words & (_STATISTIC - {"cells"} | _ERROR)) or is_a_test or is_a_change:
        return Role.STATISTIC
    return Role.STATISTIC if words == {"cells"} or (is_a_letter and words & _VALUE) else None


def mentions_p(heading: str) -> bool:
    """Tells whether a heading has a word for a p-value, whatever else it says."""
    words = set(words_of(heading))
    return bool(words & (_P - {"p"})) or ("p" in words and bool(words & _VALUE))


def is_logarithm(heading: str) -> bool:
    """Tells whether the heading of a fold change says that it is a logarithm."""
    return any(word == "lfc" or word.startswith("log") for word in words_of(heading))


def is_heading(text: str) -> bool:
    """Tells whether the vocabulary knows all of a text, so that it is hardly a name or a gene."""
    if re.fullmatch(r"[VX]\d{1,3}", text):
        return True
    words = words_of(text)
    known = [word for word in words if not word.isdigit()]
    if not known or not _VOCABULARY.issuperset(known):
        return False
    if known == ["beta"]:
        return False  # It heads numbers in a regression, and genes in a table of the pancreas.
    return len(known) == len(words) or known[-1] in _NUMBERED or role_of(text) in MEASURES


def is_heading_of_members(text: str) -> bool:
    """Tells whether a heading is one of a run such as gene1, gene2."""
    return bool(re.fullmatch(r"(?i)(genes?|members?|markers?|symbols?)[\W_]*\d*", text))


def is_heading_of_row_names(text: str) -> bool:
    """Tells whether a heading is what pandas or R put over their row names."""
    return text.lower() in _ROW_NAMES


def without_number(heading: str) -> str:
    """Returns a heading without the number that R, pandas or a person add when it comes again."""
    return re.sub(r"[\W_]*\d+$", "", heading)
