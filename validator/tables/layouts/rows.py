"""The layout rows: a line for each set, with its genes in one cell or in a run of columns."""

from collections.abc import Iterator
from itertools import combinations

from validator.tables import set_columns
from validator.tables.choices import Choices
from validator.tables.columns import Column, Content
from validator.tables.gene_columns import choices_of_genes
from validator.tables.headings import Role
from validator.tables.profile import Profile
from validator.tables.reading import (
    Candidate,
    Evidence,
    Layout,
    Places,
    Reading,
    claims,
    doubts,
    vetoes,
)
from validator.tables.set_columns import reading_by_columns

_MOST_PAIRED_COLUMNS = 6


def _propose(table: Profile, choices: Choices) -> Iterator[Candidate]:
    named, all_genes = set_columns.named_columns(table, choices), choices_of_genes(table, choices)
    has_lists = any(len(genes) > 1 or table.columns[genes[0]].is_joined for genes in all_genes)
    for genes in all_genes if has_lists or choices.layout == LAYOUT.name else ():
        if set(named) & set(genes) and not choices.gene_column:
            continue
        columns = set_columns.possible_set_columns(table, choices, (*genes, *named))
        against = list(set_columns.against_genes(table, choices, genes))
        singles = [named] if named else [(column.position,) for column in columns]
        for namings in (singles, _pairs(columns, named)):
            found = (reading_by_columns(LAYOUT, table, choices, one, genes) for one in namings)
            judged = [(one, list(_evidence(one, choices, columns))) for one in found]
            yield from (Candidate(one, (*evidence, *against)) for one, evidence in judged)
            if not all(vetoes in dict(evidence) for _, evidence in judged):
                break


def _pairs(columns: list[Column], named: Places) -> list[Places]:
    """Returns names made of two columns, for cell types that come again in each tissue."""
    fit = [c for c in columns if c.content is Content.TEXT or c.role is Role.SET]
    # The coarser column comes first, as in "Liver - T cell".
    texts = [c.position for c in sorted(fit[:_MOST_PAIRED_COLUMNS], key=lambda c: c.distinct)]
    return [tuple(sorted([*named, at])) for at in texts] if named else list(combinations(texts, 2))


def _evidence(reading: Reading, choices: Choices, columns: list[Column]) -> Iterator[Evidence]:
    table, naming, genes = reading.table, reading.set_columns, reading.gene_columns
    for column in columns:
        if column.position in naming:
            yield from set_columns.against_names(table, column, columns)
    if set_columns.repeated_names(reading):
        yield vetoes("Several lines have one name.")
    else:
        yield claims("Each line has a name of its own, and its genes.")
    if not (genes[1:] or choices.gene_column or any(c.is_joined for c in table.columns)):
        yield vetoes("That column has one gene for each line.")
    if len(naming) > max(1, len(choices.set_column)):
        yield doubts("Names come again, unless they are made of two columns.")
    if genes[1:] and any(table.columns[at].could_number_rows for at in naming):
        yield vetoes("Those are row numbers, beside a column for each set.")
    if genes[1:] and not choices.gene_column:
        yield doubts("Its genes stand in several columns, which may not all mean the same.")


LAYOUT = Layout("rows", set_columns.TAKES, _propose, set_columns.read_by_columns)
