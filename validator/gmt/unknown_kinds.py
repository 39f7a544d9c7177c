"""Sorts the identifiers that match no gene into kinds, by their form."""

import re
from collections import Counter
from collections.abc import Mapping

import pyarrow as pa

from validator.core.quoting import listing, percent, quote
from validator.genes.index import UNKNOWN, GeneIndex
from validator.gmt.spellings import DATE, OTHER_KINDS

LEAST_PERCENT_TO_DROP = 90
"""So many must be known for add to drop the rest. A wrong column or species may reach 85%."""
NUMBERED = "symbols that R has numbered to make them unique"
CLONES = "names of clones or loci that have no symbol"
FORMER = "placeholder symbols, which are often replaced"
ABSENT_ENTREZ = "Entrez IDs that the gene files lack"
ABSENT_ENSEMBL = "Ensembl IDs that the gene files lack"
OTHER = "other names or typing errors"
_FORMS = {
    CLONES: r"[A-Z]{1,2}\d{5,6}\.\d+|(RP\d*|CT[ABCD]|XX\w*|LL\w+|KB|GS1|CH\d+)[-.].+"
    r"|\w+Rik\d?|Gm\d+",
    FORMER: r"(C[\dXY]+orf|FAM|KIAA|LOC|FLJ|MGC|DKFZ)\w+",
    ABSENT_ENTREZ: r"\d+",
    ABSENT_ENSEMBL: r"ENS[A-Z]*G\d+(\.\d+)?",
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


def worded(kinds: Mapping[str, Counter[str]]) -> str:
    """Lists the commonest kinds, each with its share and an example."""
    total = sum(found.total() for found in kinds.values())
    parts = (
        f"{percent(found.total(), total)} {kind} ({quote(found.most_common(1)[0][0], 30)})"
        for kind, found in list(kinds.items())[:4]
    )
    return listing(parts)
