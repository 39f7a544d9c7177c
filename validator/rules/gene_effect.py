"""Tells what other gene files do to the sets of collections whose own files are unchanged."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from validator.core.difference import CollectionDifference, Difference, SetDifference
from validator.genes.succession import Succession
from validator.rules.collection import CheckedCollection


def gene_effect(
    before: Iterable[CheckedCollection], after: Iterable[CheckedCollection]
) -> Difference:
    """Compares the collections that both readings have. Those that lose most genes come first.

    Genes are compared by identity, so one that is only renamed or renumbered is no difference.
    """
    earlier = {(one.entry.species, one.entry.title): one for one in before}
    successions: dict[str, Succession] = {}
    found = []
    for new in after:
        species = new.entry.species
        old = earlier.get((species, new.entry.title))
        if old is None or old.sha256 != new.sha256:
            continue
        if species not in successions:
            successions[species] = Succession(old.genes, new.genes)
        one = _compare(old, new, successions[species])
        if one.sets_added or one.sets_removed or one.sets_changed:
            found.append(one)
    found.sort(
        key=lambda one: (-len(one.sets_removed), -sum(len(s.lost) for s in one.sets_changed))
    )
    return Difference(collections=found)


def _compare(
    old: CheckedCollection, new: CheckedCollection, succession: Succession
) -> CollectionDifference:
    unpaired = _places(old)
    added, changed = [], []
    for (name, nth), at in _places(new).items():
        if (name, nth) not in unpaired:
            added.append((name, nth))
            continue
        before, after = old.gmt.sets.members[unpaired.pop((name, nth))], new.gmt.sets.members[at]
        if np.array_equal(np.sort(succession.one_to_one[before]), after):
            continue
        then, now, successors = before.tolist(), set(after.tolist()), succession.of
        lost = [succession.old.labels[gene] for gene in then if now.isdisjoint(successors(gene))]
        gained = [succession.new.labels[gene] for gene in now.difference(*map(successors, then))]
        if lost or gained:
            changed.append(
                SetDifference(name=name, gained=sorted(gained), lost=sorted(lost), occurrence=nth)
            )
    return CollectionDifference(
        title=new.entry.title,
        species=new.entry.species,
        change="changed",
        causes=["genes"],
        sets_added=[name for name, _ in added],
        sets_removed=[name for name, _ in unpaired],
        sets_changed=changed,
        added_occurrences=_occurrences(added),
        removed_occurrences=_occurrences(unpaired),
    )


def _places(collection: CheckedCollection) -> dict[tuple[str, int], int]:
    """Finds each set by its name, and by which of the sets of that name it is, from 1."""
    seen: Counter[str] = Counter()
    places = {}
    for at, name in enumerate(collection.gmt.sets.names.to_pylist()):
        seen[name] += 1
        places[name, seen[name]] = at
    return places


def _occurrences(sets: Iterable[tuple[str, int]]) -> list[int]:
    numbers = [nth for _, nth in sets]
    return numbers if max(numbers, default=1) > 1 else []
