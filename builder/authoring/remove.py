"""Removes a collection's entry, and its file if nothing else needs that."""

from dataclasses import dataclass

from builder.authoring.draft import drafting
from builder.authoring.lookup import find_entry
from validator.manifest.feedstock import Feedstock


@dataclass(frozen=True)
class RemovedEntry:
    """An entry that is no longer in the manifest."""

    title: str
    files: list[str]
    """What the user has to commit."""


def remove_entry(feedstock: Feedstock, name: str, species: str | None) -> RemovedEntry:
    """Removes the collection with this handle or title."""
    with drafting(feedstock, "removed") as draft:
        number = find_entry(draft.old, name, species)
        draft.remove(number)
        return RemovedEntry(draft.old.text(number, "title"), draft.write())
