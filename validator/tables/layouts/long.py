"""The long layout: a line for each gene of a set, and a column that names the set."""

from collections.abc import Iterator, Sequence

import numpy as np

from validator.tables import set_columns
from validator.tables.choices import Choices
from validator.tables.columns import Column, Content
from validator.tables.gene_columns import choices_of_genes, is_made_from
from validator.tables.headings import Role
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
from validator.tables.values import is_counting


def _propose(table: Profile, choices: Choices) -> Iterator[Candidate]:
    named = set_columns.named_columns(table, choices)
    for genes in choices_of_genes(table, choices):
        against = list(set_columns.against_genes(table, choices, genes))
        if set(named) & set(genes) and not choices.gene_column:
            continue
        judged: dict[tuple[int, ...], list[Evidence]] = {named or (0,): []}
        if not (named or against):
            columns = set_columns.possible_set_columns(table, choices, genes)
            judged = {(at,): found for at, found in _judge_groups(table, columns, genes).items()}
        for naming, evidence in judged.items():
            reading = set_columns.reading_by_columns(LAYOUT, table, choices, naming, genes)
            yield Candidate(reading, (*evidence, *against, *_about_joined(reading)))


def _judge_groups(
    table: Profile, columns: Sequence[Column], genes: Sequence[int]
) -> dict[int, list[Evidence]]:
    """Returns the evidence on each column as the one that groups these genes into sets."""
    judged = {c.position: list(set_columns.against_names(table, c, columns)) for c in columns}
    for column in columns:
        if not any(effect is vetoes for effect, _ in judged[column.position]):
            judged[column.position] += filter(None, [_against_grouping(table, column, genes)])
    groupings = [column for column in columns if not judged[column.position]]
    varied = [column for column in groupings if column.distinct > 1]
    plain = [c for c in varied or groupings if set_columns.plainly_names_sets(table, c)]
    for column in groupings:
        label, evidence = table.subject(column.position), judged[column.position]
        if column.distinct == 1 and (varied or (column.is_numeric and column not in plain)):
            evidence.append(vetoes(f"{label} is the same in every row."))
        elif column in plain:
            evidence.append(claims(f"{label} is headed like names, or has no heading."))
        elif _describes_genes(table, column, is_beside_names=bool(plain)):
            evidence.append(yields(f"{label} says something about each gene."))
        elif column.distinct == 1 and column.role is not Role.UNKNOWN:
            evidence.append(vetoes(f"{label} is the same in every row."))
    return judged


def _describes_genes(table: Profile, column: Column, is_beside_names: bool) -> bool:
    """Tells whether a column that happens to group the genes is so hardly meant as their sets."""
    if column.is_numeric or column.id_type == "entrez":
        are_clusters = is_counting(column.sample, column.distinct) and column.role is Role.UNKNOWN
        return bool(table.header) and (is_beside_names or not are_clusters)
    if column.role is Role.ABOUT_A_GENE and any(other.is_measure for other in table.columns):
        return True
    return is_beside_names and column.role in (Role.ABOUT_A_GENE, Role.DIRECTION, Role.NOTE)


def _against_grouping(table: Profile, column: Column, genes: Sequence[int]) -> Evidence | None:
    """Objects to names that cover one gene each, as a gene's own full name or ID does."""
    label, of_genes = table.subject(column.position), table.columns[genes[0]]
    if of_genes.is_joined or len(genes) > 1:
        return None
    few_pairs = column.distinct * (1.5 if column.has_genes else 1.05)
    is_grouping = of_genes.distinct > few_pairs and column.filled == len(table.body)
    if not is_grouping:
        names, members = set_columns.names_in(table, column.position), table.values(genes[0])
        both = (names != EMPTY) & (members != EMPTY)
        pairs = np.unique(names[both].astype(np.int64) << 32 | members[both])
        is_grouping = len(pairs) > few_pairs * len(np.unique(names[both])) / column.distinct
    is_a_copy = column.has_genes and column.position == 0 and is_made_from(table, column, of_genes)
    if is_grouping and not is_a_copy:
        return None
    fact = f"{label} has another value for nearly every gene."
    is_sparse = column.filled < len(table.body) and not column.is_numeric and not column.has_genes
    if column.role is Role.SET and not column.has_genes:
        return doubts(fact)
    # An enrichment of a few genes has many terms, with one gene each.
    are_terms = of_genes.distinct * 2 <= of_genes.filled and column.content is Content.TEXT
    may_be_meant = are_terms or (is_sparse and column.role is Role.UNKNOWN)
    return yields(fact) if may_be_meant else vetoes(fact)


def _about_joined(reading: Reading) -> Iterator[Evidence]:
    if reading.gene_columns[1:] or reading.has_joined_genes:
        if set_columns.repeated_names(reading):
            yield doubts("Several lines have one name, and would be united.")
        else:
            yield vetoes("Each set has one line, as in the layout rows.")


LAYOUT = Layout("long", set_columns.TAKES, _propose, set_columns.read_by_columns)
