"""Gathers the sets that a new collection can be compared with.

Collections that the run has read all count. Others do if they are on disk or in the download
cache, up to a budget: nothing is downloaded for a comparison, and nobody waits long for one.
"""

import io
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

import numpy as np

from validator.core.errors import Failure
from validator.core.general_rules import LIMIT_EXCEEDED, NOT_CHECKED, finding_of
from validator.core.ragged import Ints
from validator.core.tally import Tally
from validator.core.terms import is_remote
from validator.genes.files import Genes
from validator.gmt.reader import GeneSets, read_gmt
from validator.io.folder import LocalFolder
from validator.io.lines import read_blocks
from validator.manifest.entry import FORBIDDEN
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.collection import CheckedCollection


@dataclass(frozen=True)
class Neighbourhood:
    """One species' judged collections, and all of its sets that are at hand."""

    genes: Genes
    judged: list[CheckedCollection]
    parts: list[tuple[Ints, GeneSets]]
    """Sets, with the entry of each. Those of the judged collections come last, in their order."""


def neighbourhoods(
    feedstock: Feedstock, manifest: Manifest, read: list[CheckedCollection], judged: set[int]
) -> Iterator[Neighbourhood]:
    """Yields one for each species that has a judged collection among those that were `read`."""
    by_species: dict[str, list[CheckedCollection]] = defaultdict(list)
    for collection in read:
        by_species[collection.entry.species].append(collection)
    for species, collections in by_species.items():
        new = [collection for collection in collections if collection.number in judged]
        if not new:
            continue
        old = [collection for collection in collections if collection.number not in judged]
        seen = judged | {collection.number for collection in old}
        unread = [n for n in range(len(manifest)) if n not in seen]
        others = [n for n in unread if manifest.text(n, "species") == species]
        parts = list(_at_hand(feedstock, manifest, others, new[0].genes))
        parts += [(np.full(len(c.gmt.sets), c.number), c.gmt.sets) for c in old + new]
        yield Neighbourhood(new[0].genes, new, parts)


def _at_hand(
    feedstock: Feedstock, manifest: Manifest, entries: list[int], genes: Genes
) -> Iterator[tuple[Ints, GeneSets]]:
    """Yields the sets that are on disk or in the cache, with the entry of each.

    Files of one kind are read as one text, since each reading has a fixed cost.
    """
    limits = feedstock.settings.limits
    texts: dict[tuple[str, bool], dict[int, bytes]] = defaultdict(dict)
    room, files = limits.overlap_bytes, 0
    for entry in reversed(entries):
        if room <= 0 or files == limits.overlap_files:
            break
        fields = manifest.fields(entry)
        if manifest.text(entry, "id") not in genes.columns:
            continue
        try:
            with _open(feedstock, manifest.text(entry, "url")) as file:
                small = limits.model_copy(update={"unpacked_bytes": room})
                # The encoding bears only on names, so a wrong guess at it does no harm here.
                text = b"".join(block.data for block in read_blocks(file, small, guessed=Tally()))
        except Failure as failure:
            if finding_of(failure).breaks(LIMIT_EXCEEDED):
                files += 1
            continue
        texts[fields["id"], fields.get("has_descriptions") is not False][entry] = text
        room, files = room - len(text), files + 1

    for (id_type, described), parts in texts.items():
        try:
            gmt = read_gmt(
                io.BytesIO(b"".join(parts.values())), genes.index(id_type), limits, None, described
            )
        except Failure:
            continue
        last_lines = np.cumsum([text.count(b"\n") for text in parts.values()])
        yield np.array(list(parts))[np.searchsorted(last_lines, gmt.lines)], gmt.sets


def _open(feedstock: Feedstock, url: str) -> IO[bytes]:
    if not is_remote(url) and not FORBIDDEN.search(url):
        # Not the manifest's own folder: for the bot, each file of that costs a request.
        return LocalFolder(feedstock.manifest_path.parent).open(url, suggest=False)
    # Imported here, to spare a feedstock of local files the time.
    from validator.io.cache import Cache

    if not feedstock.network.no_cache and (
        cached := Cache().open(url, feedstock.settings.limits.overlap_bytes)
    ):
        return cached[1]
    raise NOT_CHECKED.error("The file is not at hand.", "")
