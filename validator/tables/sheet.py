"""Holds all rows of a table, with each different text once."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.general_rules import over_limit
from validator.core.quoting import listing, quote
from validator.core.ragged import Ints, Mask, offsets_of
from validator.io.cells import Texts

Row = list[str]
NumberedRow = tuple[int, Row]
EMPTY = 0
"""The code of a cell that is empty, or that lies beyond the end of its row."""
FORMULA_ERROR = re.compile(r"#(N/A|REF!|NAME\?|VALUE!|NUM!|DIV/0!)")
_ROWS_AT_ONCE = 500
_MOST_COLUMNS = 200_000


@dataclass(frozen=True, eq=False)
class Sheet:
    """The rows of a workbook's sheet or of a file, without the blank ones.

    A cell is held as a code, which is its place in `texts`. Rows and columns count from 0.
    """

    name: str | None
    """None for anything but a workbook."""
    unit: str
    """What its user calls a row: "row", "line" or "record". With "key", its first cell names it."""
    texts: Texts
    codes: Ints
    starts: Ints
    widths: Ints
    numbers: Ints
    """The number that its user sees beside each row."""
    separator: str = "\t"
    """What stood between the cells of a text file."""

    @classmethod
    def of(
        cls, rows: Iterable[NumberedRow], most_cells: int, name: str | None = None, unit: str = ""
    ) -> "Sheet":
        """Reads rows, none of which is blank."""
        numbers: list[int] = []
        widths: list[int] = []
        chunks, cells, rows = [pa.array([""], pa.string())], 0, iter(rows)
        while batch := list(islice(rows, _ROWS_AT_ONCE)):
            their_numbers, their_cells = zip(*batch, strict=True)
            numbers += their_numbers
            widths += map(len, their_cells)
            chunks.append(pa.array(list(chain.from_iterable(their_cells)), pa.string()))
            cells += len(chunks[-1])
            if cells > most_cells or max(widths[-len(batch) :]) > _MOST_COLUMNS:
                raise over_limit("The table has too many cells", "table_cells", most_cells)
        coded = pa.chunked_array(chunks).dictionary_encode().chunks
        chunks.clear()
        sizes = np.array(widths, np.int64)
        return cls(
            name,
            unit or ("line" if name is None else "row"),
            coded[-1].dictionary,
            np.concatenate([chunk.indices for chunk in coded]),
            offsets_of(sizes)[:-1] + 1,
            sizes,
            np.array(numbers, np.int64),
        )

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def width(self) -> int:
        """The number of cells in the longest row."""
        return int(self.widths.max(initial=0))

    def take(self, rows: Ints | Mask | slice) -> "Sheet":
        """Returns some of the rows."""
        return replace(
            self, starts=self.starts[rows], widths=self.widths[rows], numbers=self.numbers[rows]
        )

    def row(self, row: int) -> Row:
        """Returns the cells of one row."""
        start = self.starts[row]
        return self.texts_of(self.codes[start : start + self.widths[row]])

    def first_rows(self, most_rows: int = 1000, most_cells: int = 100_000) -> list[Row]:
        """Returns the first rows; fewer if they are long, but 20 in any case."""
        fitting = max(20, int(np.searchsorted(np.cumsum(self.widths[:most_rows]), most_cells)))
        return [self.row(at) for at in range(min(len(self), most_rows, fitting + 1))]

    def codes_at(self, rows: Ints | slice, columns: Ints | int) -> Ints:
        """Returns the code of one cell in each of these rows."""
        return self.codes[np.where(columns < self.widths[rows], self.starts[rows] + columns, 0)]

    def column(self, position: int) -> Ints:
        """Returns the codes of one column."""
        return self.codes_at(slice(None), position)

    def each_column(self) -> Iterator[Ints]:
        """Yields each column's codes in any order, and without those of rows that are too short."""
        order = np.argsort(-self.widths, kind="stable")
        starts, widths = self.starts[order], self.widths[order]
        for position, rows in enumerate(np.searchsorted(-widths, -np.arange(self.width))):
            yield self.codes[starts[:rows] + position]

    def texts_of(self, codes: Ints) -> list[str]:
        """Returns the text of each code."""
        texts: list[str] = self.texts.take(codes).to_pylist()
        return texts

    def code_of(self, text: str) -> int:
        """Returns the code of a text, or -1 if no cell holds it."""
        return int(pc.index(self.texts, text).as_py())

    def rows_like(self, row: Row) -> Ints:
        """Returns the rows that have the same cells as `row`."""
        rows = np.flatnonzero(self.widths == len(row))
        for position, cell in enumerate(row):
            if len(rows):
                rows = rows[self.codes_at(rows, position) == self.code_of(cell)]
        return rows

    def place(self, row: int, position: int) -> str:
        """Names a cell as its user sees it."""
        number = int(self.numbers[row])
        if self.unit == "key":
            return f"under {quote(self.row(row)[0])}"
        if self.name is None:
            return f"{self.unit} {number}" + (f", column {position + 1}" if self.width > 1 else "")
        return f"sheet {quote(self.name)}, cell {_letters(position)}{number}"

    def name_rows(self, rows: Ints | slice) -> str:
        """Lists rows for a message: 'rows 3 and 7 of the sheet "Up"'."""
        shown = list(map(str, self.numbers[rows].tolist()))
        where = f" of the sheet {quote(self.name)}" if self.name else ""
        return f"{self.unit}{'' if len(shown) == 1 else 's'} {listing(shown)}{where}"


def _letters(position: int) -> str:
    letters, rest = "", position + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def starts_like_a_comment(text: str) -> bool:
    """Tells whether a line or its first cell starts with #, and is no error of a spreadsheet."""
    return text.startswith("#") and not FORMULA_ERROR.match(text)
