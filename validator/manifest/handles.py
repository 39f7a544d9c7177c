"""Tells the short names by which views and commands refer to collections."""

from validator.manifest.entry import stem
from validator.manifest.manifest import Manifest

Handles = dict[str, list[int]]


def handle_of(manifest: Manifest, entry: int) -> str:
    """Returns an entry's "name", or else the stem of its file."""
    return manifest.text(entry, "name") or stem(manifest.text(entry, "url"))


def handles_of(manifest: Manifest, species: str) -> Handles:
    """Returns a species' entries by handle. An entry's own "name" beats another's default."""
    named: Handles = {}
    unnamed: Handles = {}
    for entry in range(len(manifest)):
        if manifest.text(entry, "species") == species:
            handles = named if manifest.text(entry, "name") else unnamed
            handles.setdefault(handle_of(manifest, entry), []).append(entry)
    return unnamed | named
