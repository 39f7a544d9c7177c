"""Tells how a table holds its sets.

The validator uses this to refuse a file, and `add` to convert it.
"""

import re
from collections.abc import Sequence
from enum import StrEnum
from itertools import islice, zip_longest

import pyarrow as pa

from validator.genes.index import UNKNOWN, GeneIndex
from validator.gmt.columns import (
    LEAST_GENE_SHARE,
    NO,
    YES,
    Content,
    TableColumn,
    is_blank,
    is_counting,
    is_number,
)
from validator.gmt.rows import HEADING
from validator.gmt.table import Row, Table


class Layout(StrEnum):
    """The ways to hold gene sets in a file, as `add --layout` spells them."""

    GMT = "gmt"
    LONG = "long"
    WIDE = "wide"
    ROWS = "rows"
    MATRIX = "matrix"
    SHEETS = "sheets"
    JSON = "json"
    LIST = "list"


DESCRIPTIONS = {
    Layout.GMT: "a line for each set, with a gene in each cell",
    Layout.LONG: "a line for each gene of a set",
    Layout.WIDE: "a column for each set",
    Layout.ROWS: "a line for each set, with its genes joined in one cell",
    Layout.MATRIX: "a matrix of genes and sets, with 1 where a gene belongs",
    Layout.SHEETS: "a sheet for each set",
    Layout.JSON: "its sets as JSON",
    Layout.LIST: "one list of genes",
}

_JSON_START = re.compile(rb'\s*(\{\s*"|\[\s*["{[]|\[\s*\d+\s*,)')
_WORDY = re.compile(r"[ _:%]|.{25}")
_NAMES_NO_SET = re.compile(
    r"(?i)https?://.*|(an? |my |marker )?((gene ?)?sets?|genes?)|markers?|desc(ription)?|text|[-.]"
)
_MEMBER_HEADING = re.compile(r"(?i)(genes?|members?|markers?|symbols?)[\W_]*\d*")
_FLAGS = YES | NO
_MOST_COLUMNS_WITHOUT_HEADER = 30
_MOST_GENE_COLUMNS_OF_A_GENE = 3


def is_json(head: bytes) -> bool:
    """Tells whether a file's first bytes are those of JSON."""
    has_cells = re.match(rb"[^\n]*[^\s,:{[]\t\w", head)
    return bool(_JSON_START.match(head)) and not has_cells


def is_plainly_gmt(lines: Sequence[str]) -> bool:
    """Recognises the usual GMT file quickly, with no look-up of genes.

    Its lines differ in length and have no gaps. Their names differ too, and the names or the
    descriptions are too wordy to be genes.
    """
    rows = [[*line.rstrip().split("\t", 2), "", ""][:3] for line in lines]
    widths = {members.count("\t") for _, _, members in rows}
    if len(widths) <= 3 or any("\t\t" in members for _, _, members in rows):
        return False
    names = {name for name, _, _ in rows if not name.strip('"').isdigit()}
    wordy = sum(bool(_WORDY.search(name) or _WORDY.search(text)) for name, text, _ in rows)
    return min(len(names), wordy) * 10 >= len(rows) * 9


def is_surely_gmt(rows: list[Row], index: GeneIndex) -> bool:
    """Recognises a short GMT file with one look-up, where `tell_layout` would find the same.

    Most cells of its first row head columns of genes, and are genes themselves. So that row is no
    header, and there are too many such columns for any layout but one with a column for each set.
    """
    if not rows or _has_columns_that_end(rows):
        return False
    cells = pa.array([cell for row in rows for cell in row], pa.string())
    known = cells.filter(index.names.find(cells) != UNKNOWN).to_pylist()
    most_counted = 2 * max(len(rows), len(rows[0]))
    genes = {cell for cell in known if _is_only_a_gene(cell, index.id_type, most_counted)}
    of_genes = 0
    for column in islice(zip_longest(*rows, fillvalue=""), 1, len(rows[0])):
        filled = len(column) - column.count("")
        if column[0] in genes and sum(map(genes.__contains__, column)) >= LEAST_GENE_SHARE * filled:
            of_genes += 1
    return of_genes > _MOST_GENE_COLUMNS_OF_A_GENE and of_genes * 3 > len(rows[0]) * 2


def _is_only_a_gene(identifier: str, id_type: str, most_counted: int) -> bool:
    """Tells whether a known identifier cannot pass for a count, a flag or a missing value."""
    if id_type == "entrez":
        is_whole = identifier.isascii() and identifier.isdecimal() and len(identifier) < 16
        return is_whole and int(identifier) > most_counted
    return not (is_blank(identifier) or is_number(identifier) or identifier.lower() in _FLAGS)


def tell_layout(rows: list[Row], indexes: Sequence[GeneIndex]) -> tuple[Layout | None, Table]:
    """Returns the layout of a table, judged by all columns of its first rows.

    It is None if no column holds genes.
    """
    table = Table.of(rows, indexes)
    if has_genes_across(table):
        return Layout.MATRIX, table
    genes = gene_columns(table)
    if not genes:
        return None, table
    if len(table.columns) == 1:
        return Layout.LIST if genes[0].content is Content.GENES else None, table
    if _is_wide(table, genes):
        return Layout.WIDE, table
    if not _is_rectangular(table) or _is_gmt(table, genes):
        return Layout.GMT, table
    if _is_matrix(table):
        return Layout.MATRIX, table
    if any(column.content is Content.JOINED_GENES for column in genes):
        return Layout.ROWS, table
    names_sets = any(_could_name_sets(column, table) for column in table.columns)
    if names_sets:
        return Layout.LONG, table
    return Layout.WIDE if len(of_the_main_type(genes)) > 1 else Layout.LIST, table


def gene_columns(table: Table) -> list[TableColumn]:
    """Returns the columns that hold the genes of the sets: not row numbers, nor row names that
    repeat another column.
    """
    columns = [column for column in table.columns if column.has_genes]
    if len(columns) > 1 and columns[0].position == 0:
        first, others = columns[0], columns[1:]
        numbered = first.could_number_rows and (
            table.has_row_names or others[0].id_type != "entrez"
        )
        could_be_row_names = table.has_row_names or any(c.repeats for c in table.columns)
        if numbered or (could_be_row_names and any(_is_made_from(first, c) for c in others)):
            return others
    return columns


def _is_made_from(row_names: TableColumn, column: TableColumn) -> bool:
    """Tells whether row names were made from a column.

    R makes them unique by adding to them, which turns a second CCL2 into the other gene CCL21.
    """
    return len(row_names.cells) == len(column.cells) and all(
        map(str.startswith, row_names.cells, column.cells)
    )


def has_genes_across(table: Table) -> bool:
    """Tells whether the table is a matrix with a row for each set, below a row of genes."""
    first, *others = table.rows or [[]]
    flags = {cell.lower() for row in others for cell in row[1:] if not is_blank(cell)}
    genes = sum(cell in table.genes for cell in first[1:])
    return bool(flags & YES) and flags <= YES | NO and genes >= 2 and genes * 2 > len(first) - 1


def is_run_of_genes(table: Table) -> bool:
    """Tells whether genes run along the lines as words do in a text, with no names or columns.

    A GMT file looks the same if its sets are named after genes and have no descriptions.
    """
    rows = table.rows
    cells = [cell for row in rows for cell in row if cell]
    if len(rows) == len(cells) != 1 or (len(rows) > 1 and _is_rectangular(table)):
        return False
    if not (cells and all(row[0] in table.genes for row in rows)):
        return False
    if is_counting(row[0] for row in rows) or any(len(row) > 2 and not row[1] for row in rows):
        return False
    starts = [cell for row in rows for cell in row[:2] if cell]
    is_several = len(cells) > 1 or table.genes[cells[0]].joined
    return is_several and all(
        cell in table.genes and not table.genes[cell].guessed for cell in starts
    )


def has_row_numbers(table: Table) -> bool:
    """Tells whether the header shows that the first column only numbers the rows, and the second
    names them.
    """
    if not (table.has_row_names and len(table.columns) > 2 and table.columns[0].could_number_rows):
        return False
    second, third = table.columns[1:3]
    are_clusters = second.is_numeric and third.content is Content.TEXT
    names_rows = second.content is Content.TEXT or are_clusters
    return names_rows and not second.repeats and len(second.cells) == len(table.body)


def _is_wide(table: Table, genes: list[TableColumn]) -> bool:
    lists = of_the_main_type(genes)
    if len(lists) < 2 or any(column.content is Content.JOINED_GENES for column in lists):
        return False
    # A table may start some columns in, or with a set that has no genes.
    first, second, *_ = (column for column in table.columns if column.cells or not table.header)
    starts_with_genes = first.position == lists[0].position
    if not starts_with_genes and not (first.could_number_rows and second.has_genes):
        return False
    if len(lists) <= _MOST_GENE_COLUMNS_OF_A_GENE and _has_a_column_of_groups(table):
        return False
    if not table.header:
        return second.has_genes and _has_columns_that_end(table.body)
    if _heads_members(table):
        return False
    if second.content is Content.TEXT:
        # Sets that are named after genes look the same, but for their header or first line.
        return not any(
            heading in table.genes or HEADING.fullmatch(heading[:100]) for heading in table.header
        )
    return _fits_header(table)


def _heads_members(table: Table) -> bool:
    """Tells whether the header is that of a GMT file, such as: set, gene1, gene2."""
    later = list(filter(None, table.header[2:]))
    if table.has_row_names or _MEMBER_HEADING.fullmatch(table.header[0]):
        return False
    return bool(later) and all(map(_MEMBER_HEADING.fullmatch, later))


def of_the_main_type(genes: list[TableColumn]) -> list[TableColumn]:
    """Keeps the columns of one type of identifier.

    Counts and ranks pass for Entrez IDs, so those come last.
    """
    main = next((column.id_type for column in genes if column.id_type != "entrez"), "entrez")
    return [column for column in genes if column.id_type == main]


def _has_a_column_of_groups(table: Table) -> bool:
    return any(
        column.repeats and len(column.cells) == len(table.body) and not column.is_numeric
        for column in table.columns
    )


def _has_columns_that_end(body: list[Row]) -> bool:
    """Tells whether a list ends while one to its right goes on.

    Lines of a GMT file end on the right instead.
    """
    ended: set[int] = set()
    has_gap = False
    for row in body:
        filled = {position for position, cell in enumerate(row) if not is_blank(cell)}
        if filled & ended:
            return False
        has_gap |= len(filled) <= max(filled, default=0) and body[0] is not row
        ended |= set(range(len(body[0]))) - filled
    return has_gap and not any(map(is_blank, body[0]))


def _fits_header(table: Table) -> bool:
    return not any(column.cells for column in table.columns[len(table.header) :])


def _is_rectangular(table: Table) -> bool:
    if table.header:
        return _fits_header(table)
    return (
        len({len(row) for row in table.body}) == 1
        and len(table.columns) <= _MOST_COLUMNS_WITHOUT_HEADER
    )


def _is_gmt(table: Table, genes: list[TableColumn]) -> bool:
    """Tells whether a rectangular table reads as names, perhaps descriptions, and then nothing but
    genes.
    """
    names, second, *rest = table.columns
    members = [column for column in (second, *rest) if column.has_genes]
    others = [column for column in rest if column.cells and not column.has_genes]
    if has_row_numbers(table) and len(of_the_main_type(members)) > 1:
        return all(column.position == 2 for column in others)
    if len(members) > _MOST_GENE_COLUMNS_OF_A_GENE:
        return not (table.header and any(column.is_numeric for column in others))
    if names.could_number_rows and second.has_genes and second.repeats and table.header:
        return False
    if not table.header and len(table.body) < 3 and not names.could_number_rows:
        return True
    if others and not table.header and not names.repeats:
        # Unknown genes leave a column of text, and say nothing about the layout.
        return bool(members) and not any(
            column.repeats or column.content is Content.NUMBERS for column in others
        )
    if others or not members or names.content is Content.NUMBERS:
        return False
    # A sheet may show each name once, over the lines of its genes.
    if len(members) == 1 and len(names.cells) * 2 <= len(table.body):
        return False
    # An up and a down set may share a name, but many lines of one name list a set's genes.
    if names.repeats and (len(members) == 1 or len(set(names.cells)) * 2 < len(names.cells)):
        return False
    if len({column.id_type for column in members if column is not second}) > 1:
        return False
    if table.header and sum(column.content is Content.JOINED_GENES for column in members) > 1:
        return False
    if len(of_the_main_type(members)) > 1:
        return True
    if members[0] is second and second.content is Content.GENES:
        return not (names.could_number_rows or names.has_genes or table.has_row_names)
    if members[0].content is Content.JOINED_GENES:
        return members[0] is not second and not has_row_numbers(table)
    # Nobody names sets by an ID and fills each with one symbol. That is a table about genes.
    if names.id_type == "ensembl" and members[0].id_type != "ensembl":
        return False
    return not _is_long_behind_row_names(table, members[0])


def _is_long_behind_row_names(table: Table, genes: TableColumn) -> bool:
    """Tells whether column 2 holds the true names, where each line has one gene."""
    names, second = table.columns[:2]
    if table.has_row_names:
        return True
    groups = {cell for cell in second.cells if not _NAMES_NO_SET.fullmatch(cell)}
    if not second.repeats or not groups:
        return False
    if table.header:
        return not re.search("(?i)desc|source|url|link", second.heading)
    repeats_the_gene = names.id_type != genes.id_type or _is_made_from(names, genes)
    return names.could_number_rows or (len(groups) > 1 and names.has_genes and repeats_the_gene)


def _is_matrix(table: Table) -> bool:
    flags = [column for column in table.columns if column.content is Content.FLAGS]
    others = [column for column in table.columns[1:] if column.cells and not column.has_genes]
    has_a_yes = any(cell.lower() in YES for column in flags for cell in column.cells)
    return len(flags) >= 2 and len(flags) * 2 > len(others) and has_a_yes


def _could_name_sets(column: TableColumn, table: Table) -> bool:
    if column.has_genes:
        return column.repeats and len(gene_columns(table)) > 1
    if column.content is Content.TEXT:
        return column.repeats or column.position > 0 or not table.has_row_names
    return column.content in (Content.FLAGS, Content.WHOLE_NUMBERS) and column.repeats
