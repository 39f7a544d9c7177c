"""Stops a conversion where the table shows signs of meaning other sets than it would give."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from builder.importers.tables.body import Account, Body, row_numbers
from builder.importers.tables.choices import ChoiceNeeded
from builder.importers.tables.column_roles import (
    GENE_HEADING,
    STATISTIC,
    column_options,
    layout_options,
)
from builder.importers.tables.directions import is_direction
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.genes.index import GeneIndex
from validator.gmt.columns import Content, find_genes, is_blank, is_date
from validator.gmt.shape import Layout, gene_columns, has_genes_across, of_the_main_type
from validator.gmt.table import Table
from validator.io.cells import lengths

_MOST_SUSPECT_ROWS = 200


def about_layout(layout: Layout, table: Table) -> ChoiceNeeded | None:
    """Returns the question to ask where another layout fits too."""
    if layout is Layout.WIDE and not table.header:
        message = "Each column seems to be a set, but the first row holds genes and not names."
        return ChoiceNeeded(f"{message} It would name the sets.", layout_options(Layout.WIDE))
    if layout is Layout.WIDE:
        headings = [column.heading for column in of_the_main_type(gene_columns(table))]
        named = [heading for heading in headings if GENE_HEADING.fullmatch(heading)]
        if named and len(set(headings)) == len(headings):
            message = f"Each column may be a set, but {quote(named[0])} is an odd name for one."
            return ChoiceNeeded(message, layout_options(Layout.LIST, Layout.LONG, Layout.WIDE))
    if layout is Layout.MATRIX and not has_genes_across(table):
        groups = [c for c in table.columns if c.content is Content.TEXT and c.repeats]
        if not table.header or any(len(set(column.cells)) > 1 for column in groups):
            message = "The sets may be the columns of 0 and 1, or be named in another column."
            return ChoiceNeeded(message, layout_options(Layout.MATRIX, Layout.LONG))
    if layout is Layout.LIST:
        numbers = [c for c in table.columns[1:] if c.is_numeric and c.heading]
        if len(numbers) > 1 and not any(STATISTIC.fullmatch(c.heading) for c in numbers):
            message = (
                "The table has numbers for each gene, and nothing in it says which make a set."
            )
            return ChoiceNeeded(f"{message} --keep selects rows.", layout_options(Layout.LIST))
    return None


def about_gmt_without_tabs(table: Table, separator: str) -> ChoiceNeeded:
    """Returns the question to ask about a text file that has another separator."""
    name = {",": "commas", ";": "semicolons", " ": "spaces", "|": "bars"}[separator]
    # Columns that are named after genes look the same.
    could_be_wide = all(cell in table.genes for cell in table.rows[0])
    return ChoiceNeeded(
        f"The file is like a GMT file, but with {name} for tabs. That reads rightly only if no "
        f"name or description holds {name} outside quotes.",
        layout_options(Layout.GMT, Layout.WIDE) if could_be_wide else layout_options(Layout.GMT),
    )


def require_no_names_above(table: Table) -> None:
    """Refuses names on lines of their own in a GMT layout, where a gene would name each set."""
    # What stands above several lines is a title.
    for above, row in pairwise(table.body if len(table.body) > 1 else table.rows):
        is_a_name = above[0] not in table.genes and not any(above[1:])
        if is_a_name and row[0] in table.genes and any(row[1:]):
            raise InputError(
                f"{quote(above[0])} seems to name the genes on the line below it.",
                "Write each set on one line, as in T cell: CD3D, CD3E. In a spreadsheet, put its "
                "name in the first cell of that line.",
            )


def require_no_late_column(body: Body, layout: Layout) -> None:
    """Asks about a column that is blank in the rows that told the layout, and filled below them."""
    if layout not in (Layout.LIST, Layout.LONG):
        return
    for column in body.table.columns:
        if column.cells or STATISTIC.fullmatch(column.heading):
            continue
        if not all(map(is_blank, body.cells(column.position))):
            raise ChoiceNeeded(
                f"The {body.label(column.position)} is blank at first, and may name or mark sets "
                "further down.",
                column_options(body, "set_column", [column.position])
                + layout_options(Layout.MATRIX, layout),
            )


def require_one_table(body: Body, indexes: Sequence[GeneIndex], account: Account) -> None:
    """Refuses lists that stand below one another, which would run together.

    A row without genes heads another list if it follows a blank row. Where the first list has a
    name above it, so does a row of words. So do "Downregulated", and a row that lacks the
    statistics that the genes have.
    """
    table = body.table
    lists = [column for column in gene_columns(table) if column.content is Content.GENES]
    columns = [body.cells(column.position) for column in lists]
    steps = enumerate(pairwise(body.numbers), 1)
    after_gaps = {row for row, (above, number) in steps if number > above + 1}
    if len(after_gaps) * 2 > len(body.numbers):
        after_gaps = set()  # The whole file is double-spaced.
    suspects = set(after_gaps) if table.body_at else set()
    if lists:
        suspects |= _rows_of_words(table, lists[0].position, columns[0])
    if len(lists) == 1:
        suspects |= _rows_without_statistics(body, columns[0], indexes)
    rows = sorted(suspects - {len(body.numbers) - 1})[:_MOST_SUSPECT_ROWS]
    genes = find_genes((cells[at] for cells in columns for r in rows for at in (r, r + 1)), indexes)
    for row in rows:
        here = [cells[row] for cells in columns if not is_blank(cells[row])]
        has_no_gene = here and not any(cell in genes or is_date(cell) for cell in here)
        if has_no_gene and any(cells[row + 1] in genes for cells in columns):
            raise InputError(
                f"Row {body.numbers[row]} seems to head another table: {quote(here[0])}.",
                "Put the lists side by side, or each on a sheet of its own. If they are one "
                "table, delete that row, or leave only a gene in its cell.",
            )
    if after_gaps:
        where = row_numbers(body.numbers[row] for row in sorted(after_gaps))
        account.warnings.append(
            f"The genes go on at {where}, after a blank row, a comment or a header, and stay in "
            "the same set. If they are another, give it a column or a sheet of its own."
        )


def _rows_of_words(table: Table, position: int, cells: list[str]) -> set[int]:
    """Returns the rows of a list that say up or down, or read like the name above its first."""
    distinct = set(cells)
    words = {cell for cell in distinct if cell[:1].isalpha() and is_direction(cell)}
    if table.body_at and _is_wordy(table.rows[table.body_at - 1], position):
        words |= {cell for cell in distinct if _is_wordy([cell], 0)}
    return {row for row, cell in enumerate(cells) if cell in words}


def _rows_without_statistics(
    body: Body, genes: list[str], indexes: Sequence[GeneIndex]
) -> set[int]:
    """Returns the rows in which every column of numbers is empty, unless known genes are so too."""
    numeric = [body.column(column.position) for column in body.table.columns if column.is_numeric]
    if not numeric:
        return set()
    is_bare = np.logical_and.reduce([lengths(cells) == 0 for cells in numeric])
    bare = np.flatnonzero(is_bare)[:_MOST_SUSPECT_ROWS].tolist()
    known = find_genes((genes[row] for row in bare), indexes)
    if sum(genes[row] in known for row in bare) * 2 >= len(bare):
        return set()
    # What has a digit is likelier an unknown gene, unless the first list has a heading too.
    first_has_a_heading = body.table.body_at > (body.table.header_at or 0) + 1
    return {row for row in bare if first_has_a_heading or not re.search(r"\d", genes[row])}


def _is_wordy(row: list[str], position: int) -> bool:
    """Tells whether a cell reads like the name of a set, such as "T cell" or ">M1"."""
    cell = row[position] if position < len(row) else ""
    return (" " in cell or cell.startswith(">")) and not GENE_HEADING.fullmatch(cell)


def require_no_shifted_cells(body: Body) -> None:
    """Refuses rows that are wider than the header, as an unquoted comma in a name makes them."""
    if body.sheet is not None or not body.table.header:
        return
    for position in range(len(body.table.header), body.width):
        for row, cell in enumerate(body.cells(position)):
            if cell:
                raise InputError(
                    f"Line {body.numbers[row]} has more cells than the header, so they may be "
                    "shifted.",
                    "Put quotes around a cell that holds the separator, or give the column a "
                    "heading.",
                )
