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

    def marker(self) -> str:
        """Returns the hidden comment. The details are left out if they are too long."""
        details = base64.b64encode(
            zlib.compress(json.dumps([self.collections, self.sources]).encode())
        ).decode()
        details = details if len(details) <= _MOST_DETAIL_CHARACTERS else ""
        return (
            f"<!-- gesel-feedstock release 1 fingerprint={self.fingerprint} "
            f"upload={self.upload} details={details} -->"
        )

    @classmethod
    def in_notes(cls, notes: str | None) -> "Record | None":
        """Reads the record in a release's notes, even if a maintainer has written above it."""
        found = _MARKER.search(notes or "")
        if not found:
            return None
        try:
            collections, sources = json.loads(zlib.decompress(base64.b64decode(found[3])))
            return cls(
                found[1],
                found[2],
                {key: dict(titles) for key, titles in collections.items()},
                dict(sources),
            )
        except (ValueError, TypeError, AttributeError, zlib.error):
            return cls(found[1], found[2])
