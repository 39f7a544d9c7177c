"""A block of lines, cut into cells."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.location import Location
from validator.core.ragged import Ints, Mask
from validator.io.lines import Block

Texts = Any
"""An Arrow array of strings."""

_PADDING = " \x0b\x0c\x1a\x85\xa0\u202f\u205f\u2060\u3000\ufeff" + "".join(
    map(chr, range(0x2000, 0x200C))
)
_WRAPPED = r'^"(?:[^"]|"")*"$'


def mask(booleans: Any) -> Mask:
    return np.array(booleans.to_numpy(zero_copy_only=False), np.bool_)


def matching(texts: Texts, pattern: str) -> Mask:
    return mask(pc.match_substring_regex(texts, pattern))


def lengths(texts: Texts) -> Ints:
    """In bytes."""
    return np.asarray(pc.binary_length(texts))


def tidy(cells: Texts) -> Texts:
    """Cells without their padding, and without the quotes that a spreadsheet wraps them in."""
    cells = pc.utf8_trim(cells, _PADDING)
    if not pc.any(pc.starts_with(cells, '"')).as_py():
        return cells
    inner = pc.replace_substring(pc.utf8_slice_codeunits(cells, 1, -1), '""', '"')
    return pc.if_else(
        pc.match_substring_regex(cells, _WRAPPED), pc.utf8_trim(inner, _PADDING), cells
    )


@dataclass(frozen=True)
class Grid:
    first_line: int
    cells: Texts
    starts: Ints
    """The index of each row's first cell, and then the number of cells."""

    @classmethod
    def cut(cls, block: Block) -> "Grid":
        whole = pa.StringArray.from_buffers(
            1, pa.py_buffer(np.array([0, len(block.data) - 1], np.int32)), pa.py_buffer(block.data)
        )
        rows = pc.split_pattern(pc.split_pattern(whole, "\n").values, "\t")
        return cls(block.first_line, rows.values, np.asarray(rows.offsets))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def widths(self) -> Ints:
        return np.diff(self.starts)

    def rows(self) -> Ints:
        """The row of each cell."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.widths)

    def column(self, column: int) -> Texts:
        """One cell of each row, '' where the row is shorter."""
        cells = pa.array(self.starts[:-1] + column, mask=self.widths <= column)
        return self.cells.take(cells).fill_null("")

    def row(self, row: int, most: int | None = None) -> list[str]:
        return list(self.cells[self.starts[row] : self.starts[row + 1]][:most].to_pylist())

    def location(self, row: int, column: int = 0) -> Location:
        cells = self.row(row, column + 60)
        return Location.within(
            "\t".join(cells), self.first_line + int(row), sum(map(len, cells[:column])) + column + 1
        )

    def location_of_cell(self, cell: int) -> Location:
        row = int(np.searchsorted(self.starts, cell, "right")) - 1
        return self.location(row, int(cell - self.starts[row]))
