"""A manifest with the folder that it lies in."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from validator.core.errors import Failure, Location, Problem, over_limit
from validator.core.report import Finding, as_finding
from validator.core.settings import Limits
from validator.io.document import decode_document, read_start
from validator.io.folder import Folder, LocalFolder
from validator.manifest.entry import TAXID, is_remote
from validator.manifest.parser import Document, parse

_GMT_START = re.compile(rb"\x1f\x8b|[^\s\[{/#][^\n\[{]{0,500}?\t[^\n\t]*\t")


@dataclass(frozen=True)
class Manifest:
    path: str
    """As findings spell it."""
    data: bytes
    folder: Folder
    document: Document

    @classmethod
    def from_bytes(cls, path: str, data: bytes, folder: Folder, limits: Limits) -> "Manifest":
        try:
            if len(data) > limits.manifest_bytes:
                raise over_limit("The manifest is too large", "manifest_bytes", limits.manifest_bytes)
            document = parse(decode_document(data, "manifest-encoding"), limits)
        except Problem as problem:
            document = Document("", problems=[problem])
        if document.problems and not document.items and _GMT_START.match(data):
            hint = "Check and add it with feedstock add FILE. The file to validate is manifest.json."
            document.problems = [Problem("manifest-shape", "This looks like a GMT file, not a manifest.", hint)]
        return cls(path, data, folder, document)

    @classmethod
    def unread(cls, path: str, folder: Folder, problem: Problem) -> "Manifest":
        return cls(path, b"", folder, Document("", problems=[problem]))

    @classmethod
    def from_path(cls, path: Path, limits: Limits) -> "Manifest":
        folder = LocalFolder(path.parent)
        try:
            data = read_start(path, limits.manifest_bytes, "manifest-unreadable")
        except Problem as problem:
            return cls.unread(path.as_posix(), folder, problem)
        return cls.from_bytes(path.as_posix(), data, folder, limits)

    def __len__(self) -> int:
        return len(self.document.items)

    def text(self, entry: int, field: str) -> str:
        """A field of an entry that may be faulty; '' unless it is text."""
        data = self.document.items[entry].value
        value = data.get(field) if isinstance(data, dict) else None
        return value.encode(errors="replace").decode() if isinstance(value, str) else ""

    def species(self) -> list[str]:
        """The well-formed taxids, in ascending order."""
        return sorted({taxid for n in range(len(self)) if TAXID.fullmatch(taxid := self.text(n, "species"))}, key=int)

    def location(self, entry: int, field: str) -> Location:
        item = self.document.items[entry]
        return self.document.location(item.values.get(field, item.start))

    def source_name(self, entry: int) -> str:
        """The entry's GMT file, as findings spell it."""
        url = self.text(entry, "url")
        return url if is_remote(url) else Path(os.path.dirname(self.path), url).as_posix()

    def finding(self, failure: Failure, entry: int, file: str | None = None) -> Finding:
        """A finding about an entry. A problem with a spot of its own lies in `file`, else in the manifest."""
        placed = isinstance(failure, Problem) and failure.location.line is not None
        field = (failure.field if isinstance(failure, Problem) else None) or "url"
        return as_finding(
            failure,
            file if file and placed else self.path,
            self.location(entry, field),
            entry=entry,
            entry_line=self.location(entry, "url").line,
        )
