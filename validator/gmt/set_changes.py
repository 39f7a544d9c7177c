"""Compares two versions of a collection's sets, by the genes that they were mapped to."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from validator.core.ragged import Ints

if TYPE_CHECKING:
    from validator.gmt.reader import GeneSets

SetContents = tuple[str, str, Hashable]
"""A set's name, its description, and a value that is equal for equal genes."""


@dataclass(frozen=True)
class ChangedSet:
    """A set that is in both versions, with other genes or another description."""

    name: str
    gained: Ints
    """The numbers of the genes that only the new version has."""
    lost: Ints
    has_new_description: bool


@dataclass(frozen=True)
class SetChanges:
    """How the sets differ, each list in the order of its file."""

    added: list[str]
    removed: list[str]
    changed: list[ChangedSet]
    unchanged: int
    lost_share: float
    """Of the old version's memberships."""

    @property
    def has_any(self) -> bool:
        """Whether any set differs."""
        return bool(self.added or self.removed or self.changed)


class Pairing(NamedTuple):
    """The positions of the sets that are not the same in both versions."""

    added: list[int]
    removed: list[int]
    changed: list[tuple[int, int]]
    """Each set's old and new position."""


def compare_sets(old: "GeneSets", new: "GeneSets") -> SetChanges:
    """Pairs sets by name, and compares them. Both must be mapped with the same gene files."""
    before, after = _contents(old), _contents(new)
    pairing = pair_sets(before, after)
    changed = [
        ChangedSet(
            after[now][0],
            gained=np.setdiff1d(new.members[now], old.members[then], assume_unique=True),
            lost=np.setdiff1d(old.members[then], new.members[now], assume_unique=True),
            has_new_description=before[then][1] != after[now][1],
        )
        for then, now in pairing.changed
    ]
    lost = sum(len(one.lost) for one in changed) + old.members.sizes[pairing.removed].sum()
    share = float(lost) / max(len(old.members.values), 1)
    added = [after[at][0] for at in pairing.added]
    removed = [before[at][0] for at in pairing.removed]
    return SetChanges(added, removed, changed, len(after) - len(added) - len(changed), share)


def pair_sets(old: Sequence[SetContents], new: Sequence[SetContents]) -> Pairing:
    """Pairs sets by name. Of sets that share one, equal ones pair first, and the rest in order."""
    _, removed, added = pair_off(enumerate(old), enumerate(new))
    changed, removed, added = pair_off(
        ((at, old[at][0]) for at in removed), ((at, new[at][0]) for at in added)
    )
    return Pairing(added, removed, changed)


def pair_off(
    old: Iterable[tuple[int, Hashable]], new: Iterable[tuple[int, Hashable]]
) -> tuple[list[tuple[int, int]], list[int], list[int]]:
    """Pairs positions that have equal keys, in order. Also returns the old and new ones left."""
    waiting: dict[Hashable, list[int]] = {}
    for then, key in reversed(list(old)):
        waiting.setdefault(key, []).append(then)
    pairs, unpaired = [], []
    for now, key in new:
        if partners := waiting.get(key):
            pairs.append((partners.pop(), now))
        else:
            unpaired.append(now)
    return pairs, sorted(chain.from_iterable(waiting.values())), unpaired


def _contents(sets: "GeneSets") -> list[SetContents]:
    genes = (sets.members[at].astype(np.int32).tobytes() for at in range(len(sets)))
    return list(zip(sets.names.to_pylist(), sets.descriptions.to_pylist(), genes, strict=True))
