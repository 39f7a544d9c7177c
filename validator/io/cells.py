"""Cuts a block of lines into cells."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.location import Location
from validator.core.ragged import Ints, Mask
from validator.io.lines import Block

Texts = Any
"""An Arrow array of strings."""
NO_TEXTS: Texts = pa.array([], pa.string())

_PADDING = " \x0b\x0c\x1a\x85\xa0\u202f\u205f\u2060\u3000\ufeff" + "".join(
    map(chr, range(0x2000, 0x200C))
)
_WRAPPED = r'^"(?:[^"]|"")*"$'
_FEW_TEXTS, _FEW_BYTES = 100, 4000
_compiled = cache(re.compile)


def mask(booleans: Any) -> Mask:
    """Turns an Arrow array of booleans into a NumPy one."""
    return np.array(booleans.to_numpy(zero_copy_only=False), np.bool_)


def matching(texts: Texts, pattern: str) -> Mask:
    """Tells which texts hold a match of a regular expression, which Python and RE2 must both know.

    Arrow compiles the pattern anew on each call, which takes longer than Python needs for a few
    texts. The two agree only on printable ASCII.
    """
    few = _few_and_plain(texts)
    if few is None:
        return mask(pc.match_substring_regex(texts, pattern))
    search = _compiled(pattern).search
    return np.array([search(text) is not None for text in few], np.bool_)


def _few_and_plain(texts: Texts) -> list[str] | None:
    """Returns the texts as a list if they are few, short and printable ASCII."""
    if len(texts) > _FEW_TEXTS or texts.null_count or texts.get_total_buffer_size() > _FEW_BYTES:
        return None
    few: list[str] = texts.to_pylist()
    joined = "".join(few)
    return few if joined.isascii() and joined.isprintable() else None


def lengths(texts: Texts) -> Ints:
    """Returns the length of each text, in bytes."""
    return np.asarray(pc.binary_length(texts))


def subset(texts: Texts, positions: Ints) -> Texts:
    """Returns the texts at these positions, which ascend and hold none twice."""
    return texts if len(positions) == len(texts) else texts.take(positions)


def tidy(cells: Texts) -> Texts:
    """Strips cells of their padding, and of the quotes that a spreadsheet wraps them in."""
    few = _few_and_plain(cells)
    if few is not None and all(cell == cell.strip(' "') for cell in few):
        return cells
    if few is None and _has_only_plain_bytes(cells):
        return cells
    cells = pc.utf8_trim(cells, _PADDING)
    if not pc.any(pc.starts_with(cells, '"')).as_py():
        return cells
    inner = pc.replace_substring(pc.utf8_slice_codeunits(cells, 1, -1), '""', '"')
    return pc.if_else(
        pc.match_substring_regex(cells, _WRAPPED), pc.utf8_trim(inner, _PADDING), cells
    )


def _has_only_plain_bytes(cells: Texts) -> bool:
    """Tells at once whether all texts are printable ASCII without a space or a quote."""
    data = np.frombuffer(cells.buffers()[2] or b"", np.int8)
    return bool(len(data) and data.min() > ord('"'))


@dataclass(frozen=True)
class Grid:
    """The cells of a block in one flat array, with a row for each line."""

    first_line: int
    cells: Texts
    starts: Ints
    """The index of each row's first cell, and then the number of cells."""

    @classmethod
    def cut(cls, block: Block) -> "Grid":
        """Splits a block at its line ends and tabs."""
        whole = pa.StringArray.from_buffers(
            1, pa.py_buffer(np.array([0, len(block.data) - 1], np.int32)), pa.py_buffer(block.data)
        )
        rows = pc.split_pattern(pc.split_pattern(whole, "\n").values, "\t")
        return cls(block.first_line, rows.values, np.asarray(rows.offsets))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def widths(self) -> Ints:
        """The number of cells in each row."""
        return self.starts[1:] - self.starts[:-1]

    @cached_property
    def first_two_columns(self) -> tuple[Texts, Texts]:
        """The cells in which a GMT file has its names and descriptions."""
        return self.column(0), self.column(1)

    def rows(self) -> Ints:
        """Returns the row of each cell."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.widths)

    def column(self, column: int) -> Texts:
        """Returns one cell of each row, '' where the row is shorter."""
        cells, absent = self.starts[:-1] + column, self.widths <= column
        if not absent.any():
            return self.cells.take(cells)
        return self.cells.take(pa.array(cells, mask=absent)).fill_null("")

    def row(self, row: int, most: int | None = None) -> list[str]:
        """Returns the cells of one row, or the first `most` of them."""
        return list(self.cells[self.starts[row] : self.starts[row + 1]][:most].to_pylist())

    def location(self, row: int, column: int = 0) -> Location:
        """Returns where in the file the cell at this row and column starts."""
        cells = self.row(row, column + 60)
        return Location.within(
            "\t".join(cells), self.first_line + int(row), sum(map(len, cells[:column])) + column + 1
        )

    def location_of_cell(self, cell: int) -> Location:
        """Returns where in the file the cell at this index of `cells` starts."""
        row = int(np.searchsorted(self.starts, cell, "right")) - 1
        return self.location(row, int(cell - self.starts[row]))
