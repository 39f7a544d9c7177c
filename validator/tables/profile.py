"""The facts about a table, found once: its comments, titles, header and columns."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np
import pyarrow.compute as pc

from validator.core.errors import InputError
from validator.core.quoting import closest, listing, quote
from validator.core.ragged import Ints, Mask
from validator.gmt.spellings import MISSING_VALUE
from validator.io.cells import lengths, mask, matching
from validator.tables.choices import Choices
from validator.tables.columns import Column, columns_of
from validator.tables.gene_cells import GeneFinder
from validator.tables.header import MOST_ROWS_ABOVE, Top, fills_the_gaps, find_top
from validator.tables.headings import Role, is_heading, is_heading_of_row_names
from validator.tables.sheet import EMPTY, Row, Sheet, starts_like_a_comment
from validator.tables.values import LONGEST_BLANK

_JUDGED_COMMENTS, _JUDGED_ROWS = 10_000, 200


@dataclass(frozen=True)
class Profile:
    """A sheet, taken apart. Each fact is worked out when it is first asked for."""

    sheet: Sheet
    """Without its comments."""
    comments: Sheet
    top: Top
    finder: GeneFinder
    is_wide: bool = False
    """Whether it is said to have a column for each set, so that the last needs a heading too."""

    @classmethod
    def of(cls, sheet: Sheet, finder: GeneFinder, choices: Choices) -> "Profile":
        """Takes a sheet apart. The choices may say which row is the header."""
        is_comment = _comments(sheet, finder, choices)
        if choices.header_row:
            is_comment &= sheet.numbers != choices.header_row
        rows = sheet.take(~is_comment)
        top, is_wide = find_top(rows, finder), choices.layout == "wide"
        table = cls(rows, sheet.take(is_comment), top, finder, is_wide)
        if choices.header_row is not None:
            return table._with_header_in(choices.header_row)
        return table._with_headings(choices.named_columns)

    def with_header_at(self, row: int) -> "Profile":
        """Returns the table with this row as its header."""
        return self if self.top.header_at == row else replace(self, top=Top(row, row + 1))

    def without_header(self) -> "Profile":
        """Returns the table with its header as the first row of data."""
        header_at = self.top.header_at
        return replace(self, top=Top(None, self.top.body_at if header_at is None else header_at))

    def _with_header_in(self, number: int) -> "Profile":
        if not number:
            return self.without_header()
        rows = np.flatnonzero(self.sheet.numbers == number)
        if not len(rows):
            raise InputError(
                f"The header cannot be in {self.sheet.unit} {number}, which is empty.",
                "Give the number of the header's row, or 0 if there is none.",
            )
        table = self.with_header_at(int(rows[0]))
        return replace(table, top=replace(table.top, unclear_at=None))

    def _with_headings(self, named: list[str]) -> "Profile":
        """Takes the row for the header that has the headings which the flags name."""
        headings = {name for name in named if not re.fullmatch(r"#?\d+(-\d+)?", name)}
        if not headings:
            return self
        if headings <= _headings_in(self.header):
            return replace(self, top=replace(self.top, unclear_at=None))
        rows = enumerate(map(_headings_in, self.sheet.first_rows(MOST_ROWS_ABOVE)))
        return next((self.with_header_at(at) for at, row in rows if headings <= row), self)

    @cached_property
    def rows_above(self) -> list[Row]:
        """The titles, the header, and any rows between that and the data."""
        return [self.sheet.row(at) for at in range(self.top.body_at)]

    @cached_property
    def body(self) -> Sheet:
        """The rows that hold the data, without the header where it comes again."""
        rows = self.sheet.take(slice(self.top.body_at, None))
        if self.top.header_at is None:
            return rows
        header = self.rows_above[self.top.header_at]
        # In a list that is headed by a gene's name, that is the gene.
        if len(header) == 1 and self.finder.exact(header):
            return rows
        return rows.take(np.delete(np.arange(len(rows)), rows.rows_like(header)))

    @cached_property
    def header(self) -> Row:
        """The headings, each over its column. It is empty if the table has none."""
        if self.top.header_at is None:
            return []
        header, *lower = self.rows_above[self.top.header_at :]
        body = self.body
        has_one_less = len(body) and (body.widths == len(header) + 1).all()
        if header[0] and has_one_less and (body.column(len(header)) != EMPTY).any():
            # R writes no heading over its row names. But the last heading may be missing instead.
            shifted = ["", *header]
            return shifted if self.is_wide else max(shifted, header, key=self._fitting_headings)
        for row in lower:
            if fills_the_gaps(header, row):
                header = ["".join(cells) for cells in zip_longest(header, row, fillvalue="")]
        return header

    def _fitting_headings(self, header: Row) -> int:
        """Counts the headings of genes that stand over genes, and of statistics over numbers."""
        columns = columns_of(self.body.take(slice(_JUDGED_ROWS)), header, self.blanks, self.finder)
        of_genes = sum(column.has_genes for column in columns if column.role is Role.GENE)
        return of_genes + sum(column.is_measure and not column.is_joined for column in columns)

    @cached_property
    def blanks(self) -> Mask:
        """Which of the sheet's texts mean no value. The fly's nan is a gene instead."""
        texts = self.sheet.texts
        short = np.flatnonzero(lengths(texts) <= LONGEST_BLANK)
        missing = short[matching(texts.take(short), MISSING_VALUE)]
        words = self.sheet.texts_of(missing)
        genes = self.finder.exact(words)
        blanks = np.zeros(len(texts), np.bool_)
        blanks[missing] = [word not in genes for word in words]
        blanks[EMPTY] = True
        return blanks

    @cached_property
    def columns(self) -> list[Column]:
        """The facts about each column."""
        return columns_of(self.body, self.header, self.blanks, self.finder)

    @cached_property
    def first_rows(self) -> list[Row]:
        """The first rows of data."""
        return self.body.first_rows()

    @property
    def has_row_names(self) -> bool:
        """Whether the header leaves the first column unnamed, as pandas and R do."""
        return bool(self.header) and is_heading_of_row_names(self.header[0])

    @property
    def fits_header(self) -> bool:
        """Whether no row goes on beyond the header."""
        return not any(column.filled for column in self.columns[len(self.header) :])

    def values(self, position: int) -> Ints:
        """Returns the codes of a column, with EMPTY for all that means no value."""
        codes = self.body.column(position)
        return np.where(self.blanks[codes], EMPTY, codes)

    def label(self, position: int) -> str:
        """Returns what to call a column in a message."""
        heading = self.columns[position].heading
        is_clear = heading and self.header.count(heading) == 1
        return f"column {quote(heading)}" if is_clear else f"column {position + 1}"

    def subject(self, position: int) -> str:
        """Returns what to call a column at the start of a sentence."""
        return "C" + self.label(position)[1:]

    def flag_value(self, position: int) -> str:
        """Returns what to give a flag, or a condition, to name this column and no other."""
        heading = self.columns[position].heading
        is_plain = heading.isprintable() and not re.search(r"""[<>=!"%$`\\]|^-""", heading)
        if heading and is_plain and self.header.count(heading) == 1:
            return heading
        number = str(position + 1)
        return f"#{number}" if number in self.header else number

    def position_of(self, column: str) -> int:
        """Finds the column that a flag names: by its heading, else by its number from 1."""
        header, width = self.header, len(self.columns)
        same = [at for at, heading in enumerate(header) if heading == column]
        same = same or [at for at, text in enumerate(header) if text.lower() == column.lower()]
        same = same or ([0] if column in _headings_in(header[:1]) else [])
        if len(same) == 1:
            return same[0]
        number = column.removeprefix("#")
        if not same and re.fullmatch("[1-9][0-9]{0,8}", number) and int(number) <= width:
            return int(number) - 1
        if same:
            numbers = listing((str(at + 1) for at in same), last="or")
            raise InputError(f"Several columns are headed {quote(column)}.", f"Give {numbers}.")
        hint = f"Give a number from 1 to {width}"
        if near := closest(column, filter(None, header)):
            hint = f"Did you mean {quote(near)}?"
        elif any(header):
            hint += f", or one of {listing(map(quote, filter(None, header)), 12, 'or')}."
        where = f"The sheet {quote(self.sheet.name)}" if self.sheet.name else "The table"
        raise InputError(f"{where} has no column {quote(column)}.", hint)

    def matches(self, name: str) -> dict[str, int]:
        """Finds the columns that a name such as "{}.padj" stands for, by the part that differs."""
        if "{}" not in name or name in self.header:
            return {}
        before, _, after = name.partition("{}")
        pattern = re.compile(f"{re.escape(before)}(.+){re.escape(after)}", re.DOTALL | re.I)
        found = [(one[1], at) for at, h in enumerate(self.header) if (one := pattern.fullmatch(h))]
        if len(dict(found)) < len(found):
            message = f"Several of the columns {quote(name)} have one heading."
            raise InputError(message, "Give each its own.")
        return dict(found)

    def positions_of(self, columns: str) -> tuple[int, ...]:
        """Finds one column, a range of them such as 2-6, or a group such as "{}_names"."""
        if group := self.matches(columns):
            return tuple(group.values())
        ends = re.fullmatch(r"(\d{1,6})-(\d{1,6})", columns)
        if not ends or columns in self.header or int(ends[1]) > int(ends[2]):
            return (self.position_of(columns),)
        return tuple(range(self.position_of(f"#{ends[1]}"), self.position_of(f"#{ends[2]}") + 1))


def _comments(sheet: Sheet, finder: GeneFinder, choices: Choices) -> Mask:
    """Tells which rows are comments: those that start with #, but for "#1,TP53" and "#gene,p"."""
    is_comment = mask(pc.starts_with(sheet.texts.take(sheet.column(0)), "#"))
    suspects = np.flatnonzero(is_comment).tolist()
    rows = {at: sheet.row(at)[:20] for at in suspects[:_JUDGED_COMMENTS]}
    genes = finder.find(cell for row in rows.values() for cell in row[1:])
    first_data = int(np.argmin(is_comment)) if len(sheet) else 0
    is_data: dict[str, bool] = {}
    for at, row in rows.items():
        is_a_name = not re.match(r"#+(\s|$)", row[0]) and any(cell in genes for cell in row[1:])
        is_data[row[0]] = is_data.get(row[0]) or is_a_name or not starts_like_a_comment(row[0])
        may_be_header = at == first_data - 1 or (row[0] == "#" and at < MOST_ROWS_ABOVE)
        if may_be_header and at + 1 < len(sheet):
            is_comment[at] = not _is_the_header(row, sheet.row(at + 1), finder, choices)
    names = [sheet.code_of(text) for text, verdict in is_data.items() if verdict]
    return is_comment & ~np.isin(sheet.column(0), names)


def _is_the_header(row: Row, below: Row, finder: GeneFinder, choices: Choices) -> bool:
    named = {name for name in choices.named_columns if not name.isdigit()} - set(below)
    if len(row) > 1 and named & _headings_in(row):
        return True
    if row[0] == "#" and below[0] in ("0", "1"):
        # It heads the numbers of the rows.
        return len(row) == len(below[:20]) > 1
    # Other words are headings only where some are needed: to select rows by, or to name lists.
    genes = finder.exact(below[:20])
    is_needed = bool(genes) and (choices.selects or genes >= set(below[:20]))
    is_headed = sum(map(is_heading, row)) * 2 >= len(row) or (is_needed and " " not in row[0])
    return is_headed and len(row) == len(below[:20]) > 1 and not any(map(is_heading, below))


def _headings_in(row: Row) -> set[str]:
    """Returns what a flag may call these cells: "#cluster" in the first is "cluster" too."""
    return {*row, *(first.lstrip("# ") for first in row[:1])}
