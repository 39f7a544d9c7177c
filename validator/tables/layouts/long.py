"""The long layout: a line for each gene of a set, and a column that names the set."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from validator.core.quoting import count, listing, quote
from validator.core.ragged import Ints
from validator.core.rule import Rule, Topic
from validator.tables import set_columns
from validator.tables.choices import Choices
from validator.tables.columns import Column, Content
from validator.tables.gene_columns import choices_of_genes, is_made_from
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
    supports,
    vetoes,
    yields,
)
from validator.tables.sheet import EMPTY
from validator.tables.values import is_counting

NAME_LISTS_SETS = Rule(
    "name-lists-sets",
    "warning",
    Topic.CONVERTING,
    what="A name such as `CD4 T, CD8 T` lists other sets. If all of them have rows of their own, "
    "they get its genes",
    remedy="Give each set a row of its own",
)
_MOST_GENE_COLUMNS = 8


def _propose(table: Profile, choices: Choices) -> Iterator[Candidate]:
    named = set_columns.named_columns(table, choices)
    for genes in list(choices_of_genes(table, choices))[:_MOST_GENE_COLUMNS]:
        against = list(set_columns.against_genes(table, choices, genes))
        judged: dict[tuple[int, ...], list[Evidence]]
        if named or against:
            judged = (
                {named or (0,): []} if not set(named) & set(genes) or choices.gene_column else {}
            )
        else:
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
        if not any(piece.effect is Effect.VETOES for piece in judged[column.position]):
            judged[column.position].append(_how_it_groups(table, column, genes))
    groupings = [c for c in columns if all(e.effect is Effect.SUPPORTS for e in judged[c.position])]
    varied = [column for column in groupings if column.distinct > 1]
    plain = [c for c in varied or groupings if set_columns.plainly_names_sets(table, c)]
    for column in groupings:
        label = table.subject(column.position)
        if column.distinct == 1 and (varied or (column.is_numeric and column not in plain)):
            judged[column.position].append(vetoes(f"{label} is the same in every row."))
        elif column in plain:
            judged[column.position].append(
                claims(f"{label} is headed like names, or has no heading.")
            )
        elif _describes_genes(table, column, is_beside_names=bool(plain)):
            judged[column.position].append(yields(f"{label} says something about each gene."))
        elif column.distinct == 1 and column.role is not Role.UNKNOWN:
            judged[column.position].append(vetoes(f"{label} is the same in every row."))
    return judged


def _describes_genes(table: Profile, column: Column, is_beside_names: bool) -> bool:
    """Tells whether a column that happens to group the genes is so hardly meant as their sets."""
    if column.is_numeric or column.id_type == "entrez":
        are_clusters = is_counting(column.sample, column.distinct) and column.role is Role.UNKNOWN
        return bool(table.header) and (is_beside_names or not are_clusters)
    if column.role is Role.ABOUT_A_GENE and any(other.is_measure for other in table.columns):
        return True
    return is_beside_names and column.role in (Role.ABOUT_A_GENE, Role.DIRECTION, Role.NOTE)


def _how_it_groups(table: Profile, column: Column, genes: Sequence[int]) -> Evidence:
    """Tells whether names cover several genes each, as a gene's own full name or ID does not."""
    label, of_genes = table.subject(column.position), table.columns[genes[0]]
    if of_genes.is_joined or len(genes) > 1:
        if column.is_numeric and column.role is not Role.SET and column.distinct == column.filled:
            return vetoes(f"{label} only counts or numbers something.")
        return supports(f"{label} has {count(column.distinct, 'name')}.")
    few_pairs = column.distinct * (1.5 if column.has_genes else 1.05)
    is_grouping = of_genes.distinct > few_pairs and column.filled == len(table.body)
    if not is_grouping:
        names, members = set_columns.names_in(table, column.position), table.values(genes[0])
        both = (names != EMPTY) & (members != EMPTY)
        pairs = np.unique(names[both].astype(np.int64) << 32 | members[both])
        is_grouping = len(pairs) > few_pairs * len(np.unique(names[both])) / column.distinct
    is_a_copy = column.has_genes and column.position == 0 and is_made_from(table, column, of_genes)
    if is_grouping and not is_a_copy:
        return supports(f"{label} puts the genes into {count(column.distinct, 'group')}.")
    fact = f"{label} has another value for nearly every gene."
    is_sparse = column.filled < len(table.body) and not column.is_numeric and not column.has_genes
    if column.role is Role.SET and not column.has_genes:
        return doubts(fact)
    # An enrichment of a few genes has many terms, with one gene each.
    are_terms = of_genes.distinct * 2 <= of_genes.filled and column.content is Content.TEXT
    return (
        yields(fact) if are_terms or (is_sparse and column.role is Role.UNKNOWN) else vetoes(fact)
    )


def _about_joined(reading: Reading) -> Iterator[Evidence]:
    table = reading.table
    if len(reading.gene_columns) > 1 or table.columns[reading.gene_columns[0]].is_joined:
        if set_columns.repeated_names(reading):
            yield doubts("Several lines have one name, and would be united.")
        else:
            yield vetoes("Each set has one line, as in the layout rows.")


def _read(reading: Reading) -> Members:
    split = any(reading.table.columns[at].is_joined for at in reading.gene_columns)
    members = set_columns.read_by_columns(reading, split)
    return members if split else _with_shared_rows(members)


def _with_shared_rows(members: Members) -> Members:
    """Gives the genes of a name such as "CD4 T, CD8 T" to the sets that it lists."""
    place = {name: at for at, name in enumerate(members.names)}
    shared, doubtful = {}, []
    for name in members.names:
        parts = re.split(r"\s*[,;|]\s*", name)
        known = [place[part] for part in parts if part in place and len(parts) > 1]
        if len(known) == len(parts):
            shared[name] = known
        elif known:
            doubtful.append(name)
    findings = []
    if doubtful:
        message = f"Kept {listing(map(quote, sorted(doubtful)), 3)} as one set each."
        hint = "If such a name lists several sets, give each a row of its own."
        findings.append(NAME_LISTS_SETS.finding(message, hint))
    if shared:
        message = (
            f"Read {count(len(shared), 'name')} as a list of other sets, which got its genes: "
            f"{listing(map(quote, sorted(shared)), 3)}."
        )
        findings.append(NAME_LISTS_SETS.finding(message, "If it is one set, rename it."))
        members = _handed_on(members, [shared.get(name) for name in members.names])
    return replace(members, findings=tuple(findings))


def _handed_on(members: Members, heirs: list[list[int] | None]) -> Members:
    """Moves the genes of each set that has heirs to all of those, and drops the set."""
    stays = np.array([found is None for found in heirs])
    places: list[Ints] = [np.flatnonzero(stays[members.owners])]
    owners = [members.owners[places[0]]]
    for owner, own_places in members.by_set():
        for heir in heirs[owner] or []:
            places.append(own_places)
            owners.append(np.full(len(own_places), heir))
    kept = np.flatnonzero(stays).tolist()
    return replace(
        members.take(np.concatenate(places)),
        names=[members.names[at] for at in kept],
        descriptions=[members.descriptions[at] for at in kept],
        owners=(np.cumsum(stays) - 1)[np.concatenate(owners)],
    )


LAYOUT = Layout(
    "long",
    "a line for each gene of a set",
    ("set_column", "gene_column", "description_column", "keep"),
    _propose,
    _read,
)
