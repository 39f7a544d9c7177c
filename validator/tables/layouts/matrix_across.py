"""The matrix layout the other way round: a row for each set, below a row of genes."""

from collections.abc import Iterator

import pyarrow as pa

from validator.tables.choices import Choices
from validator.tables.gmt_faults import has_genes_across
from validator.tables.layouts.matrix import marks_in
from validator.tables.members import Members, cells_of_columns
from validator.tables.profile import Profile
from validator.tables.reading import Candidate, Layout, Reading, claims


def _propose(table: Profile, _choices: Choices) -> Iterator[Candidate]:
    if has_genes_across(table):
        table = table.with_header_at(0)
        genes = tuple(at for at, gene in enumerate(table.header) if at and gene)
        support = claims("Its first row holds genes, and the others only yes and no.")
        yield Candidate(Reading(LAYOUT, table, genes, set_columns=(0,)), (support,))


def _read(reading: Reading) -> Members:
    table, body = reading.table, reading.table.body
    rows, columns = cells_of_columns(table, reading.gene_columns)
    marked = marks_in(table, rows, columns)
    names = body.texts_of(body.column(0))
    genes = pa.array(table.header, pa.string()).take(columns[marked])
    return Members(names, [""] * len(names), rows[marked], genes, rows[marked], columns[marked])


LAYOUT = Layout("matrix", (), _propose, _read)
