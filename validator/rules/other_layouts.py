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


def other_layouts(file: ReadFile, rows: list[Row]) -> tuple[list[str], bool]:
    """Returns the layouts, and whether the first column only numbers the rows."""
    kinds = dict.fromkeys([file.id_type, *file.genes.columns])
    finder = GeneFinder({file.genes.species: {kind: file.genes.index(kind) for kind in kinds}})
    table = Profile.of(Sheet.of(enumerate(rows, 1), sys.maxsize), finder, Choices())
    is_numbered = any(c.could_number_rows and not c.has_genes for c in table.columns[:1])
    return _layouts(file, table), is_numbered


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
