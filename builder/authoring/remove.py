"""Removes a collection's entry, and its file if nothing else needs that."""

from dataclasses import dataclass

from builder.authoring.checking import sound_manifest
from builder.authoring.lookup import find_entry
from builder.authoring.ownership import discard
from validator.manifest.editor import Editor
from validator.manifest.feedstock import Feedstock


@dataclass(frozen=True)
class RemovedEntry:
    """An entry that is no longer in the manifest."""

    title: str
    files: list[str]
    """What the user has to commit."""


def remove_entry(feedstock: Feedstock, name: str, species: str | None) -> RemovedEntry:
    """Removes the collection with this handle or title."""
    old = sound_manifest(feedstock, "removed")
    entry = find_entry(old, name, species)
    editor = Editor(feedstock.settings.limits)
    new = editor.remove(old, entry)
    files = editor.save(old, new)
    files += discard(feedstock.manifest_path.parent, new, old.text(entry, "url"))
    return RemovedEntry(old.text(entry, "title"), files)
