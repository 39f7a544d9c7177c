"""The matrix layout, with a row for each gene and a column of yes and no for each set."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.core.ragged import Ints, Mask
from validator.tables.choices import Choices
from validator.tables.columns import Column, Content
from validator.tables.gene_columns import choices_of_genes, gene_flag
from validator.tables.gmt_faults import has_genes_across
from validator.tables.headings import MEASURES, Role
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
from validator.tables.values import NO, YES, is_counting, is_number


def _propose(table: Profile, choices: Choices) -> Iterator[Candidate]:
    has_flags = any(column.content is Content.FLAGS for column in table.columns)
    if not (has_flags or choices.layout == LAYOUT.name) or has_genes_across(table):
        return
    for genes in choices_of_genes(table, choices)[:4]:
        columns = table.columns[1:] if table.has_row_names else table.columns
        sets = [c for c in columns if c.position not in genes and _may_be_a_set(c)]
        if len(genes) == 1 and sets:
            marks, names = zip(*((column.position, column.heading) for column in sets), strict=True)
            flags = gene_flag(table, genes)
            reading = Reading(LAYOUT, table, genes, marks, names=names, flags=flags)
            yield Candidate(reading, tuple(_evidence(table, sets)))


def _may_be_a_set(column: Column) -> bool:
    """A column with other numbers than 0 and 1 is taken too, so that it is refused by name."""
    if column.content is Content.FLAGS or (column.content is Content.NOTHING and column.heading):
        return column.role is not Role.NOTE
    if column.has_genes or column.role in MEASURES or column.role is Role.NOTE:
        return False
    if column.is_numeric:
        return not (column.position == 0 and column.could_number_rows)
    return column.share(lambda text: text.lower() in YES | NO) >= 0.5


def _evidence(table: Profile, sets: list[Column]) -> Iterator[Evidence]:
    flags = [column for column in sets if column.content is Content.FLAGS]
    if not table.header:
        yield vetoes("It has no header that could name the sets.")
    flagged = {column.position for column in flags}
    others = [c for c in table.columns[1:] if c.filled and not c.has_genes]
    others = [column for column in others if column.position not in flagged]
    about_genes = [c for c in flags if c.role is not Role.UNKNOWN and c.role is not Role.SET]
    are_clusters = len(flags) == 1 and flags[0].role is Role.SET and is_counting(flags[0].sample)
    if are_clusters or len(flags) * 2 < len(sets):
        yield vetoes("Too few of its columns say yes or no.")
    elif sum(column.is_measure for column in others) > 1:
        yield yields("It is a table of statistics, whose yes and no may only mark some genes.")
    elif any(column.content is Content.TEXT and column.repeats for column in others):
        return  # That column may name the sets instead.
    elif len(flags) <= len(others) or len(about_genes) == len(flags):
        yield yields("Its columns of yes and no may only say something about each gene.")
    elif len(flags) < 2 or about_genes or len(set(map(_says_it_in_digits, flags))) > 1:
        yield doubts("A column of yes and no may only say something about each gene.")
    else:
        yield claims("They are most of its columns.")


def _says_it_in_digits(column: Column) -> bool:
    return all(map(is_number, column.sample))


def _marks_in(table: Profile, rows: Ints, columns: Ints) -> Mask:
    """Tells which of these cells say yes. It refuses one that says neither yes nor no."""
    body = table.body
    codes = body.codes_at(rows, columns)
    used = np.unique(codes[~table.blanks[codes]])
    texts = dict(zip(used.tolist(), body.texts_of(used), strict=True))
    odd = [code for code, text in texts.items() if text.lower() not in YES | NO]
    for at in np.flatnonzero(np.isin(codes, odd))[:1]:
        cell = texts[int(codes[at])]
        kind = "A weight or a sign" if is_number(cell) else "That"
        raise InputError(
            f"The matrix has {quote(cell)} in {body.place(rows[at], int(columns[at]))}. {kind} "
            "does not say whether the gene belongs.",
            "Write 1 where it does and 0 where it does not. Or read the table as a list, and "
            "keep the rows of one set.",
        )
    return np.isin(codes, [code for code, text in texts.items() if text.lower() in YES])


def _read(reading: Reading) -> Members:
    table, sets = reading.table, reading.set_columns
    rows, columns = cells_of_columns(table, sets)
    marked = _marks_in(table, rows, columns)
    rows, owners = rows[marked], np.searchsorted(sets, columns[marked])
    for owner in np.unique(owners).tolist():
        if not reading.names[owner]:
            message = f"Column {sets[owner] + 1} marks genes, but has no heading."
            raise InputError(message, "Give each set its name in the first row.")
    genes = np.full(len(rows), reading.gene_columns[0])
    return members_of_cells(table, reading.names, owners, rows, genes)


def _propose_across(table: Profile, _choices: Choices) -> Iterator[Candidate]:
    if has_genes_across(table):
        table = table.with_header_at(0)
        genes = tuple(at for at, gene in enumerate(table.header) if at and gene)
        support = claims("Its first row holds genes, and the others only yes and no.")
        yield Candidate(Reading(ACROSS, table, genes, set_columns=(0,)), (support,))


def _read_across(reading: Reading) -> Members:
    table, body = reading.table, reading.table.body
    rows, columns = cells_of_columns(table, reading.gene_columns)
    marked = _marks_in(table, rows, columns)
    names = body.texts_of(body.column(0))
    genes = pa.array(table.header, pa.string()).take(columns[marked])
    return Members(names, [""] * len(names), rows[marked], genes, rows[marked], columns[marked])


LAYOUT = Layout("matrix", ("gene_column", "keep"), _propose, _read)
ACROSS = Layout("matrix", (), _propose_across, _read_across)
"""The other way round: a row for each set, below a row of genes."""
