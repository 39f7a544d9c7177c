"""Finds what shows that a table is no GMT file.

`validate` refuses a file that has such a fault, and stored collections must keep passing. So a new
reason belongs in `layouts/gmt.py` instead, where only `add` hears it.
"""

import re
from collections.abc import Iterator

from validator.gmt.rows import HEADING
from validator.tables.at_a_glance import MOST_GENE_COLUMNS_OF_A_GENE, has_columns_that_end
from validator.tables.columns import Column, Content
from validator.tables.gene_columns import columns_with_genes, is_made_from, of_the_main_type
from validator.tables.headings import Role, is_heading, is_heading_of_members
from validator.tables.profile import Profile
from validator.tables.values import NO, YES, is_blank, is_counting

_MOST_COLUMNS_WITHOUT_HEADER = 30
_NAMES_NO_SET = re.compile(
    r"(?i)https?://.*|(an? |my |marker )?((gene ?)?sets?|genes?)|markers?|desc(ription)?|text|[-.]"
)


def as_lines(table: Profile) -> Profile:
    """Returns the table as a GMT file has it: a first line of mostly genes is a set."""
    cells = [cell for cell in table.header[2:] if cell]
    genes = table.finder.exact(cells)
    is_a_set = sum(cell in genes for cell in cells) * 3 > len(cells) * 2
    is_a_set &= len(cells) == 1 or not is_counting(cells)
    return table.without_header() if is_a_set else table


def faults(table: Profile) -> Iterator[str]:
    """Yields the first fact that rules a GMT file out. Without a column of genes, none can."""
    if has_genes_across(table):
        yield "Its first row holds genes, and the others only yes and no."
    elif not (genes := columns_with_genes(table)):
        return
    elif len(table.columns) == 1:
        yield "It has only one column."
    elif _lists_run_down(table, genes):
        yield "Its genes run down the columns."
    elif is_rectangular(table) and (fault := _fault_of_a_rectangle(table)):
        yield fault


def has_genes_across(table: Profile) -> bool:
    """Tells whether the table is a matrix with a row for each set, below a row of genes."""
    first, *others = table.sheet.first_rows(100) or [[]]
    flags = {cell.lower() for row in others for cell in row[1:] if not is_blank(cell)}
    if not (flags & YES and flags <= YES | NO):
        return False
    genes = table.finder.find(first[1:])
    known = sum(cell in genes for cell in first[1:])
    return known >= 2 and known * 2 > len(first) - 1


def is_run_of_genes(table: Profile) -> bool:
    """Tells whether genes run along the lines as words do in a text, with no names or columns.

    A GMT file looks the same if its sets are named after genes and have no descriptions.
    """
    rows = table.sheet.first_rows()
    cells = sum(bool(cell) for row in rows for cell in row)
    if len(rows) == cells != 1 or (len(rows) > 1 and is_rectangular(table)):
        return False
    if is_counting(row[0] for row in rows) or any(len(row) > 2 and not row[1] for row in rows):
        return False
    starts = [cell for row in rows for cell in row[:2] if cell]
    if not (rows and all(row[0] for row in rows) and table.finder.exact(starts) >= set(starts)):
        return False
    return cells > 1 or table.finder.find(starts)[starts[0]].joined


def has_row_numbers(table: Profile) -> bool:
    """Tells whether the header shows that column 1 only numbers the rows, and 2 names them."""
    if not (table.has_row_names and len(table.columns) > 2 and table.columns[0].could_number_rows):
        return False
    second, third = table.columns[1:3]
    are_clusters = second.is_numeric and _is_text(third)
    names_rows = _is_text(second) or are_clusters
    return names_rows and not second.repeats and second.filled == len(table.body)


def is_rectangular(table: Profile) -> bool:
    """Tells whether the rows are as long as the header, or as one another."""
    if table.header:
        return table.fits_header
    is_even = bool((table.body.widths == table.body.width).all())
    return is_even and len(table.columns) <= _MOST_COLUMNS_WITHOUT_HEADER


def heads_members(table: Profile) -> bool:
    """Tells whether the header is that of a GMT file, such as: set, gene1, gene2."""
    later = list(filter(None, table.header[2:]))
    if table.has_row_names or not later or is_heading_of_members(table.header[0]):
        return False
    is_numbered = is_counting(later) and all(map(is_heading, table.header[:2]))
    return is_numbered or all(map(is_heading_of_members, later))


def columns_of_groups(table: Profile) -> list[Column]:
    """Returns the columns that put every row into one of a few groups."""
    rows = len(table.body)
    return [c for c in table.columns if c.repeats and c.filled == rows and not c.is_numeric]


def _is_text(column: Column) -> bool:
    return column.content in (Content.TEXT, Content.OTHER_IDENTIFIERS)


def _lists_run_down(table: Profile, genes: list[Column]) -> bool:
    lists = of_the_main_type(genes)
    if len(lists) < 2 or any(column.is_joined for column in lists):
        return False
    # A table may start some columns in, or with a set that has no genes.
    first, second, *_ = (column for column in table.columns if column.filled or not table.header)
    if first is not lists[0] and not (first.could_number_rows and second.has_genes):
        return False
    if len(lists) <= MOST_GENE_COLUMNS_OF_A_GENE and columns_of_groups(table):
        return False
    if not table.header:
        return second.has_genes and has_columns_that_end(table.first_rows)
    if heads_members(table):
        return False
    if _is_text(second):
        # Sets that are named after genes look the same, but for their header or first line.
        is_headed = any(HEADING.fullmatch(heading[:100]) for heading in table.header)
        return not (is_headed or table.finder.find(table.header))
    return table.fits_header


def _fault_of_a_rectangle(table: Profile) -> str | None:
    """Judges whether the rows read as names, perhaps descriptions, and then nothing but genes."""
    names, second, *rest = table.columns
    members = [column for column in (second, *rest) if column.has_genes]
    others = [column for column in rest if column.filled and not column.has_genes]
    no_genes = f"Column {others[0].position + 1} holds no genes." if others else None
    if has_row_numbers(table) and len(of_the_main_type(members)) > 1:
        return no_genes if any(column.position != 2 for column in others) else None
    if len(members) > MOST_GENE_COLUMNS_OF_A_GENE:
        return no_genes if table.header and any(column.is_numeric for column in others) else None
    if names.could_number_rows and second.has_genes and second.repeats and table.header:
        return "Column 1 numbers the rows, and column 2 groups them."
    if not table.header and len(table.body) < 3 and not names.could_number_rows:
        return None
    if not members:
        return "No genes follow the names."
    if others and not table.header and not names.repeats:
        # Unknown genes leave a column of text, and say nothing about the layout.
        is_about_genes = any(c.repeats or c.content is Content.NUMBERS for c in others)
        return no_genes if is_about_genes else None
    return no_genes or _fault_of_names(table, members) or _fault_of_few_genes(table, members)


def _fault_of_names(table: Profile, members: list[Column]) -> str | None:
    names = table.columns[0]
    if names.content is Content.NUMBERS:
        return "Column 1 holds measurements."
    if len(members) == 1 and names.filled * 2 <= len(table.body):
        return "Each name stands once, over the lines of its genes."
    # An up and a down set may share a name, but many lines of one name list a set's genes.
    if names.repeats and (len(members) == 1 or names.distinct * 2 < names.filled):
        return "Many lines have the same name."
    return None


def _fault_of_few_genes(table: Profile, members: list[Column]) -> str | None:
    names, second = table.columns[:2]
    if len({column.id_type for column in members if column is not second}) > 1:
        return "Its columns hold different types of identifier."
    if table.header and sum(column.is_joined for column in members) > 1:
        return "Several columns hold joined genes."
    if len(of_the_main_type(members)) > 1:
        return None
    if members[0].is_joined:
        is_a_line = members[0] is not second and not has_row_numbers(table)
        return None if is_a_line else "Its genes are joined in one cell."
    if members[0] is second:
        is_unnamed = names.could_number_rows or names.has_genes or table.has_row_names
        return "Each line has one gene, and column 1 does not name it." if is_unnamed else None
    # Nobody names sets by an ID and fills each with one symbol.
    if names.id_type == "ensembl" and members[0].id_type != "ensembl":
        return "Each line gives one gene by two types of identifier."
    if _is_named_by_column_two(table, members[0]):
        return "Each line has one gene, and column 2 holds the true names."
    return None


def _is_named_by_column_two(table: Profile, genes: Column) -> bool:
    names, second = table.columns[:2]
    if table.has_row_names:
        return True
    groups = {cell for cell in second.sample if not _NAMES_NO_SET.fullmatch(cell)}
    if not second.repeats or not groups:
        return False
    if table.header:
        return not re.search("(?i)desc|source|url|link", second.heading)
    repeats_the_gene = names.id_type != genes.id_type or is_made_from(table, names, genes)
    return names.could_number_rows or (len(groups) > 1 and names.has_genes and repeats_the_gene)


def is_one_of_many(table: Profile, position: int) -> bool:
    """Tells whether a column is just one of those along which the genes of lines or lists run."""
    column = table.columns[position]
    alike = [other for other in columns_with_genes(table) if other.id_type == column.id_type]
    alike = [other for other in alike if other is column or other.role is not Role.NOTE]
    # One line with a comma too many makes a column too.
    if not is_rectangular(table) and sum(c.filled * 20 >= column.filled for c in alike) > 1:
        return True
    is_headed_so = column.role is Role.GENE and not heads_members(table)
    return len(alike) > MOST_GENE_COLUMNS_OF_A_GENE and not is_headed_so and not column.is_joined
