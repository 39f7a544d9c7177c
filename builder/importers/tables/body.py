"""Holds all rows below a table's header, by column, and notes what a conversion does with them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress, islice, zip_longest

import pyarrow as pa

from builder.importers.tables.keep import Condition
from builder.importers.tables.sheet import NumberedRow
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.quoting import closest, count, listing, quote
from validator.core.settings import Limits
from validator.gmt.columns import is_date
from validator.gmt.table import Row, Table
from validator.io.cells import Texts

_CELLS_AT_ONCE, _ROWS_AT_ONCE = 200_000, 500


@dataclass
class Account:
    """What a conversion understood, and what its user must know, as sentences."""

    understood: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)
    """Each cell that holds a date where a gene should be."""

    def warn_of_empty_sets(self, names: Iterable[str]) -> None:
        """Says that these names have no genes, and so made no sets. A blank is no name."""
        if shown := [quote(name) for name in names if name]:
            self.warnings.append(f"Made no set of {listing(shown)}: no gene.")


class Body:
    """The data of one sheet. Arrow holds the cells, in a fraction of the memory of Python's."""

    def __init__(
        self, sheet: str | None, table: Table, rows: Iterator[NumberedRow], limits: Limits
    ) -> None:
        self.sheet, self.table = sheet, table
        self.numbers: list[int] = []
        """The number of each row in the file."""
        self._chunks: list[list[pa.Array]] = [[] for _ in table.columns]
        self._kept: list[bool] | None = None
        header = table.header
        data = (row for row in rows if not _is_comment(row[1]) and row[1] != header)
        at_once = max(1, min(_ROWS_AT_ONCE, _CELLS_AT_ONCE // len(self._chunks)))
        while batch := list(islice(data, at_once)):
            self._add(batch, limits)

    def _add(self, batch: list[NumberedRow], limits: Limits) -> None:
        numbers, rows = zip(*batch, strict=True)
        width = max(len(self._chunks), *map(len, rows))
        if width * (len(self.numbers) + len(batch)) > limits.table_cells:
            raise over_limit("The table has too many cells", "table_cells", limits.table_cells)
        while len(self._chunks) < width:
            self._chunks.append([pa.repeat("", len(self.numbers))])
        columns = zip_longest(*rows, fillvalue="")
        for chunks, cells in zip_longest(self._chunks, columns, fillvalue=[""] * len(batch)):
            chunks.append(pa.array(cells, pa.string()))
        self.numbers += numbers

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self._chunks)

    def column(self, position: int) -> Texts:
        """Returns one column as Arrow holds it, without the rows that `keep` left out."""
        column = pa.chunked_array(self._chunks[position], pa.string()).combine_chunks()
        return column if self._kept is None else column.filter(pa.array(self._kept, pa.bool_()))

    def cells(self, position: int) -> list[str]:
        """Returns the same as a list. Equal cells share one text, which is quick to look up."""
        coded = self.column(position).dictionary_encode()
        distinct = coded.dictionary.to_numpy(zero_copy_only=False)
        cells: list[str] = distinct[coded.indices.to_numpy()].tolist()
        return cells

    def heading(self, position: int) -> str:
        """Returns a column's heading, or '' if it has none."""
        return self.table.header[position] if position < len(self.table.header) else ""

    def flag_value(self, position: int) -> str:
        """Returns what to give a flag to name this column and no other."""
        heading = self.heading(position)
        if heading and heading.isprintable() and self.table.header.count(heading) == 1:
            return heading
        number = str(position + 1)
        return f"#{number}" if number in self.table.header else number

    def label(self, position: int) -> str:
        """Returns what to call a column in a message."""
        heading = self.heading(position)
        return f"column {quote(heading)}" if heading else f"column {position + 1}"

    def position_of(self, column: str) -> int:
        """Finds the column that a flag names: by its heading, else by its number from 1."""
        header = self.table.header
        same = [at for at, heading in enumerate(header) if heading == column]
        same = same or [at for at, text in enumerate(header) if text.lower() == column.lower()]
        if len(same) == 1:
            return same[0]
        number = column.removeprefix("#")
        if not same and re.fullmatch("[1-9][0-9]{0,8}", number) and int(number) <= self.width:
            return int(number) - 1
        if same:
            numbers = listing((str(at + 1) for at in same), last="or")
            raise InputError(f"Several columns are headed {quote(column)}.", f"Give {numbers}.")
        hint = f"Give a number from 1 to {self.width}"
        if near := closest(column, filter(None, header)):
            hint = f"Did you mean {quote(near)}?"
        elif any(header):
            hint += f", or one of {listing(map(quote, filter(None, header)), 12, 'or')}."
        where = f"The sheet {quote(self.sheet)}" if self.sheet else "The table"
        raise InputError(f"{where} has no column {quote(column)}.", hint)

    def place(self, row: int, position: int) -> str:
        """Names a cell as its user sees it."""
        return cell_name(self.sheet, self.numbers[row], position)

    def holds(self, condition: Condition, position: int) -> list[bool]:
        """Tells for each row whether its cell in one column meets the condition."""
        return condition.holds_in(self.cells(position), lambda row: self.place(row, position))

    def keep(self, conditions: Sequence[str], account: Account) -> None:
        """Leaves out the rows that fail any of the conditions."""
        for text in conditions:
            condition, before = Condition.parse(text), len(self.numbers)
            holds = self.holds(condition, self.position_of(condition.column))
            self.numbers = list(compress(self.numbers, holds))
            verdicts = iter(holds)
            self._kept = [kept and next(verdicts) for kept in self._kept or [True] * before]
            where = f" in the sheet {quote(self.sheet)}" if self.sheet else ""
            kept_rows = f"{len(self.numbers):,} of {count(before, 'row')}"
            account.understood.append(f"Kept {kept_rows}{where} by {quote(text)}.")

    def note_dates(self, position: int, cells: Sequence[str], account: Account) -> None:
        """Notes the cells of a gene column that a spreadsheet has turned into dates."""
        dates = {cell for cell in set(cells) if is_date(cell)}
        if dates:
            rows = (row for row, cell in enumerate(cells) if cell in dates)
            account.dates += (f"{self.place(row, position)} ({quote(cells[row])})" for row in rows)


def cell_name(sheet: str | None, number: int, position: int) -> str:
    """Names a cell by its sheet, letter and number, or by line and column in a text file."""
    if sheet is None:
        return f"line {number}, column {position + 1}"
    letters, rest = "", position + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"sheet {quote(sheet)}, cell {letters}{number}"


def row_numbers(numbers: Iterable[int]) -> str:
    """Lists rows for a message."""
    shown = list(map(str, numbers))
    return f"{'row' if len(shown) == 1 else 'rows'} {listing(shown)}"


def _is_comment(row: Row) -> bool:
    return row[0].startswith("#") and not any(row[1:]) and row[0] != "#N/A"
