"""The layout list: all genes are one set."""

from collections.abc import Iterator

import numpy as np

from validator.tables import set_columns
from validator.tables.choices import Choices
from validator.tables.columns import Content
from validator.tables.gene_columns import choices_of_genes, gene_flag
from validator.tables.gmt_faults import is_run_of_genes
from validator.tables.members import Members, cells_of_columns, members_of_cells
from validator.tables.profile import Profile
from validator.tables.reading import Candidate, Evidence, Layout, Reading, claims, doubts, vetoes


def _propose(table: Profile, choices: Choices) -> Iterator[Candidate]:
    is_one_line = len(table.sheet) == 1 and not any(c.is_numeric for c in table.columns)
    is_run = is_run_of_genes(table)
    if (is_run or (is_one_line and choices.layout)) and not (choices.gene_column or choices.keep):
        table = table.without_header()
        reading = Reading(LAYOUT, table, tuple(range(len(table.columns))), names=("",))
        yield Candidate(reading, (claims("Genes run along its lines, with no names."),))
        return
    for genes in choices_of_genes(table, choices):
        reading = Reading(LAYOUT, table, genes, names=("",), flags=gene_flag(table, genes))
        yield Candidate(reading, tuple(_evidence(table, choices, genes)))


def _evidence(table: Profile, choices: Choices, genes: tuple[int, ...]) -> Iterator[Evidence]:
    column, label = table.columns[genes[0]], table.subject(genes[0])
    others = set_columns.possible_set_columns(table, choices, genes)
    # One gene may have a row for each of its transcripts or probes.
    has_words = any(c.content is Content.TEXT or c.has_genes for c in others)
    if column.distinct * 2 <= column.filled and has_words:
        fact = f"{label} repeats a few genes, as the names of sets would."
        richer = [c for c in others if c.is_joined or c.distinct > column.distinct]
        is_ruled_out = any(c.has_genes for c in richer) and not choices.gene_column
        yield vetoes(fact) if is_ruled_out else doubts(fact)
    if column.is_joined and len(table.body) > 1:
        yield doubts("Each line lists several genes, and all lines would become one set.")
    yield from set_columns.against_genes(table, choices, genes)


def _read(reading: Reading) -> Members:
    table, genes = reading.table, reading.gene_columns
    rows, columns = cells_of_columns(table, genes)
    split = len(genes) > 1 or table.columns[genes[0]].is_joined
    return members_of_cells(table, reading.names, np.zeros_like(rows), rows, columns, split=split)


LAYOUT = Layout("list", ("gene_column", "keep"), _propose, _read)
