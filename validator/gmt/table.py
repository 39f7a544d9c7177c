"""Finds the header and the body in a table's first rows, and what each column of the body holds."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from validator.genes.index import GeneIndex
from validator.gmt.columns import (
    GeneCell,
    TableColumn,
    find_genes,
    is_blank,
    is_counting,
    is_date,
    is_number,
)
from validator.gmt.rows import HEADING

Row = list[str]
_MOST_ROWS_ABOVE = 50
_DECLARED_SEPARATOR = re.compile(r'"?sep=([,;|\t])"?')
_PADDING = " \t\xa0\u202f\u3000\ufeff\u200b"
# The default of 128 KiB is less than a large set's genes in one cell. The limit line_bytes bounds a
# cell instead.
csv.field_size_limit((1 << 31) - 1)


def separator_of(lines: Sequence[str]) -> str:
    """Returns the character between the cells of these lines.

    A tab wins over any number of commas, which text has too. Excel's first line "sep=;" is obeyed.
    """
    if lines and (declared := _DECLARED_SEPARATOR.fullmatch(lines[0])):
        return declared[1]
    lines = [line for line in lines if line.strip() and not line.startswith("#")]
    if sum("\t" in line.strip() for line in lines) * 2 >= len(lines) or (
        lines and "\t" in lines[0].strip()
    ):
        return "\t"

    def steadiness(separator: str) -> tuple[bool, int]:
        widths = [len(row) for row in split_lines(lines, separator)]
        usual, times = Counter(widths).most_common(1)[0]
        splits_most = sum(width > 1 for width in widths) * 2 >= len(widths)
        return splits_most, times if usual > 1 else 0

    # With equal claims the semicolon wins, since the commas are then decimal commas or join genes.
    best = max(";,", key=steadiness)
    if steadiness(best)[0]:
        return best
    # R's write.table parts cells by spaces. So does prose, but not into lines of one length.
    splits_most, steady_lines = steadiness(" ")
    return " " if splits_most and steady_lines >= max(3, len(lines) - 1) else "\t"


def split_lines(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Cuts each line into tidy cells.

    A quote that its line does not close swallows no other line.
    """
    for line in lines:
        cells = (
            next(csv.reader([line], delimiter=separator)) if '"' in line else line.split(separator)
        )
        yield tidy_row(cells)


def tidy_row(cells: Iterable[str]) -> Row:
    """Returns the cells without the spaces around them."""
    return [cell.strip(_PADDING) for cell in cells]


def has_padding(text: str, separator: str) -> bool:
    """Tells whether `tidy_row` could change any cell of these lines, each of which is ended."""
    spaces = [space for space in _PADDING if space != separator and space in text]
    return any(
        text.startswith(space) or edge + space in text or space + edge in text
        for space in spaces
        for edge in (separator, "\n", '"')
    )


def is_blank_or_comment(row: Row) -> bool:
    """Tells whether a row holds no data."""
    return not any(row) or row[0].startswith("#")


@dataclass(frozen=True)
class Table:
    """The first rows of a table, taken apart."""

    rows: list[Row]
    header_at: int | None
    """The place of the header in `rows`."""
    header: Row
    """Over the columns that it names: R writes no heading for its row names, so then a blank one is
    put in.
    """
    body_at: int
    """The place of the first row below the titles and the header."""
    columns: list[TableColumn]
    genes: dict[str, GeneCell]
    """The cells that name genes."""

    @classmethod
    def of(cls, rows: list[Row], indexes: Sequence[GeneIndex]) -> "Table":
        """Takes apart rows of which none is blank or a comment."""
        genes = find_genes((cell for row in rows for cell in row), indexes)
        return cls._cut(rows, genes, *_find_header(rows, genes))

    def with_header_at(self, header_at: int) -> "Table":
        """Returns the table with this row as its header."""
        return self._cut(self.rows, self.genes, header_at, header_at + 1)

    @classmethod
    def _cut(
        cls, rows: list[Row], genes: dict[str, GeneCell], header_at: int | None, body_at: int
    ) -> "Table":
        body, header = rows[body_at:], [] if header_at is None else rows[header_at]
        if (
            header
            and header[0]
            and {len(row) for row in body} == {len(header) + 1}
            and any(row[-1] for row in body)
        ):
            header = ["", *header]
        cells_by_column = zip_longest(header, *body, fillvalue="")
        columns = [
            TableColumn.of(at, heading, cells, genes)
            for at, (heading, *cells) in enumerate(cells_by_column)
        ]
        return cls(rows, header_at, header, body_at, columns, genes)

    def is_empty(self, cell: str) -> bool:
        """Tells whether a cell names no gene. The fly's nan is a gene, and not a missing value."""
        return is_blank(cell) and cell not in self.genes

    @property
    def body(self) -> list[Row]:
        """The rows that hold the data."""
        return self.rows[self.body_at :]

    @property
    def has_row_names(self) -> bool:
        """Whether the header leaves the first column unnamed, as pandas and R do for their row
        names.
        """
        return bool(self.header) and self.header[0].lower() in (
            "",
            "x",
            "index",
            "unnamed: 0",
            "...1",
        )


def _find_header(rows: list[Row], genes: dict[str, GeneCell]) -> tuple[int | None, int]:
    """Returns the place of the header, if there is one, and that of the first row of data."""
    # A list may be shorter than its title and header.
    with_genes = _columns_with_genes(rows, genes, min(len(rows) // 2, _MOST_ROWS_ABOVE))
    with_genes = with_genes or _columns_with_genes(rows, genes, min(len(rows) - 1, 3))
    top = rows[:_MOST_ROWS_ABOVE]
    first_genes = next(
        (at for at, row in enumerate(top) if _holds_genes(row, with_genes, genes)), 0
    )
    # A row whose genes are all unknown is still data if its other cells are like those below.
    body_at = first_genes
    while body_at and (
        _continues_upwards(rows[body_at - 1], rows[body_at:], with_genes)
        or _has_a_gene_below_headings(rows[:body_at], with_genes, genes)
    ):
        body_at -= 1
    if not body_at:
        return None, 0
    if max(map(len, rows[body_at:])) == 1:
        return body_at - 1, body_at
    # Titles are narrower than the header. Of two full rows the second describes the columns, as in
    # GMX.
    header_at = max(
        range(body_at),
        key=lambda at: (sum(map(bool, rows[at][1:])), _names_one_less(rows[at], rows)),
    )
    if not any(rows[header_at][1:]) and not _names_one_less(rows[header_at], rows):
        return None, body_at
    return header_at, body_at


def _names_one_less(row: Row, rows: list[Row]) -> bool:
    return len(row) == 1 and len(rows[-1]) == 2 and " " not in row[0]


def _columns_with_genes(rows: list[Row], genes: dict[str, GeneCell], most_above: int) -> set[int]:
    """Returns the columns that hold genes, once their cells above the first gene are set aside."""
    found = set()
    for position, cells in enumerate(zip_longest(*rows, fillvalue="")):
        first = next((at for at, cell in enumerate(cells) if cell in genes), len(cells))
        below = cells[min(first, most_above) :]
        if TableColumn.of(position, "", below, genes).has_genes:
            found.add(position)
    return found


def _holds_genes(row: Row, with_genes: set[int], genes: dict[str, GeneCell]) -> bool:
    cells = [cell for at, cell in enumerate(row) if at in with_genes and not is_blank(cell)]
    if len(cells) > 1 and is_counting(cells):
        return False
    # Cell types are often named after a gene, so some headings may be genes.
    return sum(cell in genes or is_date(cell) for cell in cells) * 3 > len(cells) * 2


def _has_a_gene_below_headings(
    top: list[Row], with_genes: set[int], genes: dict[str, GeneCell]
) -> bool:
    """Tells whether the last of these rows starts the lists, though some of its genes are unknown.

    It would else be taken for the descriptions of a GMX file, and its known genes be lost.
    """
    *above, row = top
    cells = {at: cell for at, cell in enumerate(row) if at in with_genes and cell}
    if not above or is_counting(cells.values()):
        return False
    is_headed = all(at < len(above[-1]) and above[-1][at] for at in cells)
    return is_headed and any(cell in genes and not genes[cell].guessed for cell in cells.values())


def _continues_upwards(row: Row, below: list[Row], with_genes: set[int]) -> bool:
    """Tells whether a row has the names or the kind of numbers that the columns below it have."""
    if any(HEADING.fullmatch(cell[:100]) for at, cell in enumerate(row) if at in with_genes):
        return False
    # A header may come again further down.
    below = [other for other in below if other != row]
    alike = unlike = 0
    for position, cell in enumerate(row):
        others = [
            other[position]
            for other in below
            if position < len(other) and not is_blank(other[position])
        ]
        if position in with_genes or not others:
            continue
        if all(map(is_number, others)):
            is_alike = is_number(cell)
        elif len(set(others)) < len(others):
            is_alike = cell in others
        else:
            continue
        alike, unlike = alike + is_alike, unlike + (not is_alike)
    numbers_its_columns = (
        len(row) > 2 and is_counting(row[1:]) and len(set(row[1:])) == len(row) - 1
    )
    return alike > unlike and not (numbers_its_columns and not is_number(row[0]))
