"""Reads a manifest with its entry files, and ties findings to its entries."""

import hashlib
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from validator.core.finding import Finding, storable
from validator.core.general_rules import over_limit
from validator.core.location import Location
from validator.core.quoting import quote_path
from validator.core.rule import Rule, RuleError, Topic
from validator.core.settings import Limits
from validator.core.terms import TAXID, is_remote
from validator.io.document import decode_document, read_start
from validator.io.folder import Folder, LocalFolder
from validator.manifest.ancestor import merge_ancestor
from validator.manifest.conflicts import conflicted_document
from validator.manifest.document import Document, Item
from validator.manifest.entry_files import (
    EntryFile,
    EntryFolder,
    about_entry_file,
    byte_order,
    read_entry_folder,
)
from validator.manifest.fixes import with_edits
from validator.manifest.mistaken import mistaken_for_manifest
from validator.manifest.parser import MANIFEST_ENCODING, parse
from validator.manifest.transaction import Step

MANIFEST_UNREADABLE = Rule(
    "manifest-unreadable",
    "error",
    Topic.MANIFEST,
    what="The file cannot be opened",
    remedy="Check its path and permissions",
)


class WrittenEntry(NamedTuple):
    """An entry, and where it is written."""

    document: Document
    item: Item
    file: EntryFile | None = None
    """None for an entry of the manifest itself."""


@dataclass(frozen=True)
class Manifest:
    """A manifest as it was read, with the folder that it lies in.

    Entries are numbered from 0: first its own, then those of the entry files.
    """

    path: str
    """As findings spell it."""
    data: bytes
    folder: Folder
    document: Document
    """The manifest's own text and entries. `entries` has them all."""
    entry_folder: EntryFolder | None = None
    """None without the setting `entries`."""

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

    def with_entry_files(self, entries: str | None, limits: Limits) -> "Manifest":
        """Returns it with the entry files of the folder `entries`, if that is set."""
        if entries is None:
            return self
        entry_folder = read_entry_folder(
            self.folder, entries, limits, len(self.document.items), len(self.data)
        )
        return replace(self, entry_folder=entry_folder)

    @property
    def entry_files(self) -> tuple[EntryFile, ...]:
        """The entry files, even those that cannot be understood."""
        return self.entry_folder.files if self.entry_folder else ()

    @cached_property
    def entries(self) -> list[WrittenEntry]:
        """Every entry, by its number."""
        entries = [WrittenEntry(self.document, item) for item in self.document.items]
        for file in self.entry_files:
            entries += [WrittenEntry(file.document, item, file) for item in file.document.items]
        return entries

    @property
    def files(self) -> dict[str, bytes]:
        """The bytes of each file that holds entries, by its path as findings spell it."""
        return {self.path: self.data} | {
            self.path_of(file.name): file.data for file in self.entry_files
        }

    def with_contents(self, files: Mapping[str, bytes], limits: Limits) -> "Manifest":
        """Returns it with other bytes in some of its `files`."""
        entries = self.entry_folder and replace(
            self.entry_folder,
            files=tuple(
                EntryFile.from_bytes(one.name, files[path], self.entry_folder.other_files, limits)
                if (path := self.path_of(one.name)) in files
                else one
                for one in self.entry_files
            ),
        )
        own = self
        if self.path in files:
            own = Manifest.from_bytes(self.path, files[self.path], self.folder, limits)
        return replace(own, entry_folder=entries)

    def steps_from(self, old: "Manifest", root: Path) -> list[Step]:
        """Returns what has to be written for the files of `old` to become these."""
        before, after = old.files, self.files
        return [
            Step(Path(os.path.relpath(path, root)).as_posix(), before.get(path), after.get(path))
            for path in before | after
            if before.get(path) != after.get(path)
        ]

    @property
    def folder_fault(self) -> Finding | None:
        """The finding on why no entry file was read, if that is so."""
        if self.entry_folder and self.entry_folder.fault:
            return self.entry_folder.fault.in_file(self.path_of(self.entry_folder.name))
        return None

    @property
    def findings(self) -> list[Finding]:
        """What reading and parsing found, each in its file."""
        findings = [finding.in_file(self.path) for finding in self.document.findings]
        if self.folder_fault:
            findings.append(self.folder_fault)
        for file in self.entry_files:
            findings += self.findings_in(file)
        return findings

    def findings_in(self, file: EntryFile) -> list[Finding]:
        """Returns what reading and parsing found in one entry file."""
        return [about_entry_file(one, self.path_of(file.name)) for one in file.document.findings]

    @property
    def complete(self) -> bool:
        """Whether no entry is hidden by a syntax error or a limit."""
        documents = [self.document, *(file.document for file in self.entry_files)]
        return not self.folder_fault and all(document.complete for document in documents)

    def checksums(self) -> dict[str, str]:
        """Returns the SHA-256 of the manifest, and one of the entry files if there are any."""
        checksums = {"sha256": hashlib.sha256(self.data).hexdigest()}
        if self.entry_files:
            digest = hashlib.sha256()
            for file in self.entry_files:
                digest.update(byte_order(file.name) + b"\0" + hashlib.sha256(file.data).digest())
            checksums["entry_files_sha256"] = digest.hexdigest()
        return checksums

    def __len__(self) -> int:
        return len(self.entries)

    def fields(self, entry: int) -> Any:
        """Returns an entry's JSON value, which may be faulty. A default url is filled in."""
        return self.entries[entry].item.value

    def text(self, entry: int, field: str) -> str:
        """Returns a field of an entry that may be faulty; '' unless it is text."""
        data = self.fields(entry)
        value = data.get(field) if isinstance(data, dict) else None
        return value.encode(errors="replace").decode() if isinstance(value, str) else ""

    def species(self) -> list[str]:
        """Returns the well-formed taxids, in ascending order."""
        stated = {self.text(entry, "species") for entry in range(len(self))}
        return sorted(filter(TAXID.fullmatch, stated), key=int)

    def location(self, entry: int, field: str) -> Location:
        """Returns where a field's value is, or where the entry is if it lacks the field."""
        document, item, _ = self.entries[entry]
        return document.location(item.start_of(field))

    def where(self, entry: int, field: str, seen_from: int | None = None) -> str:
        """Says where a field is, as "on line 3". The file is named unless `seen_from` shares it."""
        words = f"on line {self.location(entry, field).line}"
        here = self.path if seen_from is None else self.file_of(seen_from)
        if self.file_of(entry) == here:
            return words
        return f"{words} of {quote_path(self.file_of(entry))}"

    def path_of(self, name: str) -> str:
        """Returns a path from the manifest's folder as findings spell it."""
        return Path(os.path.dirname(self.path), name).as_posix()

    def file_of(self, entry: int) -> str:
        """Returns the file that holds an entry, as findings spell it."""
        file = self.entries[entry].file
        return self.path_of(file.name) if file else self.path

    def source_name(self, entry: int) -> str:
        """Returns the entry's GMT file, as findings spell it."""
        url = self.text(entry, "url")
        return url if is_remote(url) else self.path_of(url)

    def about_entry(self, finding: Finding, entry: int, file: str | None = None) -> Finding:
        """Ties a finding to an entry, and gives its fix the edits.

        One with a line of its own lies in `file`, if that is given. Others lie in the entry.
        """
        document, item, entry_file = self.entries[entry]
        own_path = self.file_of(entry)
        path = file if file and finding.line is not None else own_path
        placed = finding.in_file(path, self.location(entry, finding.field or "url"))
        placed = with_edits(placed, document, item) if path == own_path else placed.with_fix(None)
        return placed.model_copy(
            update={
                "entry": entry,
                "entry_file": storable(own_path) if entry_file else None,
                "entry_line": self.location(entry, "url").line,
            }
        )


def _lacks_urls(document: Document) -> bool:
    return not any("url" in item.keys for item in document.items)
