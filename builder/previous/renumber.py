"""Renumbers a carried collection's genes for other gene files.

It always starts from the genes as they were when the source was last read. So a gene that one
version of the gene files lacks comes back with the next, and small changes never add up to a
wrong gene. For that, the provenance keeps each gene that the database no longer shows as it was.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from pydantic import Field

from builder.previous.gene_lines import CurrentGenes, GeneLine
from validator.core.model import Model
from validator.core.ragged import Ints, Ragged


class ChangedGene(Model):
    """A gene of the source whose line has changed or gone since the source was read."""

    entrez: tuple[str, ...]
    ensembl: tuple[str, ...]
    symbol: tuple[str, ...]
    sets: str = Field(pattern=r"^[0-9]{1,9}( [0-9]{1,9})*$")
    """Its sets, counted from the collection's first. They are one text, to keep the file short."""
    now: list[int]
    """The lines that stand for it in the database. With none, it is lost."""

    @property
    def line(self) -> GeneLine:
        """Its names when the source was read."""
        return GeneLine(self.entrez, self.ensembl, self.symbol)

    @property
    def set_numbers(self) -> Ints:
        """Its sets, as numbers."""
        return np.array(self.sets.split(), np.int32)


class Members(NamedTuple):
    """The genes of a collection's sets, and how they differ from those of its source."""

    by_set: Ragged
    changed: list[ChangedGene]

    def lost(self) -> Counter[GeneLine]:
        """Returns the source's genes that are missing, each with the number of its sets."""
        lost: Counter[GeneLine] = Counter()
        for gene in self.changed:
            if not gene.now:
                lost[gene.line] += len(gene.set_numbers)
        return lost


def renumbered(
    members: Members, old_lines: list[GeneLine], current: CurrentGenes, id_type: str
) -> Members:
    """Returns `members`, which are numbered by `old_lines`, as numbered by the current genes."""
    if old_lines == current.lines:
        return members
    followed = [
        (line, sets, current.successors(line, id_type))
        for line, sets in _as_first_read(members, old_lines)
    ]
    claims = Counter(gene for _, _, now in followed for gene in now)
    changed, owners, genes = [], [np.zeros(0, np.int32)], [np.zeros(0, np.int32)]
    for line, sets, now in followed:
        for gene in now:
            owners.append(sets.astype(np.int32))
            genes.append(np.full(len(sets), gene, np.int32))
        shows_as_it_was = len(now) == 1 and current.lines[now[0]] == line and claims[now[0]] == 1
        if not shows_as_it_was:
            numbers = " ".join(map(str, sets.tolist()))
            changed.append(ChangedGene(**line._asdict(), sets=numbers, now=now))
    by_set = Ragged.from_pairs(np.concatenate(owners), np.concatenate(genes), len(members.by_set))
    return Members(by_set, sorted(changed, key=lambda gene: gene.line))


def _as_first_read(members: Members, lines: list[GeneLine]) -> list[tuple[GeneLine, Ints]]:
    """Returns each gene of the source with its sets, undoing any earlier renumbering."""
    by_gene = members.by_set.transposed(len(lines))
    stand_ins = {gene for changed in members.changed for gene in changed.now}
    unchanged = [gene for gene in np.flatnonzero(by_gene.sizes).tolist() if gene not in stand_ins]
    return [(lines[gene], by_gene[gene]) for gene in unchanged] + [
        (changed.line, changed.set_numbers) for changed in members.changed
    ]
