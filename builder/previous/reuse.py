"""Spares the download of a pinned link whose sets the previous release is certain to hold."""

from collections.abc import Iterator
from typing import Any

from builder.database.provenance import code_and_settings, entry_fields
from builder.previous.carry import Carrier
from builder.previous.locate import locate
from builder.previous.release import CollectionRecord, PreviousRelease
from validator.core.errors import Failure
from validator.core.finding import Finding
from validator.core.quoting import count
from validator.core.rule import Rule, Topic
from validator.core.terms import is_remote
from validator.genes.files import Genes
from validator.gmt.reader import MappedSets
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.collection import Inspect, InspectedFile

REUSED = Rule(
    "reused",
    "note",
    Topic.GETTING,
    what="With `build --previous`: unchanged, pinned collections were "
    "[taken from that release](releases.md#unchanged-collections)",
    remedy="None. `--no-cache` downloads them",
)
NOT_REUSED = Rule(
    "not-reused",
    "note",
    Topic.GETTING,
    what="With `build --previous`: that release cannot be read, so it spared no more downloads",
    remedy="Follow the hint",
)


class ReleasedSets:
    """Supplies the sets of a build that has a previous release.

    They come from that release if they cannot have changed, and else from the entry's file. If its
    link then fails, they are carried over.
    """

    def __init__(self, path_or_url: str, feedstock: Feedstock, manifest: Manifest) -> None:
        self._previous = PreviousRelease(locate(path_or_url))
        self._carrier = Carrier(self._previous, manifest)
        self._library = feedstock.library
        self._how = code_and_settings(feedstock)
        self._reused: dict[Entry, dict[str, Any]] = {}
        self._failure: Failure | None = None
        network = feedstock.network
        out_of_reach = network.offline and is_remote(path_or_url)
        self._may_reuse = not (network.no_cache or out_of_reach or self._library.out_of_reach)

    @property
    def records(self) -> dict[Entry, dict[str, Any]]:
        """What the provenance says of each collection that came from the release."""
        return self._reused | self._carrier.records

    def supply(self, entry: Entry, inspect: Inspect) -> InspectedFile:
        """Returns the entry's sets, with no request for its file if that is needless."""
        return self._reuse(entry) or self._carrier.supply(entry, inspect)

    def notes(self) -> Iterator[Finding]:
        """Yields what the report should say about the downloads that were spared."""
        if self._reused:
            yield REUSED.finding(
                f"The previous release gave {count(len(self._reused), 'unchanged collection')}. "
                "Those links were not tried, and warnings about their files are not repeated.",
                "To download and check them again, give --no-cache.",
            )
        if self._failure:
            message = f"Downloads could not be spared. {self._failure.message}"
            yield NOT_REUSED.finding(message, self._failure.hint)

    def _reuse(self, entry: Entry) -> InspectedFile | None:
        if not (self._may_reuse and entry.sha256 and is_remote(entry.url)):
            return None
        try:
            genes = self._library.genes(entry.species)
        except Failure:
            # Inspecting the file reports this.
            return None
        with self._previous.lock:
            # Waiting for a failed server again, for each entry, would outlast the job.
            if genes is None or self._failure:
                return None
            try:
                return self._released_file(entry, genes)
            except Failure as failure:
                self._failure = failure
                return None

    def _released_file(self, entry: Entry, genes: Genes) -> InspectedFile | None:
        """Returns the released sets, or None if reading the file might give others."""
        if not self._previous.was_built_with(entry.species, genes.checksums, self._how):
            return None
        record = self._previous.record(entry.species, entry.title)
        if record is None or not _was_read_for(record, entry):
            return None
        released = self._previous.collection(entry.species, entry.title)
        assert released is not None
        gmt = MappedSets(released.sets, record.identifiers, record.matched)
        gmt.unmatched.update(record.dropped.commonest)
        self._reused[entry] = released.whole_record
        return InspectedFile([], genes, gmt, record.sha256)


def _was_read_for(record: CollectionRecord, entry: Entry) -> bool:
    """Tells whether the released sets were read from the pinned file of this very entry.

    Those that were carried over may stem from other gene files or code than their release's.
    """
    fields = entry_fields(entry)
    return record.carried is None and record.fields == fields and record.sha256 == fields["sha256"]
