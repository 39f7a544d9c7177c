"""Finds where a table's titles and header end, by comparing each top row with those below it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from itertools import zip_longest

from validator.tables.columns import Column, Content, column_of_cells
from validator.tables.gene_cells import GeneCell, GeneFinder, could_be_a_gene
from validator.tables.headings import is_heading
from validator.tables.joined import split_genes
from validator.tables.sheet import Row, Sheet
from validator.tables.values import is_blank, is_date, is_number, is_whole_number

MOST_ROWS_ABOVE = 50
_ROWS_BELOW, _MOST_COLUMNS, _PARTS_OF_A_CELL = 200, 100, 10


@dataclass(frozen=True)
class Top:
    """What stands above a table's data."""

    header_at: int | None = None
    body_at: int = 0
    unclear_at: int | None = None
    """A row that may be the header as well as data."""


class _Sign(Enum):
    """What one cell says about its row."""

    HEADING = auto()
    """The vocabulary knows it."""
    ABOVE_NUMBERS = auto()
    WORDS_ABOVE_GENES = auto()
    LONE_NAME = auto()
    """It stands above names that all come again, and does not itself."""
    GENE_OR_HEADING = auto()
    """As TF and SET are."""
    UNKNOWN_GENE = auto()
    GUESSED_GENE = auto()
    GENE = auto()
    LIKE_BELOW = auto()
    """A number above numbers, or a name that comes again."""


class _Verdict(Enum):
    HEADER = auto()
    TITLE = auto()
    DATA = auto()
    NO_SIGN = auto()


def find_top(sheet: Sheet, finder: GeneFinder) -> Top:
    """Returns the place of the header, if there is one, and that of the first row of data."""
    rows = [row[:_MOST_COLUMNS] for row in sheet.first_rows(MOST_ROWS_ABOVE + _ROWS_BELOW)]
    parts = (part for row in rows[:MOST_ROWS_ABOVE] for cell in row for part in _parts(cell))
    genes = finder.find([*parts, *(cell for row in rows for cell in row)])
    headers: list[int] = []
    titles, unclear_at = 0, None
    for at in range(min(len(rows) - 1, MOST_ROWS_ABOVE)):
        verdict, is_clear = _judge(sheet, rows, at, genes, is_below_a_header=bool(headers))
        if headers and fills_the_gaps(rows[headers[-1]], rows[at]):
            verdict = _Verdict.HEADER
        if not is_clear and not headers:
            unclear_at = at
        if verdict is _Verdict.DATA:
            break
        if verdict is _Verdict.HEADER:
            headers.append(at)
        elif verdict is _Verdict.TITLE and titles == at:
            titles += 1
    if headers:
        header_at = _best_header(rows, headers)
        return Top(header_at, headers[-1] + 1, unclear_at if unclear_at == header_at else None)
    # R writes a vector with names below one word.
    if titles and len(last := rows[titles - 1]) == 1 and len(rows[-1]) == 2 and " " not in last[0]:
        return Top(titles - 1, titles)
    if len(rows) > 1 and not titles and all(sum(map(bool, row)) == 1 for row in rows):
        # A lone column may start with a word such as "DEGs": no digit, and no symbol in any case.
        word = "".join(rows[0])
        is_a_gene = any(map(str.isdigit, word)) or finder.exact([word, word.upper(), word.title()])
        unclear_at = unclear_at if is_a_gene or is_blank(word) else 0
    return Top(None, titles, unclear_at)


def fills_the_gaps(header: Row, row: Row) -> bool:
    """Tells whether a row heads just the row names, as pandas writes below several headers."""
    pairs = list(zip_longest(header, row, fillvalue=""))
    is_complement = all(bool(above) != bool(cell) for above, cell in pairs)
    return not header[0] and is_complement and any(map(is_heading, row))


def _parts(cell: str) -> list[str]:
    return split_genes(cell[:200], None)[:_PARTS_OF_A_CELL]


def _best_header(rows: list[Row], headers: list[int]) -> int:
    """Titles are narrower than the header. Of two full rows, the second describes, as in GMX."""
    if max(map(len, rows[headers[-1] :])) == 1:
        return headers[-1]

    def claim(at: int) -> tuple[int, bool, int]:
        cells = list(filter(None, rows[at][1:]))
        return len(cells), len(set(filter(is_heading, rows[at]))) > 1, len(set(cells))

    return max(headers, key=claim)


def _judge(
    sheet: Sheet, rows: list[Row], at: int, genes: Mapping[str, GeneCell], is_below_a_header: bool
) -> tuple[_Verdict, bool]:
    """Returns what a row is, and whether that is clear."""
    row = rows[at]
    # A header may come again further down.
    below = [other for other in rows[at + 1 : at + 1 + _ROWS_BELOW] if other != row]
    if row[0] and len(row) > 1 and {len(other) for other in below} == {len(row) + 1}:
        # R writes no heading over its row names, but a GMT line may be one gene short as well.
        row = ["", *row] if not any(cell in genes for cell in row[1:]) else row
    columns = [
        column_of_cells(position, [cell for cell in cells if not is_blank(cell)], genes)
        for position, cells in enumerate(zip_longest(*below, fillvalue=""))
    ]
    cells = [(c, column) for c, column in zip(row, columns, strict=False) if not is_blank(c)]
    signs = Counter(_sign(cell, column, genes) for cell, column in cells)
    if signs[_Sign.LONE_NAME] and _comes_again(sheet, at, cells):
        signs[_Sign.LIKE_BELOW] += 1
    filled = [position for position, cell in enumerate(row) if cell]
    if len(filled) == 1 and sum(column.filled > 0 for column in columns) > 1:
        is_data = signs[_Sign.GENE] or signs[_Sign.LIKE_BELOW]
        # A title may be the name of a gene, but then a header follows.
        is_above_a_header = sum(map(is_heading, rows[at + 1])) > 1
        return _Verdict.DATA if is_data and not is_above_a_header else _Verdict.TITLE, True
    if _numbers_its_columns(row, cells, genes):
        return _Verdict.HEADER, True
    if is_below_a_header:
        return _below_a_header(signs), True
    if any(is_heading(c) and c not in genes for c, column in cells if _lists_genes(column)):
        signs[_Sign.LIKE_BELOW] = 0 if not signs[_Sign.GENE] else signs[_Sign.LIKE_BELOW]
    return _first_row(signs)


def _lists_genes(column: Column) -> bool:
    return column.has_genes or column.content is Content.OTHER_IDENTIFIERS


def _sign(cell: str, column: Column, genes: Mapping[str, GeneCell]) -> _Sign | None:
    is_of_numbers = column.is_numeric or column.share(is_number) > 0.6
    # Among numbers, a text that comes just once more is a second header.
    if column.repeats and column.sample.get(cell, 0) > (is_of_numbers and not is_number(cell)):
        return _Sign.LIKE_BELOW
    if _lists_genes(column):
        return _sign_above_genes(cell, column, genes)
    if is_of_numbers and (is_number(cell) or cell.lower() in ("true", "false")):
        return _Sign.LIKE_BELOW
    if cell in genes and not column.filled:
        return None
    if is_heading(cell) and not column.share(is_heading) > 0.6:
        return _Sign.HEADING
    if is_of_numbers:
        return _Sign.ABOVE_NUMBERS
    return _Sign.LONE_NAME if column.repeated == column.filled > 0 else None


def _sign_above_genes(cell: str, column: Column, genes: Mapping[str, GeneCell]) -> _Sign:
    if is_date(cell) or (column.id_type == "entrez" and is_whole_number(cell)):
        return _Sign.LIKE_BELOW
    if cell in genes and not genes[cell].guessed:
        return _Sign.GENE_OR_HEADING if cell.isalpha() and is_heading(cell) else _Sign.GENE
    if is_heading(cell):
        return _Sign.HEADING
    if column.is_joined and len(parts := _parts(cell)) > 1:
        known = sum(part in genes and not genes[part].guessed for part in parts)
        if known or all(map(could_be_a_gene, parts)):
            return _Sign.GENE
    if cell in genes:
        # Where the genes below need no guess, "Gen" or "Up" is more likely a word.
        is_usual = column.share(lambda text: text in genes and genes[text].guessed) > 0.5
        return _Sign.GENE if is_usual else _Sign.GUESSED_GENE
    if column.content is Content.OTHER_IDENTIFIERS:
        is_alike = column_of_cells(0, [cell], genes).id_type == column.id_type
        return _Sign.LIKE_BELOW if is_alike else _Sign.WORDS_ABOVE_GENES
    if column.id_type == "entrez":
        return _Sign.ABOVE_NUMBERS
    return _Sign.UNKNOWN_GENE if could_be_a_gene(cell) else _Sign.WORDS_ABOVE_GENES


def _comes_again(sheet: Sheet, at: int, cells: list[tuple[str, Column]]) -> bool:
    """Looks through all rows for a name that the next rows lack."""
    others = sheet.take(slice(at + 1, None))
    copies = len(others.rows_like(sheet.row(at)))
    return any(
        (others.column(column.position) == sheet.code_of(cell)).sum() > copies
        for cell, column in cells
        if column.repeats and not column.is_numeric
    )


def _numbers_its_columns(
    row: Row, cells: list[tuple[str, Column]], genes: Mapping[str, GeneCell]
) -> bool:
    """Recognises headings such as 0, 1, 2, which are Entrez IDs and yes and no as well."""
    numbered = [(int(float(cell)), column) for cell, column in cells if is_whole_number(cell)]
    numbers = sorted(number for number, _ in numbered)
    if len(numbers) < 2 or len(set(numbers)) < len(numbers) or numbers[-1] > 2 * len(numbers):
        return False
    if any(c in genes and not is_whole_number(c) for c, column in cells if column.has_genes):
        return False
    above_genes = sum(_lists_genes(column) for _, column in numbered)
    return above_genes > 1 or not row[0] or is_heading(row[0])


def _first_row(signs: Counter[_Sign | None]) -> tuple[_Verdict, bool]:
    """Judges a row that has nothing but titles above it."""
    for_header = signs[_Sign.HEADING] + signs[_Sign.ABOVE_NUMBERS]
    for_data = signs[_Sign.LIKE_BELOW] + signs[_Sign.GENE]
    if for_header > for_data:
        return _Verdict.HEADER, True
    if signs[_Sign.LIKE_BELOW]:
        return _Verdict.DATA, True
    if for_header == for_data and signs[_Sign.HEADING]:
        return _Verdict.HEADER, True
    if signs[_Sign.GENE_OR_HEADING] and signs[_Sign.LONE_NAME]:
        return _Verdict.HEADER, True
    known = signs[_Sign.GENE] + signs[_Sign.GUESSED_GENE] + signs[_Sign.GENE_OR_HEADING]
    above_genes = known + signs[_Sign.UNKNOWN_GENE] + signs[_Sign.WORDS_ABOVE_GENES]
    if not above_genes:
        return _Verdict.NO_SIGN, True
    # Cell types are often named after a gene, so some headings may be genes.
    if known * 3 <= above_genes * 2 and (above_genes > 1 or signs[_Sign.WORDS_ABOVE_GENES]):
        return _Verdict.HEADER, bool(signs[_Sign.WORDS_ABOVE_GENES] or not signs[_Sign.GENE])
    is_odd = for_header or signs[_Sign.LONE_NAME] or signs[_Sign.GENE_OR_HEADING] == above_genes
    return _Verdict.DATA, not is_odd


def _below_a_header(signs: Counter[_Sign | None]) -> _Verdict:
    """Judges whether the header goes on, or the row above was only a title."""
    for_header = signs[_Sign.HEADING] + signs[_Sign.ABOVE_NUMBERS]
    for_data = signs[_Sign.LIKE_BELOW] + signs[_Sign.GENE]
    if for_header > for_data + signs[_Sign.GUESSED_GENE] + signs[_Sign.UNKNOWN_GENE]:
        return _Verdict.HEADER
    if for_data or signs[_Sign.GENE_OR_HEADING]:
        return _Verdict.HEADER if for_header > for_data and signs[_Sign.HEADING] else _Verdict.DATA
    not_genes = signs[_Sign.WORDS_ABOVE_GENES] + signs[_Sign.UNKNOWN_GENE]
    if signs[_Sign.HEADING] or (not_genes > 1 and not signs[_Sign.GUESSED_GENE]):
        return _Verdict.HEADER
    return _Verdict.HEADER if signs[_Sign.WORDS_ABOVE_GENES] > 1 else _Verdict.DATA
