"""Sorts the identifiers that match no gene into kinds, by their form."""

import re
from collections import Counter
from collections.abc import Mapping

import pyarrow as pa

from validator.core.quoting import listing, percent, quote
from validator.genes import organisms
from validator.genes.index import UNKNOWN, GeneIndex
from validator.gmt.spellings import DATE, OTHER_KINDS

LEAST_PERCENT_TO_DROP = 90
"""So many must be known for add to drop the rest. A wrong column or species may reach 85%."""
NUMBERED = "symbols that R has numbered to make them unique"
CLONES = "names of clones or loci that have no symbol"
FORMER = "placeholder symbols, which are often replaced"
ABSENT_ENTREZ = "Entrez IDs that the gene files lack"
ABSENT_ENSEMBL = "Ensembl IDs that the gene files lack"
MIRNA_NAME = r"(?i)([a-z]{3,4}[-_.])?(mir|let)[-_.]\d[\w.*/-]*"
ABOUT_MIRNAS = (
    "These are miRNA names, and gesel holds genes. List their genes, such as MIR21, or their "
    "targets."
)
OTHER = "other names or typing errors"
_FORMS = {
    CLONES: r"[A-Z]{1,2}\d{5,6}\.\d+|(RP\d*|CT[ABCD]|XX\w*|LL\w+|KB|GS1|CH\d+)[-.].+"
    r"|\w+Rik\d?|Gm\d+",
    FORMER: r"(C[\dXY]+orf|FAM|KIAA|LOC|FLJ|MGC|DKFZ)\w+",
    ABSENT_ENTREZ: r"\d+",
    ABSENT_ENSEMBL: r"ENS[A-Z]*G\d+(\.\d+)?",
    "miRNA names": MIRNA_NAME,
    "dates": DATE,
    **OTHER_KINDS,
}


def kinds_of(unmatched: Mapping[str, int], index: GeneIndex) -> dict[str, Counter[str]]:
    """Returns the identifiers of each kind and how often they occur, the commonest kind first."""
    stems = [re.sub(r"\.\d{1,2}$", "", text) for text in unmatched]
    has_a_stem = index.names.find(pa.array(stems, pa.string())) != UNKNOWN
    kinds: dict[str, Counter[str]] = {}
    for (text, times), is_numbered in zip(unmatched.items(), has_a_stem, strict=True):
        fitting = (kind for kind, form in _FORMS.items() if re.fullmatch(form, text))
        kind = NUMBERED if is_numbered else next(fitting, OTHER)
        kinds.setdefault(kind, Counter())[text] = times
    return dict(sorted(kinds.items(), key=lambda item: -item[1].total()))


def without_a_gene(kinds: Mapping[str, Counter[str]], known: int, species: str) -> Counter[str]:
    """Returns the identifiers that are rightly unknown: names of clones, and retired IDs.

    That is no excuse if they are most of all. Any number looks like a retired Entrez ID, so more
    must be known beside those.
    """
    share = known / (known + sum(found.total() for found in kinds.values()))
    least = {CLONES: 0.5, FORMER: 0.5, ABSENT_ENSEMBL: 0.5, ABSENT_ENTREZ: 0.88}
    excused = sum((kinds[k] for k in kinds if share >= least.get(k, 2)), Counter[str]())
    prefixes = organisms.ENSEMBL_PREFIXES
    return Counter(
        {
            t: n
            for t, n in excused.items()
            if prefixes.get(t.rstrip("0123456789."), species) == species
        }
    )


def may_be_dropped(kinds: Mapping[str, Counter[str]], known: int, species: str) -> bool:
    """Tells whether so few identifiers are unknown for no cause that `add` can leave them out."""
    unknown = sum(found.total() for found in kinds.values())
    unknown -= without_a_gene(kinds, known, species).total()
    return known * 100 >= (known + unknown) * LEAST_PERCENT_TO_DROP


def worded(kinds: Mapping[str, Counter[str]]) -> str:
    """Lists the commonest kinds, each with its share and an example."""
    total = sum(found.total() for found in kinds.values())
    parts = (
        f"{percent(found.total(), total)} {kind} ({quote(found.most_common(1)[0][0], 30)})"
        for kind, found in list(kinds.items())[:4]
    )
    return listing(parts)
