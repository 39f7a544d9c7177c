"""Why a file's identifiers do not match. A cause is named only where the file shows it."""

import re
from collections import Counter

import numpy as np
import pyarrow as pa

from validator.core.phrasing import Phrasing
from validator.core.quoting import quote
from validator.genes import organisms
from validator.genes.index import GeneIndex
from validator.gmt import unknown_kinds
from validator.gmt.fits import ID_NAMES, Fit, better_fit
from validator.gmt.identifiers import resolve
from validator.gmt.reader import ParsedGmt
from validator.gmt.spellings import OTHER_KINDS, Mark
from validator.rules.read_file import ReadFile

UP_AND_DOWN = "Up and down genes are not one set: make a set of each, and take the signs off."
_CONVERT = (
    "Convert them to Entrez IDs, Ensembl gene IDs or symbols, for example with Ensembl BioMart."
)
_PHOSPHOSITE = r"[\w-]+[-_;: (]p?(?:[STY]|Ser|Thr|Tyr)\d+\b.*"
_ENSEMBL_PREFIXES = organisms.ENSEMBL_PREFIXES | {"FBgn": "7227", "WBGene": "6239"}
_PROBED = 500


def diagnose(file: ReadFile) -> tuple[str, str]:
    """Returns the hint for a low match rate, and the entry's field that it is about."""
    if fit := better_fit(file.gmt.sample, file.genes, file.id_type, file.other_genes()):
        return advice(fit, file), "id" if fit.species == file.genes.species else "species"
    if hint := _another_kind(file.gmt) or _extra_text(file.gmt, file.index):
        return hint, "url"
    if hint := _another_species(file.gmt, file.genes.species, file.id_type, file.phrasing):
        return hint, "species"
    return _no_single_cause(file), "url"


def advice(fit: Fit, file: ReadFile) -> str:
    """Says what to change so that the file is read as `fit`."""
    kind, changes = ID_NAMES[fit.id_type], []
    if fit.id_type != file.id_type:
        changes.append(file.phrasing.setting("id", fit.id_type))
    if fit.species != file.genes.species:
        kind += f" of species {organisms.label(fit.species)}"
        changes.append(file.phrasing.setting("species", fit.species))
    return f"{fit.rate} of these are {kind}: set {' and '.join(changes)}."


def _mostly(gmt: ParsedGmt, pattern: str) -> bool:
    fitting = sum(times for text, times in gmt.unmatched.items() if re.fullmatch(pattern, text))
    return fitting * 2 > gmt.unmatched.total()


def _another_kind(gmt: ParsedGmt) -> str | None:
    for kind, pattern in OTHER_KINDS.items():
        if _mostly(gmt, pattern):
            return (
                f"Most unmatched identifiers look like {kind}, which gesel does not use. {_CONVERT}"
            )
    if _mostly(gmt, unknown_kinds.MIRNA_NAME):
        return unknown_kinds.ABOUT_MIRNAS
    if _mostly(gmt, _PHOSPHOSITE):
        return (
            "No kind of identifier fits: these look like phosphosites, and gesel holds genes. "
            "List their genes."
        )
    return None


def _extra_text(gmt: ParsedGmt, index: GeneIndex) -> str | None:
    """Returns the hint if the unmatched cells hold genes, but with something before, after or
    between them.
    """
    unmatched = dict(gmt.unmatched.most_common(_PROBED))
    if gmt.count("sign") * 2 > gmt.unmatched.total() or _mostly(
        gmt, r"(\w[\w.]*[-+][ ,;]+)+\S+[-+].*|(\w+\+|\w+-){2,}"
    ):
        return f"Most unmatched identifiers are genes with a sign or a direction. {UP_AND_DOWN}"
    if gmt.count("comma") * 2 > gmt.unmatched.total():
        return "Most unmatched cells are numbers with a comma in them. Write plain Entrez IDs."
    if gmt.count("shorthand") * 2 > gmt.unmatched.total():
        return (
            "Most unmatched cells name several genes in short, as CDK4,6 does. Give each gene a "
            "cell of its own."
        )

    def explaining(cuts: dict[str, tuple[str, list[str]]]) -> str | None:
        """Returns the cut that leaves genes in most texts.

        `cuts` has what is cut out of each text, and the parts that are left.
        """
        parts = [part for _, left in cuts.values() for part in left]
        found = resolve(pa.array(parts, pa.string()), index, Mark.CASE)
        known = {parts[cell] for cell in np.unique(found.cells[found.known])}
        explained: Counter[str] = Counter()
        for text, (cut, left) in cuts.items():
            if sum(part in known for part in left) * 2 > len(left):
                explained[cut] += unmatched[text]
        return next(
            (cut for cut, times in explained.most_common(1) if times * 2 > sum(unmatched.values())),
            None,
        )

    between = {
        text: found[0]
        for text in unmatched
        if (found := re.search(r"(?<=\w)(?:[^\w.-]+|_+)(?=\w)", text))
    }
    if separator := explaining({text: (cut, text.split(cut)) for text, cut in between.items()}):
        return (
            f"Most unmatched cells hold several genes, with the separator {quote(separator)}. "
            "Put tabs there."
        )
    starts = filter(
        None,
        (
            re.fullmatch(r"([^:_|=]+[:_|=]+|\w+-{2,}|[A-Za-z]+[0-9]{2}-)(.+)", text)
            for text in unmatched
        ),
    )
    if prefix := explaining({found[0]: (found[1], [found[2]]) for found in starts}):
        return (
            f"Most unmatched identifiers are genes behind the prefix {quote(prefix)}. Take it off."
        )
    ends = filter(
        None, (re.fullmatch(r"(.+?)(?!\.\d\d?$)([^\w-].*|_.*)", text) for text in unmatched)
    )
    if suffix := explaining({found[0]: (found[2], [found[1]]) for found in ends}):
        return f"Most unmatched identifiers are genes with the suffix {quote(suffix)}. Take it off."
    return None


def _another_species(gmt: ParsedGmt, species: str, id_type: str, say: Phrasing) -> str | None:
    for prefix, owner in _ENSEMBL_PREFIXES.items():
        if owner != species and _mostly(gmt, prefix + r"\d+(\.\d+)?"):
            changes = f"{say.setting('species', owner)} and {say.setting('id', 'ensembl')}"
            return f"These look like Ensembl IDs of {organisms.label(owner)}: set {changes}."
    question = f"Are these really genes of {organisms.label(species)}? "
    question += f"If not, correct {say.field('species')}."
    if gmt.count("case") * 2 > gmt.matched:
        return (
            "Most of those that match do so only in another letter case, as mouse and human "
            f"symbols do. {question}"
        )
    well_formed = {"entrez": r"[1-9]\d{3,8}", "ensembl": r"ENS[A-Z]*G\d{11}"}.get(id_type)
    if well_formed and gmt.matched * 2 < gmt.identifiers and _mostly(gmt, well_formed):
        return (
            f"They have the form of {ID_NAMES[id_type]}, so the species is probably wrong. "
            f"{question}"
        )
    return None


def _no_single_cause(file: ReadFile) -> str:
    gmt, say = file.gmt, file.phrasing
    if not gmt.described and _mostly(gmt, r".*\s.*") and gmt.matched:
        return (
            f"Most unmatched cells read like descriptions. Take {say.field('has_descriptions')} "
            f"out of {say.holder}."
        )
    commonest, times = gmt.unmatched.most_common(1)[0]
    explains_much = times * 4 >= gmt.unmatched.total()
    if explains_much and times > 2 and 0.9 <= times / max(len(gmt.sets), 1) <= 1.1 and gmt.matched:
        return (
            f"{quote(commonest)} is in nearly every set, so it may be a label: delete that column."
        )
    if gmt.matched * 2 < gmt.identifiers:
        return (
            "No kind of identifier fits: they are not Entrez IDs, Ensembl gene IDs or symbols "
            "that this feedstock "
            "knows. Check that the file lists genes."
        )
    return _by_their_kinds(file)


def _by_their_kinds(file: ReadFile) -> str:
    """Says what kinds the unmatched identifiers are, and what helps with the commonest."""
    gmt = file.gmt
    kinds = unknown_kinds.kinds_of(gmt.unmatched, file.index)
    remedies = {
        unknown_kinds.NUMBERED: "Take the genes from a column that R has not numbered.",
        unknown_kinds.ABSENT_ENTREZ: "NCBI may have replaced them. A maintainer can add its "
        "gene history to the gene files.",
    }
    first = next(iter(kinds))
    remedy = remedies.get(first, "Correct or remove them.")
    has_old_symbols = gmt.count("ambiguous") or gmt.count("synonym") * 10 > gmt.unmatched.total()
    if first == unknown_kinds.FORMER or (first == unknown_kinds.OTHER and has_old_symbols):
        remedy = "Symbols go out of date: replace old ones, or use Entrez or Ensembl IDs."
    if file.id_type == "symbol" and not file.genes.synonyms and first != unknown_kinds.CLONES:
        remedy += " No old symbol is known here until a maintainer adds a synonyms file."
    may_drop = unknown_kinds.may_be_dropped(kinds, gmt.matched, file.genes.species)
    if may_drop and file.phrasing.converts and gmt.count("case") * 2 <= gmt.matched:
        remedy += f" To go on without them, add {file.phrasing.setting('drop_unknown', True)}."
    return f"The unmatched are {unknown_kinds.worded(kinds)}. {remedy}"
