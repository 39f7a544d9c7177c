"""Tells which other layouts a file may have, where it does not read rightly as a GMT file."""

import sys

from validator.rules.read_file import ReadFile
from validator.tables.choices import Choices
from validator.tables.decide import decide
from validator.tables.gene_cells import GeneFinder
from validator.tables.gene_columns import columns_with_genes
from validator.tables.gmt_faults import as_lines, faults, has_row_numbers, is_run_of_genes
from validator.tables.profile import Profile
from validator.tables.sheet import Row, Sheet


def other_layouts(file: ReadFile, rows: list[Row], is_refused: bool) -> tuple[list[str], bool]:
    """Returns the layouts, and whether the first column only numbers the rows.

    Weaker signs count only for a file that `is_refused` anyway.
    """
    kinds = dict.fromkeys([file.id_type, *file.genes.columns])
    finder = GeneFinder({file.genes.species: {kind: file.genes.index(kind) for kind in kinds}})
    table = Profile.of(Sheet.of(enumerate(rows, 1), sys.maxsize), finder, Choices())
    is_numbered = any(c.could_number_rows and not c.has_genes for c in table.columns[:1])
    layouts = _layouts(file, table)
    if is_refused and not layouts and _has_lists_behind_row_numbers(table, rows):
        return ["wide"], True
    return layouts, is_numbered


def _has_lists_behind_row_numbers(table: Profile, rows: list[Row]) -> bool:
    """Recognises a wide table from R's write.table, even if it is headed by genes, as C3 is."""
    header, *body = rows
    numbers = [str(number) for number in range(1, len(rows))]
    if [row[0] for row in body] != numbers or header[0] == "0":
        return False
    is_headed = {len(row) for row in body} == {len(header) + bool(header[0])}
    columns = table.with_header_at(0).columns
    return is_headed and len(columns) > 2 and columns[1].has_genes


def _layouts(file: ReadFile, table: Profile) -> list[str]:
    """Returns the layouts that the table may have, if it does not read rightly as a GMT file."""
    if b"\t" not in file.gmt.head and is_run_of_genes(table):
        return ["list"]
    lines = as_lines(table)
    if not any(faults(lines)):
        return ["gmt"] if has_row_numbers(lines) and columns_with_genes(lines) else []
    is_joined = any(column.is_joined for column in columns_with_genes(table))
    # A name and a cell of genes is a GMT line without a description, if the entry says so.
    is_undescribed = len(table.columns) == 2 and not file.gmt.described and not table.header
    if is_joined and (is_undescribed or len(table.columns) == 1):
        return []
    decision = decide(table, Choices())
    likely = decision.rivals or decision.candidates[1:]
    return [candidate.reading.layout.name for candidate in likely] or ["list"]
