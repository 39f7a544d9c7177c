"""Reads a manifest, and ties findings to its entries."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from validator.core.finding import Finding
from validator.core.general_rules import over_limit
from validator.core.location import Location
from validator.core.rule import Rule, RuleError, Topic
from validator.core.settings import Limits
from validator.core.terms import TAXID, is_remote
from validator.io.document import decode_document, read_start
from validator.io.folder import Folder, LocalFolder
from validator.manifest.ancestor import merge_ancestor
from validator.manifest.conflicts import conflicted_document
from validator.manifest.document import Document
from validator.manifest.fixes import with_edits
from validator.manifest.mistaken import mistaken_for_manifest
from validator.manifest.parser import parse

MANIFEST_UNREADABLE = Rule(
    "manifest-unreadable",
    "error",
    Topic.MANIFEST,
    what="The file cannot be opened",
    remedy="Check its path and permissions",
)
MANIFEST_ENCODING = Rule(
    "manifest-encoding",
    "error",
    Topic.MANIFEST,
    what="It is neither UTF-8 nor UTF-16",
    remedy="Save it as UTF-8",
)


@dataclass(frozen=True)
class Manifest:
    """A manifest as it was read, with the folder that it lies in."""

    path: str
    """As findings spell it."""
    data: bytes
    folder: Folder
    document: Document

    @classmethod
    def from_bytes(
        cls,
        path: str,
        data: bytes,
        folder: Folder,
        limits: Limits,
        read_ancestor: Callable[[], str | None] = lambda: None,
    ) -> "Manifest":
        """Parses a manifest. `read_ancestor` is asked only if it holds a merge conflict."""
        try:
            if len(data) > limits.manifest_bytes:
                raise over_limit(
                    "The manifest is too large", "manifest_bytes", limits.manifest_bytes
                )
            text = decode_document(data, MANIFEST_ENCODING)
            document = conflicted_document(text, limits, read_ancestor) or parse(text, limits)
        except RuleError as error:
            document = Document("", findings=[error.finding])
        if (document.findings or _lacks_urls(document)) and (
            mistake := mistaken_for_manifest(path, data)
        ):
            document = Document("", findings=[mistake])
        return cls(path, data, folder, document)

    @classmethod
    def unread(cls, path: str, folder: Folder, error: RuleError) -> "Manifest":
        """Returns a manifest with no entries, and the finding on why it could not be read."""
        return cls(path, b"", folder, Document("", findings=[error.finding]))

    @classmethod
    def from_path(cls, path: Path, limits: Limits) -> "Manifest":
        """Reads and parses a manifest on disk."""
        folder = LocalFolder(path.parent)
        try:
            data = read_start(path, limits.manifest_bytes, MANIFEST_UNREADABLE)
        except RuleError as error:
            return cls.unread(path.as_posix(), folder, error)
        return cls.from_bytes(path.as_posix(), data, folder, limits, lambda: merge_ancestor(path))

    @property
    def files(self) -> dict[str, bytes]:
        """The bytes of each file that holds entries, by its path as findings spell it."""
        return {self.path: self.data}

    def __len__(self) -> int:
        return len(self.document.items)

    def text(self, entry: int, field: str) -> str:
        """Returns a field of an entry that may be faulty; '' unless it is text."""
        data = self.document.items[entry].value
        value = data.get(field) if isinstance(data, dict) else None
        return value.encode(errors="replace").decode() if isinstance(value, str) else ""

    def species(self) -> list[str]:
        """Returns the well-formed taxids, in ascending order."""
        stated = {self.text(entry, "species") for entry in range(len(self))}
        return sorted(filter(TAXID.fullmatch, stated), key=int)

    def location(self, entry: int, field: str) -> Location:
        """Returns where a field's value is, or where the entry is if it lacks the field."""
        item = self.document.items[entry]
        span = item.values.get(field)
        return self.document.location(span.start if span else item.start)

    def source_name(self, entry: int) -> str:
        """Returns the entry's GMT file, as findings spell it."""
        url = self.text(entry, "url")
        return url if is_remote(url) else Path(os.path.dirname(self.path), url).as_posix()

    def about_entry(self, finding: Finding, entry: int, file: str | None = None) -> Finding:
        """Ties a finding to an entry, and gives its fix the edits.

        One with a line of its own lies in `file`, if that is given. Others lie in the manifest.
        """
        path = file if file and finding.line is not None else self.path
        placed = finding.in_file(path, self.location(entry, finding.field or "url"))
        if path == self.path:
            placed = with_edits(placed, self.document, self.document.items[entry])
        else:
            placed = placed.with_fix(None)
        return placed.model_copy(
            update={"entry": entry, "entry_line": self.location(entry, "url").line}
        )


def _lacks_urls(document: Document) -> bool:
    return not any("url" in item.keys for item in document.items)
