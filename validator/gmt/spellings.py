"""The ways in which people write a gene other than by its bare identifier, as patterns.

They are for Arrow (RE2). `feedstock query` runs the rewrites and some others with Python's `re`, so
keep to what both understand, and import nothing heavy here.
"""

from enum import IntFlag, auto
from functools import cache
from typing import NamedTuple


class Mark(IntFlag):
    """What was done to an identifier, or why nothing could be."""

    PADDING = auto()
    DASH = auto()
    WEIGHT = auto()
    WHOLE_WEIGHT = auto()
    NEGATIVE_WEIGHT = auto()
    VERSION = auto()
    DECIMAL = auto()
    PREFIX = auto()
    SECOND_ID = auto()
    BRACKETS = auto()
    DOTS = auto()
    CASE = auto()
    SYNONYM = auto()
    SPLIT = auto()
    DATE = auto()
    AMBIGUOUS = auto()
    MISSING = auto()
    SHORTHAND = auto()
    SIGN = auto()
    COMMA = auto()
    CASE_OF_SYNONYM = auto()
    """Allows two guesses at once. What it finds is marked SYNONYM."""
    REPLACED = auto()

    @property
    def kind(self) -> str:
        """The name of this mark's tally, which the provenance records."""
        return str(self.name).lower()


EVERY_REPAIR = ~Mark(0)
USUAL_REPAIRS = ~(Mark.WHOLE_WEIGHT | Mark.CASE_OF_SYNONYM)
"""Those that are safe in any file.

The other two are tried only where the rest of the file calls for them.
"""
GUESSES = Mark.DOTS | Mark.CASE | Mark.SYNONYM | Mark.REPLACED
"""Repairs that can lead to a gene that the author did not mean."""


class Rewrite(NamedTuple):
    """A replacement that is tried on identifiers that are unknown as they stand."""

    mark: Mark
    pattern: str
    replacement: str


_EXPONENT = r"(?:[eE][-+]?\d+)?"
_FRACTION = rf"(?:\d+\.\d*|\.\d+){_EXPONENT}"
ANY_WEIGHT = rf", ?[-+]?(?:{_FRACTION}|\d+{_EXPONENT})$"

_DASH = Rewrite(Mark.DASH, "[\u2010-\u2015\u2212\ufe58\ufe63\uff0d]", "-")
# A Python list, tuple or set, or an R vector. Its commas are split later.
_LIST = [
    Rewrite(Mark.BRACKETS, r"""^(?:\[(.*)\]|c\((.*)\)|[({](['"].*)[)}])$""", r"\1\2\3"),
    Rewrite(Mark.BRACKETS, r"""^(?:'([^']+)'|"([^"]+)")$""", r"\1\2"),
]
_WEIGHTS = [
    Rewrite(Mark.NEGATIVE_WEIGHT, rf"[,:] ?-(?:{_FRACTION}|\d+{_EXPONENT})$", ""),
    Rewrite(Mark.WEIGHT, rf"[,:] ?(?:\+?{_FRACTION}|\+\d+|\d+[eE][-+]?\d+)$", ""),
    # "CDK4,6" is two genes.
    Rewrite(Mark.WHOLE_WEIGHT, r"^([^,]+), ?\d+$", r"\1"),
]
# Not HGNC: or MGI:, whose numbers are no Entrez IDs. The short ones are KEGG's codes for species.
_ENTREZ_PREFIX = (
    r"(?i)^(?:gene ?id|ncbi[-_ ]?gene(?:id)?|entrez(?:[-_ ]?gene)?(?:[-_ ]?id)?"
    r"|hsa|mmu|rno|dre|ptr): ?"
)

REWRITES = {
    "symbol": [
        _DASH,
        *_LIST,
        *_WEIGHTS,
        Rewrite(Mark.SECOND_ID, r"^([^|]+)\|(?:\d{3,}|ENS[A-Z]*G[\d.]+)$", r"\1"),
    ],
    "ensembl": [
        _DASH,
        *_LIST,
        *_WEIGHTS,
        Rewrite(Mark.PREFIX, r"(?i)^ensembl: ?", ""),
        Rewrite(Mark.VERSION, r"(?:\.\d+)?_PAR_Y$|\.\d+$", ""),
    ],
    # "7157,672" and "7157.0,672.0" are two genes, so here a weight must look unlike the number
    # before it.
    "entrez": [
        _DASH,
        *_LIST,
        Rewrite(Mark.PREFIX, _ENTREZ_PREFIX, ""),
        Rewrite(Mark.SECOND_ID, r"^[A-Za-z][^|:]*\|(\d+)$", r"\1"),
        Rewrite(Mark.NEGATIVE_WEIGHT, rf"^(\d+(?:\.0)?)[,:] ?-(?:{_FRACTION}|\d+)$", r"\1"),
        Rewrite(
            Mark.WEIGHT, rf"^(?:(\d+)[,:] ?\+?\d*\.\d+|(\d+\.0), ?\+?\d\.\d+){_EXPONENT}$", r"\1\2"
        ),
        Rewrite(Mark.WHOLE_WEIGHT, r"^(\d+), ?\+?[01]$", r"\1"),
        Rewrite(Mark.DECIMAL, r"^(\d+)\.0+$", r"\1"),
    ],
}

_SPACES = "\\s\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000"
SEPARATORS = (rf"\s*///\s*|,[{_SPACES}]+|[{_SPACES};]+", ",", r"[/|]")
"""Between genes in one cell, in the order of trying.

The later ones also set off weights, or occur in names.
"""

# What R, pandas and Excel write for no value. Some are also old gene symbols: NA was once the name
# of XK.
MISSING_VALUE = "(?i)^(?:#?n/a|na|<na>|nan|null|none)$"
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)"
DATE = (
    rf"(?i)^(?:\d\d?[-/ ]{_MONTH}(?:[-/ ]\d{{2,4}})?|{_MONTH}[-/ ]\d\d"
    r"|\d{4}[-/]\d\d?[-/]\d\d?(?:[ T][\d:]+)?|\d\d?[/.]\d\d?[/.]\d{2,4})$"
)
SHORTHAND = r"^[A-Za-z][\w-]+(?:[,/] ?(?:\d\d?[A-Za-z]?|[A-Za-z]))+$"
"""Several genes of a family in one word, such as CDK4,6 or HLA-A/B."""
UNCLEAR_COMMA = r"^\d{1,3}(?:,\d{3}){1,2}$|^\d+,\d$"
"""Among Entrez IDs, 1,956 may be one gene or two, and 7157,2 may be a gene with a weight."""
SIGN = r"(?i)(?: ?[-+]|[;,:_ ](?:u|d|up|dn|down))$"
"""What marks a gene as up or down, as in CD3D+ or CD3D;u."""

UNIPROT = r"[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2}"
OTHER_KINDS = {
    "transcript IDs": r"(ENS[A-Z]*T\d{6,}|[NX][MR]_\d+|FBtr\d+)(\.\d+)?",
    "protein IDs": r"(ENS[A-Z]*P\d{6,}|[NXY]P_\d+|FBpp\d+)(\.\d+)?",
    "UniProt accessions": rf"({UNIPROT})(-\d+)?",
    "microarray probe IDs": r"\w+_at|ILMN_\d+|A_\d+_P\d+",
    "HGNC or MGI accessions": r"(HGNC|MGI):\d+",
}
"""Identifiers that are not among the three types, by what they are called."""


@cache
def any_odd_spelling(id_type: str) -> str:
    """Returns one pattern for all that is rewritten or set aside among identifiers of a type."""
    patterns = [rewrite.pattern for rewrite in REWRITES[id_type]]
    patterns += [MISSING_VALUE, DATE, SHORTHAND, UNCLEAR_COMMA, SIGN]
    return "|".join(
        f"(?i:{pattern.removeprefix('(?i)')})" if pattern.startswith("(?i)") else pattern
        for pattern in patterns
    )
