"""Tells which columns may hold the genes of the sets."""

from collections.abc import Sequence
from itertools import groupby, takewhile

import numpy as np

from validator.tables.choices import Choices, Flag
from validator.tables.columns import Column, Content
from validator.tables.gene_cells import ACCESSION
from validator.tables.headings import Role, without_number
from validator.tables.profile import Profile
from validator.tables.sheet import EMPTY

_ANOTHER_JOB = (Role.SET, Role.NOTE, Role.DESCRIPTION, Role.ABOUT_A_GENE)
_COMPARED_ROWS, _MOST_CHOICES = 1000, 7


def columns_with_genes(table: Profile) -> list[Column]:
    """Returns the columns of known genes: not row numbers, nor row names that repeat a column."""
    columns = [column for column in table.columns if column.has_genes]
    if len(columns) > 1 and columns[0].position == 0:
        first, *others = columns
        is_numbered = first.could_number_rows and (
            table.has_row_names or others[0].id_type != "entrez"
        )
        could_be_row_names = table.has_row_names or any(c.repeats for c in table.columns)
        if is_numbered or (
            could_be_row_names and any(is_made_from(table, first, c) for c in others[:10])
        ):
            return others
    return columns


def is_made_from(table: Profile, row_names: Column, column: Column) -> bool:
    """Tells whether row names were made from a column.

    R makes them unique by adding to them, which turns a second CCL2 into the other gene CCL21.
    """
    if row_names.filled != column.filled:
        return False
    names, cells = (
        table.body.texts_of(table.values(one.position)[:_COMPARED_ROWS])
        for one in (row_names, column)
    )
    return all(map(str.startswith, names, cells))


def has_own_length(table: Profile, column: Column) -> bool:
    """Tells whether a column runs down without a gap, and ends where none to its left does.

    Counts and statistics have a value for each gene of another column instead.
    """
    if column.repeats or any(c.filled == column.filled for c in table.columns[: column.position]):
        return False
    return bool(table.values(column.position)[: column.filled].all())


def of_the_main_type(columns: Sequence[Column]) -> list[Column]:
    """Keeps the columns of one type of identifier. Entrez IDs come last: counts look alike."""
    types = [column.id_type for column in columns]
    main = min(types, key=lambda kind: (kind == "entrez", kind == ACCESSION), default=None)
    return [column for column in columns if column.id_type == main]


def likely_gene_columns(table: Profile) -> list[Column]:
    """Returns the columns that may hold the members of a set, by their contents and headings.

    If none has known genes, they are those headed like genes: the check will say what is wrong.
    """
    columns = [
        column
        for column in columns_with_genes(table)
        if not column.is_measure
        and column.role is not Role.SPECIES
        and not _is_some_other_number(column, table)
    ]
    if main := max(columns, key=lambda column: column.filled, default=None):
        columns = [column for column in columns if not _only_marks_rows(table, column, main)]
    unknown = [c for c in table.columns if c.role is Role.GENE and c.content is Content.TEXT]
    if len(table.columns) == 1 and table.finder.exact(table.columns[0].sample):
        unknown = [column for column in table.columns if column.content is Content.TEXT]
    # A few values that come again and again name groups, even if they are genes.
    most = max((column.distinct for column in columns), default=0)
    columns = [c for c in columns if c.is_joined or not c.repeats or c.distinct * 20 > most]
    others = columns_of_other_identifiers(table)
    # Genes in a few rows are remarks, where other identifiers fill a column.
    accessions = [column for column in columns if column.id_type == ACCESSION]
    fewest = max((column.filled for column in (*others, *accessions)), default=0) / 2
    without_a_job = [
        column
        for column in columns
        if column.role is Role.GENE or (column.role not in _ANOTHER_JOB and column.filled > fewest)
    ]
    if without_a_job:
        # Accessions must be converted, so they give way to genes that fill as many rows.
        fullest = max(column.filled for column in without_a_job)
        usual = [column for column in without_a_job if column.id_type != ACCESSION]
        return usual if any(column.filled * 2 > fullest for column in usual) else without_a_job
    if others:
        return [column for column in columns if column.role is Role.SET and not column.repeats]
    return unknown or columns


def columns_of_other_identifiers(table: Profile) -> list[Column]:
    """Returns the columns of identifiers that cannot be mapped, such as probes."""
    return [column for column in table.columns if column.content is Content.OTHER_IDENTIFIERS]


def _is_some_other_number(column: Column, table: Profile) -> bool:
    """Tells whether valid Entrez IDs are rather ranks or counts, beside the true identifiers."""
    if column.id_type != "entrez" or column.is_joined or column.role is Role.GENE:
        return False
    if column.role in _ANOTHER_JOB:
        return column.repeats or column.role is not Role.SET
    headed = [c for c in table.columns if c.role is Role.GENE]
    others = [c for c in table.columns if c.has_genes and c.id_type != "entrez" and not c.repeats]
    return any(c.has_genes or c.content is Content.TEXT for c in headed) or bool(others)


def _only_marks_rows(table: Profile, column: Column, fullest: Column) -> bool:
    """Tells whether a column repeats another's gene in some rows, as "TF" beside "Gene" may."""
    if column.filled == fullest.filled or fullest.role is not Role.GENE:
        return False
    values = table.values(column.position)
    return bool(np.all((values == EMPTY) | (values == table.values(fullest.position))))


def choices_of_genes(table: Profile, choices: Choices) -> list[tuple[int, ...]]:
    """Returns the columns, or runs of columns such as gene1, gene2, that a reading may take."""
    if choices.gene_column:
        return [table.positions_of(choices.gene_column)]
    columns = likely_gene_columns(table)
    runs = (run_under_one_heading(table, c) for c in columns if not lists_all_its_ids(c))
    found = [*filter(None, runs), *((column.position,) for column in columns)]
    for stem, group in groupby(columns, lambda column: without_number(column.heading)):
        run = tuple(c.position if c.heading != stem and c.role is Role.GENE else -1 for c in group)
        if run[1:] and -1 not in run and run[-1] - run[0] + 1 == len(run):
            found.append(run)
    return found[:_MOST_CHOICES] + found[_MOST_CHOICES:][-1:]


def lists_all_its_ids(column: Column) -> bool:
    """Tells whether cells join Entrez IDs, so that a lone number beside them is rather a count."""
    return column.is_joined and column.id_type == "entrez" and column.role is Role.GENE


def run_under_one_heading(table: Profile, column: Column) -> tuple[int, ...]:
    """Returns the columns that a heading covers, if its genes go on to the right of its own.

    The header may end there, or go on with blank cells, as a spreadsheet saves it.
    """
    if not column.heading:
        return ()
    after = list(takewhile(lambda other: not other.heading, table.columns[column.position + 1 :]))
    goes_on = after and after[0].has_genes and after[0].id_type == column.id_type
    if not goes_on or after[0].filled * 2 <= len(table.body):
        return ()
    return tuple(range(column.position, after[-1].position + 1))


def gene_flag(table: Profile, positions: Sequence[int]) -> tuple[Flag, ...]:
    """Returns the flag that names these columns, unless the table has no other."""
    if len(positions) > 1:
        return (("gene_column", f"{positions[0] + 1}-{positions[-1] + 1}"),)
    return (("gene_column", table.flag_value(positions[0])),) if len(table.columns) > 1 else ()
