"""Gathers what a maintainer needs to decide on a new or changed collection."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from validator.core.finding import Finding
from validator.core.quoting import shortened
from validator.core.report import ClosestSet, Review, ShownSet
from validator.core.review_rules import (
    GIANT_SET,
    MOSTLY_ONE_GENE_SETS,
    SETS_NAMED_BY_NUMBERS,
    SETS_NAMED_LIKE_HEADINGS,
)
from validator.gmt.reader import GeneSets, ParsedGmt
from validator.manifest.manifest import Manifest
from validator.rules.collection import CheckedCollection
from validator.rules.neighbours import Neighbourhood
from validator.tables import odd_sets

_SHOWN_SETS, _SHOWN_GENES, _LONGEST_NAME = 3, 8, 100


def odd_set_notes(collection: CheckedCollection) -> Iterator[Finding]:
    """Yields a note on each way in which the sets are like those of a misread table."""
    sets = collection.gmt.sets
    names, sizes = sets.names.to_pylist(), sets.members.sizes
    found = {
        GIANT_SET: odd_sets.giant_sets(names, sizes, len(collection.genes)),
        MOSTLY_ONE_GENE_SETS: odd_sets.one_gene_sets(sizes),
        SETS_NAMED_BY_NUMBERS: odd_sets.names_that_are_numbers(names),
        SETS_NAMED_LIKE_HEADINGS: odd_sets.names_like_headings(names),
    }
    for rule, message in found.items():
        if message:
            yield rule.finding(message, f"{rule.remedy}.")


def reviews_of(near: Neighbourhood, manifest: Manifest) -> Iterator[Review]:
    """Yields the review of each judged collection of one species."""
    entries = np.concatenate([numbers for numbers, _ in near.parts])
    everything = GeneSets.join([sets for _, sets in near.parts])
    for collection in near.judged:
        entry, sets = collection.entry, collection.gmt.sets
        # The largest set is the likeliest to be wrong.
        chosen = {*range(min(len(sets), _SHOWN_SETS - 1)), int(sets.members.sizes.argmax())}
        chosen.add(min(len(sets), _SHOWN_SETS) - 1 if len(chosen) < _SHOWN_SETS else 0)
        is_another = entries != collection.number
        shown = []
        for at in sorted(chosen):
            is_member = np.zeros(len(near.genes), np.int64)
            is_member[sets.members[at]] = 1
            shared = everything.members.sums(is_member) * is_another
            best = int(
                (shared / (everything.members.sizes + is_member.sum() - shared + 1)).argmax()
            )
            closest = ClosestSet(
                name=_name(everything, best),
                description=shortened(everything.descriptions[best].as_py(), _LONGEST_NAME),
                collection=shortened(manifest.text(int(entries[best]), "title"), _LONGEST_NAME),
                size=len(everything.members[best]),
                shared=int(shared[best]),
            )
            shown.append(
                ShownSet(
                    name=_name(sets, at),
                    size=len(sets.members[at]),
                    first_genes=_first_genes(collection, at),
                    closest=closest if closest.shared else None,
                )
            )
        yield Review(
            entry=collection.number,
            description=entry.description,
            maintainer=entry.maintainer,
            source=entry.source,
            license=entry.license,
            sets=shown,
            conversion=entry.conversion,
        )


def _name(sets: GeneSets, at: int) -> str:
    return shortened(sets.names[at].as_py(), _LONGEST_NAME)


def _first_genes(collection: CheckedCollection, at: int) -> list[str]:
    """Returns symbols, in the file's order if the set's line is among its first."""
    gmt, genes = collection.gmt, collection.genes
    members = gmt.sets.members[at]
    cells = _gene_cells(gmt, at)[: 2 * _SHOWN_GENES] if isinstance(gmt, ParsedGmt) else []
    codes = genes.index(collection.entry.id).names.find(pa.array(cells, pa.string()))
    first = dict.fromkeys(
        [*codes[np.isin(codes, members)].tolist(), *members[:_SHOWN_GENES].tolist()]
    )
    column = genes.columns.get("symbol") or genes.columns[collection.entry.id]
    fallback = genes.index(collection.entry.id)
    return [
        next(iter(column.names_of(gene)), None) or fallback.label(gene)
        for gene in list(first)[:_SHOWN_GENES]
    ]


def _gene_cells(gmt: ParsedGmt, at: int) -> list[str]:
    line = gmt.head.split(b"\n")[gmt.lines[at] - 1 : gmt.lines[at]]
    return b"".join(line).decode().split("\t")[2 if gmt.described else 1 :]
