"""A note for the reviewer on sets that the feedstock already has."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from validator.core.finding import Finding
from validator.core.quoting import count, listing, quote
from validator.core.ragged import Ints
from validator.core.rule import Rule, Topic
from validator.genes.files import Genes
from validator.gmt.reader import GeneSets
from validator.io.cells import Texts
from validator.manifest.manifest import Manifest
from validator.rules.neighbours import Neighbourhood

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


def check_repeated_sets(near: Neighbourhood, manifest: Manifest) -> list[Finding]:
    """Returns a note for each judged collection that repeats sets."""
    weights = _weights(near.genes)
    known = [_hashed(entries, sets, weights) for entries, sets in near.parts]
    notes = _repeats(known, len(near.judged), manifest)
    return [manifest.about_entry(note, entry) for entry, note in notes]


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
