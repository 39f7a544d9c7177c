"""Tells what the text of a cell is: a blank, a number, a date, a species, a yes or a no."""

import re
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from validator.genes import organisms
from validator.gmt.spellings import DATE, MISSING_VALUE
from validator.io.cells import Texts, matching

Floats = NDArray[np.float64]
YES = frozenset({"1", "1.0", "true", "yes", "x"})
NO = frozenset({"0", "0.0", "false", "no"})
LONGEST_BLANK = 4

_THOUSANDS = r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?"
_PLAIN_NUMBER = r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf)"
_NUMBER = re.compile(
    rf"(?i)[-+\u2212<]?(?:(?:\d+[.,]?\d*|\.\d+)(?:e[-+\u2212]?\d+)?%?|inf|{_THOUSANDS})"
)
_WHOLE_NUMBER = re.compile(r"[0-9]{1,15}(?:\.0)?")
_MISSING = re.compile(MISSING_VALUE)
_DATE = re.compile(DATE)
_DOWN = re.compile(
    r"(?i)[-\u2212↓▼⬇]|down([\W_]?regulated)?|dn|neg(ative)?|decreased?|lower|repressed"
    r"|reduced|depleted|under[\W_]?expressed"
)
_UP = re.compile(
    r"(?i)[+↑▲⬆]|up([\W_]?regulated)?|pos(itive)?|increased?|higher|induced|activated"
    r"|enriched|over[\W_]?expressed"
)


def is_blank(cell: str) -> bool:
    """Tells whether a cell is empty, or holds what a program writes for no value."""
    return not cell or (len(cell) <= LONGEST_BLANK and bool(_MISSING.match(cell)))


def is_number(cell: str) -> bool:
    """Tells whether a cell is a number in any format."""
    return bool(_NUMBER.fullmatch(cell))


def is_whole_number(cell: str) -> bool:
    """Tells whether a cell is a number such as 12, or 12.0 as pandas writes it."""
    return bool(_WHOLE_NUMBER.fullmatch(cell))


def is_date(cell: str) -> bool:
    """Tells whether a cell reads as a date, as a gene does once a spreadsheet has changed it."""
    return bool(_DATE.match(cell))


def is_up(cell: str) -> bool:
    """Tells whether a cell is a word or a sign for "up"."""
    return bool(_UP.fullmatch(cell))


def is_down(cell: str) -> bool:
    """Tells whether a cell is a word or a sign for "down"."""
    return bool(_DOWN.fullmatch(cell))


def species_in(cell: str) -> frozenset[str]:
    """Returns the taxids that a cell such as "Human" or "Mm Hs" names, if it holds nothing else."""
    if taxid := organisms.usual_taxid(cell):
        return frozenset({taxid})
    parts = re.split(r"(?i)\s*(?:[,;/|&+]|\band\b)\s*", cell[:200])
    taxids = [organisms.usual_taxid(part) for part in (parts if parts[1:] else cell[:200].split())]
    return frozenset(filter(None, taxids)) if all(taxids) else frozenset()


def is_counting(cells: Iterable[str], how_many: int = 0) -> bool:
    """Tells whether the cells are the small whole numbers that count rows or clusters.

    Most are Entrez IDs too. If the cells are a sample, `how_many` different ones there are in all.
    """
    distinct = set(cells)
    if not distinct or not all(map(is_whole_number, distinct)):
        return False
    return max(map(float, distinct)) <= 2 * max(len(distinct), how_many)


def meanings_of_comma(cells: Texts) -> list[str]:
    """Returns what a comma can stand for: a point, nothing, or both, as in "12" and "1,234"."""
    with_comma = cells.filter(pc.match_substring(cells, ","))
    with_comma = with_comma.filter(matching(with_comma, r"^\W?[\d.]+,[\d,.]+(?:[eE].*)?$"))
    if not len(with_comma) or not matching(with_comma, rf"^\W?{_THOUSANDS}$").all():
        return ["."]
    if matching(cells, r"^\W?[\d,]*\.\d+$|,\d{3},\d{3}$").any():
        return [""]
    return ["", "."]


def as_numbers(cells: Texts, comma: str = ".") -> Floats:
    """Reads cells as numbers. What is no number becomes NaN."""
    try:
        return np.asarray(cells.cast(pa.float64()))
    except pa.ArrowInvalid:
        pass
    cells = pc.replace_substring(cells, "\u2212", "-")
    if comma == ".":
        # In 1.234,5 the dot sets off the thousands.
        cells = pc.replace_substring_regex(cells, r"\.(\d{3},)", r"\1")
    cells = pc.replace_substring(cells, ",", comma)
    readable = pa.array(matching(cells, f"(?i)^{_PLAIN_NUMBER}$"))
    return np.asarray(pc.if_else(readable, pc.utf8_ltrim(cells, "+"), "nan").cast(pa.float64()))


def as_number(text: str) -> float | None:
    """Reads one number, with a decimal point or comma. Returns None for anything else."""
    (number,) = as_numbers(pa.array([text.encode(errors="replace").decode()], pa.string()))
    return None if np.isnan(number) else float(number)
