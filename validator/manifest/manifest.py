"""A manifest with the folder that it lies in."""

import os
import re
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
from validator.manifest.parser import MANIFEST_SHAPE, Document, parse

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
                raise over_limit(
                    "The manifest is too large", "manifest_bytes", limits.manifest_bytes
                )
            document = parse(decode_document(data, MANIFEST_ENCODING), limits)
        except RuleError as problem:
            document = Document("", findings=[problem.finding])
        if document.findings and not document.items and _GMT_START.match(data):
            hint = (
                "Check and add it with feedstock add FILE. The file to validate is manifest.json."
            )
            document.findings = [
                MANIFEST_SHAPE.finding("This looks like a GMT file, not a manifest.", hint)
            ]
        return cls(path, data, folder, document)

    @classmethod
    def unread(cls, path: str, folder: Folder, error: RuleError) -> "Manifest":
        return cls(path, b"", folder, Document("", findings=[error.finding]))

    @classmethod
    def from_path(cls, path: Path, limits: Limits) -> "Manifest":
        folder = LocalFolder(path.parent)
        try:
            data = read_start(path, limits.manifest_bytes, MANIFEST_UNREADABLE)
        except RuleError as problem:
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
        return sorted(
            {taxid for n in range(len(self)) if TAXID.fullmatch(taxid := self.text(n, "species"))},
            key=int,
        )

    def location(self, entry: int, field: str) -> Location:
        item = self.document.items[entry]
        return self.document.location(item.values.get(field, item.start))

    def source_name(self, entry: int) -> str:
        """The entry's GMT file, as findings spell it."""
        url = self.text(entry, "url")
        return url if is_remote(url) else Path(os.path.dirname(self.path), url).as_posix()

    def about_entry(self, finding: Finding, entry: int, file: str | None = None) -> Finding:
        """Ties a finding to an entry. One with a line of its own lies in `file`, or else in the manifest."""
        path = file if file and finding.line is not None else self.path
        placed = finding.in_file(path, self.location(entry, finding.field or "url"))
        return placed.model_copy(
            update={"entry": entry, "entry_line": self.location(entry, "url").line}
        )
