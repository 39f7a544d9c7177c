"""Which lines of a GMT file are sets: not blanks, comments, a title or a header, and not broken."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.location import Location
from validator.core.quoting import quote
from validator.core.ragged import Ints, Mask
from validator.core.tally import Tallies
from validator.genes.index import UNKNOWN, GeneIndex
from validator.gmt.identifiers import resolve
from validator.io.cells import Grid, Texts, lengths, matching

SEPARATORS = {"commas": ",", "semicolons": ";", "spaces": " "}
HEADING = re.compile(
    r"(?:(?:gene|set|name|term|pathway|signature|standard|title|label|desc|description"
    r"|definition|source|url|link|member|symbol|id|identifier|entrez|ensembl|hgnc|ncbi|list"
    r"|column|unnamed|gs|v|x|in|of)s?"
    r"[\W_]*+\d*+[\W_]*+)+|\.\.\.|…",
    re.IGNORECASE,
)
_MOST_LINES_ABOVE = 100
_OPENS_QUOTE = r'^ *"(?:[^"]|"")*$'
_CLOSES_QUOTE = r'^(?:[^"]|"")*" *$'
_CELLS_TO_CLOSE = 20


@dataclass(frozen=True)
class Rows:
    """The lines of one block, with how many genes each holds."""

    grid: Grid
    names: Texts
    descriptions: Texts
    identifiers: Ints
    known: Ints
    """How many of each row's identifiers are genes."""

    @cached_property
    def lone(self) -> Mask:
        """Rows with nothing but a first cell."""
        return (self.identifiers == 0) & (lengths(self.descriptions) == 0)

    def cases(self, rows: Ints) -> Iterator[tuple[Location, str]]:
        """Yields the location and the quoted name of each of these rows."""
        return ((self.grid.location(row), quote(self.names[row].as_py())) for row in rows)


class SetSelector:
    """Picks the sets among a file's rows, block by block, and counts what is skipped or broken."""

    def __init__(self, index: GeneIndex, tallies: Tallies) -> None:
        self._index, self._tallies = index, tallies
        self._lines_above_left = _MOST_LINES_ABOVE
        """How many more lines may be titles or headers. None may, once a set has been seen."""
        self._open_quotes: list[tuple[int, tuple[Location, str]]] = []
        """Quotes that the last block left open: how many more cells may close each, and its case.
        """

    def select(self, rows: Rows) -> Mask:
        """Tells which of the next block's rows are sets."""
        nameless = lengths(rows.names) == 0
        comments = matching(rows.names, "^#")
        sets = ~comments & ~(nameless & rows.lone)
        self._note(
            "commented-set", rows, np.flatnonzero(comments & (rows.known * 2 > rows.identifiers))
        )
        unsplit = _unsplit(rows, np.flatnonzero(sets & rows.lone), self._index)
        self._note("unsplit", rows, unsplit)
        for row in np.flatnonzero(sets)[: self._lines_above_left]:
            kind = None if row in unsplit else _kind_of_line_above(rows, row, self._index)
            if not kind:
                self._lines_above_left = 0
                break
            self._note(kind, rows, np.array([row]))
            self._lines_above_left -= 1
            sets[row] = False
        self._note("nameless", rows, np.flatnonzero(sets & nameless))
        self._close_earlier_quotes(rows.grid)
        self._find_broken_cells(rows, sets)
        return sets

    def _note(self, kind: str, rows: Rows, chosen: Ints) -> None:
        if len(chosen):
            self._tallies[kind].add(len(chosen), rows.cases(chosen))

    def _close_earlier_quotes(self, grid: Grid) -> None:
        waiting, self._open_quotes = self._open_quotes, []
        for cells_left, case in waiting:
            if matching(grid.cells[:cells_left], _CLOSES_QUOTE).any():
                self._tallies["broken"].add(1, [case])
            elif cells_left > len(grid.cells):
                self._open_quotes.append((cells_left - len(grid.cells), case))

    def _find_broken_cells(self, rows: Rows, sets: Mask) -> None:
        """Notes rows whose name or description a spreadsheet quoted because it holds a tab or a
        line break.
        """
        grid = rows.grid
        in_name, in_description = (matching(c, _OPENS_QUOTE) for c in grid.first_two_columns)
        opened = np.flatnonzero(sets & (in_name | in_description))
        if not len(opened):
            return
        closing = np.append(
            np.flatnonzero(matching(grid.cells, _CLOSES_QUOTE)), np.iinfo(np.int64).max
        )
        opening = grid.starts[opened] + np.where(in_name[opened], 0, 1)
        # The quotes may also be around the whole line.
        reach = np.maximum(opening + _CELLS_TO_CLOSE, grid.starts[opened + 1] - 1)
        broken = closing[np.searchsorted(closing, opening, "right")] <= reach
        self._note("broken", rows, opened[broken])
        cells_left = reach + 1 - len(grid.cells)
        unsettled = ~broken & (cells_left > 0)
        self._open_quotes += zip(
            cells_left[unsettled].tolist(), rows.cases(opened[unsettled]), strict=True
        )


def _kind_of_line_above(rows: Rows, row: int, index: GeneIndex) -> str | None:
    name, description = rows.names[row].as_py(), rows.descriptions[row].as_py()
    if not rows.identifiers[row] and not description:
        # One word and one tab is how a program writes an empty set.
        return None if len(rows.grid.row(row, 3)) == 2 and " " not in name else "title"
    # "SET1" heads no column: it is as likely the name of a set.
    if re.fullmatch(r"(?i).*(set|gs|name)\W?\d+", name[:100]):
        return None
    cells = [text for cell in rows.grid.row(row, 6) if (text := cell.strip(' "\xa0')[:100])]
    words, numbers = (
        [c for c in cells if not c.isdecimal()],
        [int(c) for c in cells if c.isdecimal()],
    )
    # Columns may be numbered, and those numbers are Entrez IDs too. ID1 is a gene, not a heading.
    if numbers and not any(numbers == list(range(n, n + max(len(numbers), 2))) for n in range(4)):
        return None
    is_header = all(map(HEADING.fullmatch, words))
    return (
        "header"
        if is_header and (index.names.find(pa.array(words[1:], pa.string())) == UNKNOWN).all()
        else None
    )


def _unsplit(rows: Rows, lone: Ints, index: GeneIndex) -> Ints:
    """Returns those rows whose only cell is a whole set, with another separator than tabs."""
    if not len(lone):
        return lone
    texts = pc.utf8_slice_codeunits(rows.names.take(lone), 0, 2000)
    parts = pc.split_pattern_regex(texts, r"[,;\s]+")
    owners = np.repeat(np.arange(len(lone)), np.diff(np.asarray(parts.offsets)))
    found = resolve(parts.values, index)
    known = np.bincount(owners[found.cells[found.known]], minlength=len(lone))
    return lone[(known >= 3) & (known * 2 >= np.bincount(owners, minlength=len(lone)))]
