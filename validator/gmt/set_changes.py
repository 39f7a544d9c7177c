"""Compares two versions of a collection's sets, by the genes that they were mapped to."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np

from validator.core.ragged import Ints
from validator.gmt.reader import GeneSets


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


def compare_sets(old: GeneSets, new: GeneSets) -> SetChanges:
    """Pairs sets by name, and compares them. Both must be mapped with the same gene files.

    Where a name is used twice, equal sets are paired first.
    """
    before, after = _Version(old), _Version(new)
    unchanged = _pair_off(before, after, _Version.contents)
    changed = [
        ChangedSet(
            after.names[now],
            gained=np.setdiff1d(new.members[now], old.members[then], assume_unique=True),
            lost=np.setdiff1d(old.members[then], new.members[now], assume_unique=True),
            has_new_description=before.descriptions[then] != after.descriptions[now],
        )
        for then, now in _pair_off(before, after, _Version.name)
    ]
    lost = sum(len(one.lost) for one in changed) + old.members.sizes[sorted(before.unpaired)].sum()
    share = float(lost) / max(len(old.members.values), 1)
    return SetChanges(
        after.unpaired_names(), before.unpaired_names(), changed, len(unchanged), share
    )


class _Version:
    """One version's sets, and which of them have no partner yet."""

    def __init__(self, sets: GeneSets) -> None:
        self.names: list[str] = sets.names.to_pylist()
        self.descriptions: list[str] = sets.descriptions.to_pylist()
        self.members = sets.members
        self.unpaired = set(range(len(sets)))

    def name(self, at: int) -> Hashable:
        return self.names[at]

    def contents(self, at: int) -> Hashable:
        return self.names[at], self.descriptions[at], self.members[at].astype(np.int32).tobytes()

    def unpaired_names(self) -> list[str]:
        return [self.names[at] for at in sorted(self.unpaired)]


def _pair_off(
    before: _Version, after: _Version, key: Callable[[_Version, int], Hashable]
) -> list[tuple[int, int]]:
    waiting: dict[Hashable, deque[int]] = defaultdict(deque)
    for then in sorted(before.unpaired):
        waiting[key(before, then)].append(then)
    pairs = []
    for now in sorted(after.unpaired):
        if partners := waiting.get(key(after, now)):
            then = partners.popleft()
            before.unpaired.remove(then)
            after.unpaired.remove(now)
            pairs.append((then, now))
    return pairs
