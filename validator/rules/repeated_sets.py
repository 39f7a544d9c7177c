"""A note for the reviewer on sets that the feedstock already has.

Collections that the run has read are all compared. Others are compared if they are on disk or in
the download cache, up to a budget: nothing is downloaded for a note, and nobody waits long for one.
"""

import io
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

import numpy as np
import pyarrow as pa

from validator.core.errors import Failure
from validator.core.finding import Finding
from validator.core.general_rules import LIMIT_EXCEEDED, NOT_CHECKED, finding_of
from validator.core.quoting import count, listing, quote
from validator.core.ragged import Ints
from validator.core.rule import Rule, Topic
from validator.core.tally import Tally
from validator.core.terms import is_remote
from validator.genes.files import Genes
from validator.gmt.reader import GeneSets, read_gmt
from validator.io.cells import Texts
from validator.io.folder import LocalFolder
from validator.io.lines import read_blocks
from validator.manifest.entry import FORBIDDEN
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.collection import CheckedCollection

SETS_ALREADY_PRESENT = Rule(
    "sets-already-present",
    "note",
    Topic.GENES,
    what="Sets of three or more genes have the very genes of sets in another collection that is "
    "[at "
    "hand](settings.md#repeated-sets)",
    remedy="For the reviewer: check that the collection adds something",
)

_FEWEST_GENES = 3
"""Smaller sets are equal by chance."""


@dataclass(frozen=True)
class _Known:
    """Sets of one species, each with its entry and a 64-bit hash of its genes; 0 for a set that is
    too small.
    """

    entries: Ints
    names: Texts
    hashes: Ints


def check_repeated_sets(
    feedstock: Feedstock, manifest: Manifest, read: list[CheckedCollection], judged: set[int]
) -> list[Finding]:
    """Returns a note for each collection in `read` that repeats sets.

    Entries outside `judged` are looked up.
    """
    by_species: dict[str, list[CheckedCollection]] = defaultdict(list)
    for collection in read:
        by_species[collection.entry.species].append(collection)
    notes = []
    for species, collections in by_species.items():
        new = [collection for collection in collections if collection.number in judged]
        if not new:
            continue
        old = [collection for collection in collections if collection.number not in judged]
        seen = judged | {collection.number for collection in old}
        others = [
            n
            for n in range(len(manifest))
            if n not in seen and manifest.text(n, "species") == species
        ]
        genes = collections[0].genes
        weights = _weights(genes)
        known = [
            _hashed(entries, sets, weights)
            for entries, sets in _at_hand(feedstock, manifest, others, genes)
        ]
        known += [
            _hashed(np.full(len(c.gmt.sets), c.number), c.gmt.sets, weights) for c in old + new
        ]
        notes += [
            manifest.about_entry(note, entry) for entry, note in _repeats(known, len(new), manifest)
        ]
    return notes


def _weights(genes: Genes) -> Ints:
    """Returns a number for each gene, by SplitMix64's finaliser.

    A set's hash is the sum of its genes' numbers.
    """
    weights = np.arange(1, len(genes) + 1, dtype=np.uint64) * 0x9E3779B97F4A7C15
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        weights = (weights ^ weights >> shift) * factor
    return weights


def _hashed(entries: Ints, sets: GeneSets, weights: Ints) -> _Known:
    hashes = sets.members.sums(weights)
    hashes[sets.members.sizes < _FEWEST_GENES] = 0
    return _Known(entries, sets.names, hashes)


def _repeats(known: list[_Known], new: int, manifest: Manifest) -> Iterator[tuple[int, Finding]]:
    """Yields a note for each of the last `new` parts that repeats an earlier one."""
    entries, hashes = (
        np.concatenate([k.entries for k in known]),
        np.concatenate([k.hashes for k in known]),
    )
    names = pa.chunked_array([part.names for part in known])
    _, firsts, groups = np.unique(hashes, return_index=True, return_inverse=True)
    originals = firsts[groups]
    ends = np.cumsum([len(part.hashes) for part in known])
    for part, end in zip(known[-new:], ends[-new:], strict=True):
        start = end - len(part.hashes)
        repeats = start + np.flatnonzero((originals[start:end] < start) & (part.hashes != 0))
        if not len(repeats):
            continue
        cases = [
            f"{quote(names[at].as_py())} as {quote(names[originals[at]].as_py())} in "
            f"{quote(manifest.text(entries[originals[at]], 'title'))}"
            for at in repeats[:3]
        ]
        if len(repeats) > len(cases):
            cases.append("more")
        message = (
            f"The feedstock already has the very genes of {len(repeats):,} of "
            f"{count(len(part.hashes), 'set')}: "
            f"{listing(cases)}."
        )
        hint = "For the reviewer: check that the collection adds something."
        yield int(part.entries[0]), SETS_ALREADY_PRESENT.finding(message, hint)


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
