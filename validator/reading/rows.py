"""Which lines of a GMT file are sets: not blanks, comments, a title or a header, and not broken."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.errors import Spot
from validator.genes.index import UNKNOWN, GeneIndex
from validator.quoting import quote
from validator.ragged import Ints, Mask
from validator.reading.cells import Grid, Texts, lengths, mask, matching
from validator.reading.identifiers import resolve
from validator.reading.tally import Tallies

SEPARATORS = {"commas": ",", "semicolons": ";", "spaces": " "}
_HEADING = re.compile(
    r"(?:(?:gene|set|name|term|pathway|signature|standard|title|label|desc|description|definition|source"
    r"|url|link|member|symbol|id|identifier|entrez|ensembl|hgnc|ncbi|list|column|unnamed|gs|v|x|in|of)s?"
    r"[\W_]*+\d*+[\W_]*+)+|\.\.\.|…",
    re.IGNORECASE,
)
_MOST_LINES_ABOVE = 100
_OPENS_QUOTE = r'^ *"(?:[^"]|"")*$'
_CLOSES_QUOTE = r'^(?:[^"]|"")*" *$'
_CELLS_TO_CLOSE = 20


@dataclass(frozen=True)
class Rows:
    grid: Grid
    names: Texts
    descriptions: Texts
    identifiers: Ints
    known: Ints
    """How many of each row's identifiers are genes."""

    @property
    def lone(self) -> Mask:
        """Rows with nothing but a first cell."""
        return (self.identifiers == 0) & (lengths(self.descriptions) == 0)

    def cases(self, rows: Ints) -> Iterator[tuple[Spot, str]]:
        return ((self.grid.spot(row), quote(self.names[row].as_py())) for row in rows)


def select_sets(rows: Rows, at_top: bool, index: GeneIndex, tallies: Tallies) -> Mask:
    """`at_top` says that no set has been seen yet. What is skipped or broken is counted in `tallies`."""
    nameless = lengths(rows.names) == 0
    comments = mask(pc.starts_with(rows.names, "#"))
    sets = ~comments & ~(nameless & rows.lone)

    def note(kind: str, chosen: Ints) -> None:
        if len(chosen):
            tallies[kind].add(len(chosen), rows.cases(chosen))

    note("commented-set", np.flatnonzero(comments & (rows.known * 2 > rows.identifiers)))
    unsplit = _unsplit(rows, np.flatnonzero(sets & rows.lone), index)
    note("unsplit", unsplit)
    for row in np.flatnonzero(sets)[: _MOST_LINES_ABOVE if at_top else 0]:
        kind = None if row in unsplit else _kind_of_line_above(rows, row, index)
        if not kind:
            break
        note(kind, np.array([row]))
        sets[row] = False
    note("nameless", np.flatnonzero(sets & nameless))
    note("broken-cell", _broken(rows.grid, sets))
    return sets


def _kind_of_line_above(rows: Rows, row: int, index: GeneIndex) -> str | None:
    name, description = rows.names[row].as_py(), rows.descriptions[row].as_py()
    if not rows.identifiers[row] and not description:
        # One word and one tab is how a program writes an empty set.
        return None if len(rows.grid.row(row, 3)) == 2 and " " not in name else "title"
    # "SET1" heads no column: it is as likely the name of a set.
    if re.fullmatch(r"(?i).*(set|gs|name)\W?\d+", name[:100]):
        return None
    cells = [text for cell in rows.grid.row(row, 6) if (text := cell.strip(' "\xa0')[:100])]
    words, numbers = [c for c in cells if not c.isdecimal()], [int(c) for c in cells if c.isdecimal()]
    # Columns may be numbered, and those numbers are Entrez IDs too. ID1 is a gene, not a heading.
    if numbers and not any(numbers == list(range(n, n + max(len(numbers), 2))) for n in range(4)):
        return None
    is_header = all(map(_HEADING.fullmatch, words))
    return "header" if is_header and (index.names.find(pa.array(words[1:], pa.string())) == UNKNOWN).all() else None


def _unsplit(rows: Rows, lone: Ints, index: GeneIndex) -> Ints:
    """Those rows whose only cell is a whole set, with another separator than tabs."""
    if not len(lone):
        return lone
    texts = pc.utf8_slice_codeunits(rows.names.take(lone), 0, 2000)
    parts = pc.split_pattern_regex(texts, r"[,;\s]+")
    owners = np.repeat(np.arange(len(lone)), np.diff(np.asarray(parts.offsets)))
    found = resolve(parts.values, index)
    known = np.bincount(owners[found.cells[found.known]], minlength=len(lone))
    return lone[(known >= 3) & (known * 2 >= np.bincount(owners, minlength=len(lone)))]


def _broken(grid: Grid, sets: Mask) -> Ints:
    """Rows whose name or description was quoted by a spreadsheet because it holds a tab or a line break."""
    broken = np.zeros(len(grid), np.bool_)
    for column in (0, 1):
        opened = np.flatnonzero(sets & matching(grid.column(column), _OPENS_QUOTE))[:10_000]
        after = (grid.starts[opened] + column)[:, None] + np.arange(1, _CELLS_TO_CLOSE + 1)
        # The quotes may also be around the whole line.
        after[:, -1] = np.maximum(after[:, -1], grid.starts[opened + 1] - 1)
        following = grid.cells.take(pa.array(after.ravel(), mask=after.ravel() >= len(grid.cells)))
        closes = matching(following.fill_null(""), _CLOSES_QUOTE).reshape(after.shape)
        broken[opened[closes.any(axis=1)]] = True
    return np.flatnonzero(broken)
