"""Reads the folder that the setting `entries` names, in which each x.json is one entry."""

import os
import posixpath
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from validator.core.finding import Finding, storable
from validator.core.general_rules import INVALID_SETTINGS, over_limit
from validator.core.quoting import quote_path
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.io.document import decode_document, read_up_to
from validator.io.folder import Folder
from validator.manifest.conflicts import conflicted_entry
from validator.manifest.document import Document
from validator.manifest.mistaken import mistaken_for_entry
from validator.manifest.parser import MANIFEST_ENCODING, parse_entry

SUFFIX = ".json"


@dataclass(frozen=True)
class EntryFile:
    """One entry in a file of its own."""

    name: str
    """Its path from the manifest's folder."""
    data: bytes
    document: Document
    """It has one item, or none if the file cannot be understood. A default url is filled in."""

    @classmethod
    def from_bytes(
        cls, name: str, data: bytes, neighbours: Collection[str], limits: Limits
    ) -> "EntryFile":
        """Parses an entry file. `neighbours` are the paths of the files beside it."""
        try:
            text = decode_document(data, MANIFEST_ENCODING)
            document = conflicted_entry(text) or parse_entry(text, limits)
        except RuleError as error:
            document = Document("", findings=[error.finding])
        has_title = any("title" in item.keys for item in document.items)
        if not has_title and (mistake := mistaken_for_entry(data)):
            document = Document("", findings=[mistake])
        beside = [url for url in default_urls(name) if url in neighbours]
        if document.items and len(beside) == 1:
            document.items[0].value.setdefault("url", beside[0])
        return cls(name, data, document)

    @property
    def claims(self) -> tuple[str, ...]:
        """The GMT files that would be taken for its own, since it names no other."""
        has_url = any("url" in item.keys for item in self.document.items)
        return () if has_url else default_urls(self.name)


@dataclass(frozen=True)
class EntryFolder:
    """What the folder of entry files holds. All paths count from the manifest's folder."""

    name: str
    files: tuple[EntryFile, ...] = ()
    """In the byte order of their names."""
    other_files: frozenset[str] = frozenset()
    """Everything else in and below the folder."""
    fault: Finding | None = None
    """Why none of it was read."""

    @cached_property
    def file_names(self) -> frozenset[str]:
        """The paths of the entry files."""
        return frozenset(file.name for file in self.files)

    def claimant(self, url: str) -> str | None:
        """Returns the entry file that would take a GMT file at `url` for its own, if any does."""
        return next((file.name for file in self.files if url in file.claims), None)


def default_urls(name: str) -> tuple[str, str]:
    """Returns the two GMT files that an entry file may mean if it has no url."""
    stem = name.removesuffix(SUFFIX)
    return f"{stem}.gmt", f"{stem}.gmt.gz"


def byte_order(name: str) -> bytes:
    """Returns the key that sorts file names alike on every system and in every locale."""
    return os.fsencode(name)


def about_entry_file(finding: Finding, path: str) -> Finding:
    """Returns the finding as one about the entry file at `path`."""
    return finding.in_file(path).model_copy(update={"entry_file": storable(path)})


def read_entry_folder(
    folder: Folder, name: str, limits: Limits, entries_before: int, bytes_before: int
) -> EntryFolder:
    """Reads every entry file. The limits count the manifest's own entries and bytes too."""
    try:
        paths = _paths_in(folder, name)
        names = sorted((path for path in paths if _is_entry_file(path, name)), key=byte_order)
        others = frozenset(paths).difference(names)
        files, size = [], bytes_before
        for path in names:
            files.append(_read(folder, path, others, limits, limits.manifest_bytes - size))
            size += len(files[-1].data)
            require_room(limits, entries_before + len(names), size)
    except RuleError as error:
        return EntryFolder(name, fault=error.finding)
    return EntryFolder(name, tuple(files), others)


def require_room(limits: Limits, entries: int, size: int) -> None:
    """Raises a RuleError if the manifest and the entry files together pass a limit."""
    together = "The manifest and the entry files together"
    if entries > limits.manifest_entries:
        raise over_limit(
            f"{together} have too many entries", "manifest_entries", limits.manifest_entries
        )
    if size > limits.manifest_bytes:
        raise over_limit(f"{together} are too large", "manifest_bytes", limits.manifest_bytes)


def _paths_in(folder: Folder, name: str) -> list[str]:
    """Lists the files in and below the folder, which need not exist."""
    try:
        is_below_manifest = folder.locate(name) not in ("", ".")
    except RuleError:
        is_below_manifest = False
    if not is_below_manifest or folder.version(name) is not None:
        raise INVALID_SETTINGS.error(
            f"The setting entries names {quote_path(name)}, which is a file, or a symbolic link "
            "that leads to no folder below the manifest's.",
            "Make it an ordinary folder, or name another in feedstock.toml.",
        )
    return [f"{name}/{path}" for path in folder.walk(name)]


def _is_entry_file(path: str, folder_name: str) -> bool:
    parent, name = posixpath.split(path)
    # Editors and macOS leave hidden files with names such as .#x.json and ._x.json.
    return parent == folder_name and name.endswith(SUFFIX) and not name.startswith(".")


def _read(
    folder: Folder, name: str, neighbours: Collection[str], limits: Limits, room: int
) -> EntryFile:
    try:
        with folder.open(name, suggest=False) as file:
            data = read_up_to(file, max(room, 0) + 1)
    except RuleError as error:
        return EntryFile(name, b"", Document("", findings=[error.finding]))
    return EntryFile.from_bytes(name, data, neighbours, limits)
