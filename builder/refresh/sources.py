"""Lists what a feedstock can refresh: its gene files, its imports, and its other collections."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from builder.authoring.lookup import find_entry
from builder.authoring.origins import imported_together
from validator.core.quoting import count, quote
from validator.core.terms import is_remote
from validator.genes import organisms
from validator.manifest.feedstock import Feedstock
from validator.manifest.handles import handle_of
from validator.manifest.manifest import Manifest

GENES = "genes"


@dataclass(frozen=True)
class Source:
    """What is fetched together, and gets one pull request."""

    key: str
    """Its name in a branch and in a title, where nothing in it means anything to git or GitHub."""
    species: str
    titles: tuple[str, ...] = ()
    """Of the collections that come from it. Gene files have none."""

    def __str__(self) -> str:
        if not self.titles:
            return f"The gene files of {organisms.label(self.species)}"
        others = len(self.titles) - 1
        return quote(self.titles[0]) + f" and {count(others, 'other collection')}" * bool(others)

    def entries(self, manifest: Manifest) -> list[int]:
        """Returns the numbers that its collections now have."""
        return [
            entry
            for entry in range(len(manifest))
            if manifest.text(entry, "species") == self.species
            and manifest.text(entry, "title") in self.titles
        ]


def sources_of(feedstock: Feedstock, manifest: Manifest, names: Sequence[str] = ()) -> list[Source]:
    """Returns the sources with these names, or all. Gene files come first, as sets need them."""
    sources = []
    if GENES in names or not (names or is_remote(feedstock.library.path_or_url)):
        sources += [Source(f"{GENES}-{taxid}", taxid) for taxid in feedstock.species(manifest)]
    named = [entry for name in names if name != GENES for entry in _entries_named(manifest, name)]
    done: set[int] = set()
    for entry in named if names else range(len(manifest)):
        if entry not in done:
            together = imported_together(manifest, entry)
            done.update(together)
            sources.append(_source_of(manifest, together))
    return sources


def _entries_named(manifest: Manifest, name: str) -> list[int]:
    """A name that several species have, as "go" does, stands for them all."""
    found = [
        entry
        for entry in range(len(manifest))
        if name and name in (handle_of(manifest, entry), manifest.text(entry, "title"))
    ]
    return found or [find_entry(manifest, name, None)]


def _source_of(manifest: Manifest, entries: list[int]) -> Source:
    titles = tuple(manifest.text(entry, "title") for entry in entries)
    species, handle = manifest.text(entries[0], "species"), handle_of(manifest, entries[0])
    words = re.sub("[^a-z0-9]+", "-", f"{handle[:50]} {species}".lower()).strip("-")
    # Handles need not be unique, but titles are.
    mark = hashlib.sha256(f"{species} {titles[0]}".encode(errors="replace")).hexdigest()[:4]
    return Source(f"{words}-{mark}", species, titles)
