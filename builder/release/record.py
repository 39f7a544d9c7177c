"""Keeps facts about a release in a hidden comment at the start of its notes."""

import base64
import hashlib
import json
import re
import zlib
from dataclasses import dataclass, field

_MARKER = re.compile(
    r"<!-- gesel-feedstock release 1 fingerprint=(\w{64}) upload=(\w{64}) details=(\S*) -->"
)
# These two may be absent, so they must start a line: a title or a reason could imitate them.
_ENTRIES_MARKER = re.compile(r"(?m)^<!-- gesel-feedstock linked entries=(\w{12}) -->")
_UNDONE_MARKER = re.compile(r"(?m)^<!-- gesel-feedstock undone withdrawals=([\w,]+) -->")
_MOST_UNDONE = 200
_MOST_DETAIL_CHARACTERS = 80_000


def short_hash(text: str) -> str:
    """Returns the first 12 digits of a text's SHA-256."""
    return hashlib.sha256(text.encode()).hexdigest()[:12]


@dataclass(frozen=True)
class Record:
    """What later runs need to know of a release without downloading it."""

    fingerprint: str
    """A hash of the database's contents. The provenance is left out."""
    upload: str
    """A hash of every file's very bytes. A draft is taken up again only if this is the same."""
    collections: dict[str, dict[str, str]] | None = None
    """A hash of each collection, by species and title. None where they were too many to keep."""
    sources: dict[str, str] = field(default_factory=dict)
    """The start of each remote file's SHA-256, by the short hash of its link."""
    linked_entries: str | None = None
    """A short hash of the entries that have a link. The first releases do not record it."""
    undone_withdrawals: tuple[str, ...] = ()
    """The start of the SHA-256 of each withdrawal whose collection is back in this release."""

    def stands_for(self, new: "Record") -> bool:
        """Tells whether this release makes one with the record `new` needless.

        The same sets under another link or pin still need a release, as an entry is carried over
        only from a release that holds it as it is.
        """
        if self.fingerprint != new.fingerprint:
            return False
        if self.linked_entries and new.linked_entries:
            return self.linked_entries == new.linked_entries
        has_details = self.collections is not None
        return not has_details or self.sources.keys() == new.sources.keys()

    def marker(self) -> str:
        """Returns the hidden comments. The details are left out if they are too long."""
        details = base64.b64encode(
            zlib.compress(json.dumps([self.collections, self.sources]).encode())
        ).decode()
        details = details if len(details) <= _MOST_DETAIL_CHARACTERS else ""
        marker = (
            f"<!-- gesel-feedstock release 1 fingerprint={self.fingerprint} "
            f"upload={self.upload} details={details} -->"
        )
        if self.linked_entries:
            marker += f"\n<!-- gesel-feedstock linked entries={self.linked_entries} -->"
        if undone := ",".join(self.undone_withdrawals[:_MOST_UNDONE]):
            marker += f"\n<!-- gesel-feedstock undone withdrawals={undone} -->"
        return marker

    @classmethod
    def in_notes(cls, notes: str | None) -> "Record | None":
        """Reads the record in a release's notes, even if a maintainer has written above it."""
        found = _MARKER.search(notes or "")
        if not found:
            return None
        entries = _ENTRIES_MARKER.search(notes or "")
        linked_entries = entries[1] if entries else None
        undone = _UNDONE_MARKER.search(notes or "")
        try:
            collections, sources = json.loads(zlib.decompress(base64.b64decode(found[3])))
            return cls(
                found[1],
                found[2],
                {key: dict(titles) for key, titles in collections.items()},
                dict(sources),
                linked_entries,
                tuple(undone[1].split(",")) if undone else (),
            )
        except (ValueError, TypeError, AttributeError, zlib.error):
            return cls(found[1], found[2], linked_entries=linked_entries)
