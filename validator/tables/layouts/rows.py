"""The layout rows: a line for each set, with its genes in one cell or in a run of columns."""

from collections.abc import Iterator
from itertools import combinations

from validator.tables import set_columns
from validator.tables.choices import Choices
from validator.tables.columns import Column, Content
from validator.tables.gene_columns import choices_of_genes
from validator.tables.headings import Role
from validator.tables.members import Members
from validator.tables.profile import Profile
from validator.tables.reading import (
    Candidate,
    Effect,
    Evidence,
    Layout,
    Reading,
    claims,
    doubts,
    vetoes,
    yields,
)

_MOST_GENE_COLUMNS, _MOST_PAIRED_COLUMNS = 8, 6


def _propose(table: Profile, choices: Choices) -> Iterator[Candidate]:
    named = set_columns.named_columns(table, choices)
    all_genes = list(choices_of_genes(table, choices))
    has_lists = any(len(genes) > 1 or table.columns[genes[0]].is_joined for genes in all_genes)
    if not has_lists and choices.layout != LAYOUT.name:
        return
    for genes in all_genes[: _MOST_GENE_COLUMNS - 1] + all_genes[_MOST_GENE_COLUMNS - 1 :][-1:]:
        if set(named) & set(genes) and not choices.gene_column:
            continue
        columns = set_columns.possible_set_columns(table, choices, (*genes, *named))
        namings = [named] if named else [(column.position,) for column in columns]
        found = [_candidate(table, choices, naming, genes, columns) for naming in namings]
        if all(candidate.has(Effect.VETOES) for candidate in found):
            pairs = _pairs(columns, named)
            found += [_candidate(table, choices, pair, genes, columns) for pair in pairs]
        for one in found:
            yield Candidate(
                one.reading, (*one.evidence, *set_columns.against_genes(table, choices, genes))
            )


def _pairs(columns: list[Column], named: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Returns names made of two columns, for cell types that come again in each tissue."""
    fit = [c for c in columns if c.content is Content.TEXT or c.role is Role.SET]
    # The coarser column comes first, as in "Liver - T cell".
    fit = sorted(fit[:_MOST_PAIRED_COLUMNS], key=lambda column: column.distinct)
    texts = [column.position for column in fit]
    if named:
        return [tuple(sorted([*named, other])) for other in texts]
    return list(combinations(texts, 2))


def _candidate(
    table: Profile,
    choices: Choices,
    naming: tuple[int, ...],
    genes: tuple[int, ...],
    columns: list[Column],
) -> Candidate:
    reading = set_columns.reading_by_columns(LAYOUT, table, choices, naming, genes)
    evidence: list[Evidence] = []
    for column in columns:
        if column.position in naming:
            evidence += set_columns.against_names(table, column, columns)
            evidence += _against_numbers(table, column, columns)
    if set_columns.repeated_names(reading):
        evidence.append(vetoes("Several lines have one name."))
    else:
        evidence.append(claims("Each line has a name of its own, and its genes."))
    has_joined = any(column.is_joined for column in table.columns)
    if len(genes) == 1 and not (has_joined or choices.gene_column):
        evidence.append(vetoes("That column has one gene for each line."))
    if len(naming) > max(1, len(choices.set_column)):
        evidence.append(doubts("Names come again, unless they are made of two columns."))
    if len(genes) > 1 and any(table.columns[at].could_number_rows for at in naming):
        evidence.append(vetoes("Those are row numbers, beside a column for each set."))
    if len(genes) > 1 and not choices.gene_column:
        evidence.append(
            doubts("Its genes stand in several columns, which may not all mean the same.")
        )
    return Candidate(reading, tuple(evidence))


def _against_numbers(table: Profile, column: Column, others: list[Column]) -> Iterator[Evidence]:
    is_a_number = column.is_numeric or column.id_type == "entrez"
    has_text = any(other.content is Content.TEXT and not other.repeats for other in others)
    if is_a_number and has_text and column.role is not Role.SET and table.header:
        yield yields(f"{table.subject(column.position)} holds numbers.")


def _read(reading: Reading) -> Members:
    return set_columns.read_by_columns(reading, split=True)


LAYOUT = Layout(
    "rows", ("set_column", "gene_column", "description_column", "keep"), _propose, _read
)
