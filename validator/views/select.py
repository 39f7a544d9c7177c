"""Applies a view's filters to one collection."""

from dataclasses import dataclass

import numpy as np

from validator.core.ragged import Ints, Mask, Ragged, offsets_of
from validator.gmt.reader import GeneSets
from validator.views.graph import View


@dataclass(frozen=True)
class Selection:
    """What a view takes from one collection."""

    sets: Mask
    memberships: Mask | None = None
    """Which genes of each set are kept, and none of a set that is not.

    None if the kept sets are whole.
    """

    def kept(self, members: Ragged) -> Mask:
        """Returns whether each membership is kept."""
        return np.repeat(self.sets, members.sizes) if self.memberships is None else self.memberships

    def totals(self, members: Ragged) -> tuple[int, int]:
        """Counts the sets and the memberships that are kept."""
        size = (
            members.sizes[self.sets].sum() if self.memberships is None else self.memberships.sum()
        )
        return int(self.sets.sum()), int(size)


def select(
    views: list[View], name: str, members: Ragged, universes: dict[View, Mask]
) -> dict[View, Selection]:
    """Returns what each view that reaches the collection `name` takes from it.

    `views` has children first.
    """
    selections: dict[View, Selection] = {}
    for view in views:
        parts = [selections[child] for child in dict.fromkeys(view.views) if child in selections]
        if name in view.collection_names:
            parts = [Selection(np.ones(len(members), np.bool_))]
        if parts:
            selections[view] = _filtered(
                _united(parts, members), view, members, universes.get(view)
            )
    return selections


def _united(parts: list[Selection], members: Ragged) -> Selection:
    if len(parts) == 1:
        return parts[0]
    sets = np.logical_or.reduce([part.sets for part in parts])
    if all(part.memberships is None for part in parts):
        return Selection(sets)
    return Selection(sets, np.logical_or.reduce([part.kept(members) for part in parts]))


def _filtered(
    selection: Selection, view: View, members: Ragged, universe: Mask | None
) -> Selection:
    numbers, sets = view.alias.numbers, selection.sets.copy()
    sets[: numbers.get("FIRST_OID", 1) - 1] = False
    sets[numbers.get("LAST_OID", len(sets)) :] = False
    if view.positions is not None:
        sets[len(view.positions) :] = False
        sets[: len(view.positions)] &= view.positions[: len(sets)]
    if universe is None and selection.memberships is None:
        return Selection(sets)
    if universe is None and np.array_equal(sets, selection.sets):
        return selection
    kept = selection.kept(members) & np.repeat(sets, members.sizes)
    if universe is not None:
        kept &= universe[members.values]
        sets = _kept_sizes(kept, members) > 0
    return Selection(sets, kept)


def _kept_sizes(kept: Mask, members: Ragged) -> Ints:
    return np.diff(offsets_of(kept)[members.offsets])


def apply(selection: Selection, sets: GeneSets) -> GeneSets:
    """Returns the selected sets, with only their selected genes."""
    kept, rows = selection.kept(sets.members), np.flatnonzero(selection.sets)
    sizes = _kept_sizes(kept, sets.members)[rows]
    members = Ragged(offsets_of(sizes), sets.members.values[kept])
    return GeneSets(sets.names.take(rows), sets.descriptions.take(rows), members)
