"""The layout of a GMT file: a line for each set, with a gene in each cell."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.tables import gmt_faults
from validator.tables.choices import Choices
from validator.tables.columns import Content
from validator.tables.gene_columns import columns_with_genes
from validator.tables.gmt_faults import as_lines, has_row_numbers, heads_members, is_run_of_genes
from validator.tables.headings import Role
from validator.tables.members import Members, cells_of_columns, members_of_cells
from validator.tables.profile import Profile
from validator.tables.reading import (
    Candidate,
    Evidence,
    Layout,
    Reading,
    claims,
    doubts,
    vetoes,
    yields,
)
from validator.tables.sheet import EMPTY

_SEPARATORS = {",": "commas", ";": "semicolons", " ": "spaces", "|": "bars"}


def _propose(table: Profile, choices: Choices) -> Iterator[Candidate]:
    found, table = table, as_lines(table)
    if len(table.columns) < 2 or table.sheet.unit == "record":
        return
    evidence = tuple(_evidence(table, found))
    name_at = 1 if has_row_numbers(table) else 0
    ways = [choices.has_descriptions]
    if choices.has_descriptions is None:
        ways = [False, True] if _holds_genes(table, name_at + 1) else [True]
    is_stated = len(ways) > 1 or choices.has_descriptions is not None
    for described in ways:
        about = name_at + 1 if described else None
        flags = (("has_descriptions", bool(described)),) if is_stated else ()
        if genes := tuple(range((about or name_at) + 1, len(table.columns))):
            yield Candidate(Reading(LAYOUT, table, genes, (name_at,), about, flags=flags), evidence)


def _evidence(table: Profile, found: Profile) -> Iterator[Evidence]:
    yield from map(vetoes, gmt_faults.faults(table))
    names, genes = table.columns[0], columns_with_genes(table)
    if not genes:
        yield vetoes("No column holds known genes.")
    if names.distinct * 2 < names.filled and sum(c.filled * 2 > names.filled for c in genes) < 2:
        yield vetoes("Many lines have the same name.")
    later = table.columns[2:]
    cells = sum(column.filled for column in later)
    fractions = sum(column.filled for column in later if column.content is Content.NUMBERS)
    if any(column.is_measure for column in later) or fractions * 2 > cells:
        yield vetoes("Columns of statistics stand among its genes.")
    headed = [column for column in genes if column.position and column.heading]
    if table.header and table.fits_header and not (heads_members(table) or has_row_numbers(table)):
        if len(headed) > 1 and any(column.is_joined for column in headed):
            yield vetoes("Each column of joined genes is a list of its own.")
        elif len(headed) > 1:
            yield doubts("Its columns of genes have headings of their own, so they may differ.")
        elif len(table.columns) == 2 or names.role is not Role.SET:
            return
    if table is not found:
        yield doubts("Its first line looks like a header, but holds genes.")
    if is_run_of_genes(table) and len(table.body) == 1:
        yield yields("Its one line starts with a gene.")
    elif is_run_of_genes(table):
        yield doubts("Every line starts with genes. The first may name a set, or all be one list.")
    elif separator := _SEPARATORS.get(table.sheet.separator):
        yield doubts(
            f"The file is like a GMT file, but with {separator} for tabs. That reads rightly only "
            f"if no name or description holds {separator} outside quotes."
        )
    yield claims("Each line has a name, and then nothing but genes.")


def _holds_genes(table: Profile, position: int) -> bool:
    if position >= len(table.columns) or table.columns[position].is_measure:
        return False
    column = table.columns[position]
    genes = table.finder.find(column.sample)
    return column.share(genes.__contains__) > 0.5 and not all(g.guessed for g in genes.values())


def _read(reading: Reading) -> Members:
    table, body, (name_at,) = reading.table, reading.table.body, reading.set_columns
    names = body.column(name_at)
    for row in np.flatnonzero(names == EMPTY)[:1]:
        raise InputError(f"There is no name in {body.place(row, name_at)}.", "Name that set.")
    _require_no_names_above(table)
    descriptions = []
    if reading.description_column is not None:
        descriptions = body.texts_of(body.column(reading.description_column))
    rows, columns = cells_of_columns(table, reading.gene_columns)
    split = reading.has_joined_genes
    return members_of_cells(
        table, body.texts_of(names), rows, rows, columns, descriptions=descriptions, split=split
    )


def _require_no_names_above(table: Profile) -> None:
    """Refuses names on lines of their own, where a gene would name each set."""
    # What stands above several lines is a title.
    rows = table.first_rows if len(table.body) > 1 else [*table.rows_above, *table.first_rows]
    genes = table.finder.find(row[0] for row in rows)
    for above, row in pairwise(rows):
        if above[0] not in genes and not any(above[1:]) and row[0] in genes and any(row[1:]):
            raise InputError(
                f"{quote(above[0])} seems to name the genes on the line below it.",
                "Write each set on one line, as in T cell: CD3D, CD3E. In a spreadsheet, put its "
                "name in the first cell of that line.",
            )


LAYOUT = Layout("gmt", ("has_descriptions",), _propose, _read)
