"""Opens the files beside a manifest, which entries name by path."""

import hashlib
import os
import posixpath
import unicodedata
from pathlib import Path
from typing import IO, Protocol

from validator.core.file_names import folded
from validator.core.finding import Finding
from validator.core.quoting import closest, quote_path
from validator.core.rule import Rule, RuleError, Topic

PATH_OUTSIDE_FEEDSTOCK = Rule(
    "path-outside-feedstock",
    "error",
    Topic.FIELDS,
    what=(
        "A path, or a symbolic link on it, leads out of the manifest's folder, "
        "so others lack the file"
    ),
    remedy="`../sets.gmt` → `collections/sets.gmt`",
)
FILE_NOT_FOUND = Rule(
    "file-not-found",
    "error",
    Topic.GETTING,
    what="No file is at the path or, with `--tracked`, git does not track it",
    remedy="Correct the path, and `git add` the file",
)


COPY_HINT = (
    "Copy the file into the feedstock and give its path from the manifest, "
    'as in "collections/sets.gmt".'
)
_NO_FILE = "There is no file"
WITHDRAW_HINT = (
    "To withdraw the collection instead, run feedstock remove NAME --reason TEXT, "
    'or use the issue form "Correct or withdraw gene sets".'
)


class Folder(Protocol):
    """A folder on disk, or the tree of a commit."""

    def locate(self, path: str) -> str:
        """Returns where `path` leads, links followed. Raises a RuleError if it leads out."""

    def open(self, path: str, suggest: bool = True) -> IO[bytes]:
        """Opens a file. Raises a RuleError if there is no such file.

        With `suggest`, the error's hint takes a search of the whole folder for a like name.
        """

    def version(self, path: str) -> str | None:
        """Returns a text that is equal for equal contents in two folders of one kind.

        It is None if there is no such file.
        """

    def walk(self, path: str) -> list[str]:
        """Lists the files and links in and below a folder, by their paths from it."""

    def names(self, path: str) -> list[str] | None:
        """Lists what a folder holds; None if there is no such folder."""


class Spellings:
    """Looks paths up as Windows and macOS do, on any system. Each folder is listed once."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._listings: dict[str, dict[str, list[str]]] = {}

    def as_stored(self, path: str) -> str | None:
        """Returns the path in the case that its folders and its file have; None if it is absent."""
        stored = ""
        for part in path.split("/"):
            alike = self._names_like(stored, part)
            if not alike:
                return None
            # macOS may list an accent apart from its letter, which git joins again.
            is_right = _composed(part) in map(_composed, alike)
            stored += f"{part if is_right else alike[0]}/"
        return stored.removesuffix("/")

    def twins(self, path: str) -> tuple[str, str] | None:
        """Returns the path, or a folder on it, and another that differs from it only in case."""
        parent = ""
        for part in path.split("/"):
            alike = self._names_like(parent, part)
            if len(alike) > 1:
                return parent + part, parent + next(name for name in alike if name != part)
            parent += f"{part}/"
        return None

    def _names_like(self, parent: str, name: str) -> list[str]:
        if name in ("", ".", ".."):
            return [name]
        if parent not in self._listings:
            listing = self._listings[parent] = {}
            for other in self._folder.names(parent) or []:
                listing.setdefault(folded(other), []).append(other)
        return self._listings[parent].get(folded(name), [])


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def not_found(path: str, neighbours: list[str]) -> RuleError:
    """Returns the error for a missing file, suggesting a neighbour with a like name."""
    parent, slash, name = path.rpartition("/")
    if near := closest(name, [other for other in neighbours if other != name], 0.8):
        hint = f"Did you mean {quote_path(parent + slash + near)}?"
    elif path.startswith("www.") or path.partition("/")[0].endswith(
        (".com", ".org", ".edu", ".gov", ".io")
    ):
        hint = f"If this is a link, use {quote_path('https://' + path)}."
    else:
        hint = "Give the path from the manifest's folder, and add the file to git."
    return FILE_NOT_FOUND.error(f"{_NO_FILE} {quote_path(path)}.", hint)


def with_suggestion(finding: Finding, folder: Folder, path: str, entry_file: str) -> Finding:
    """Returns the finding on an entry's file that could not be opened, with what may be meant.

    `entry_file` is the one that names the path, or '' for the manifest.
    """
    beside_entry = posixpath.join(posixpath.dirname(entry_file), path)
    if entry_file and folder.version(beside_entry):
        hint = f"A path starts at the manifest's folder: write {quote_path(beside_entry)}."
        return finding.model_copy(update={"hint": hint})
    if (stored := Spellings(folder).as_stored(path)) and stored != path:
        return finding.model_copy(update={"hint": f"Did you mean {quote_path(stored)}?"})
    try:
        folder.open(path).close()
    except RuleError as error:
        # A file may have been deleted on purpose, however like its neighbours' names are.
        if error.finding.message.startswith(_NO_FILE):
            return error.finding.model_copy(
                update={"hint": f"{error.finding.hint} {WITHDRAW_HINT}"}
            )
        return error.finding
    return finding


def outside(path: str) -> RuleError:
    """Returns the error for a path that leads out of the manifest's folder."""
    message = (
        f"{quote_path(path)} leads out of the manifest's folder, so others would not have the file."
    )
    return PATH_OUTSIDE_FEEDSTOCK.error(message, COPY_HINT)


class LocalFolder:
    """A folder on disk, which no path may lead out of."""

    def __init__(self, root: Path) -> None:
        self.root = Path(os.path.realpath(root))

    def locate(self, path: str) -> str:
        """Returns where `path` leads, links followed. Raises a RuleError if it leads out."""
        real = Path(os.path.realpath(self.root / path))
        if not real.is_relative_to(self.root):
            raise outside(path)
        return real.relative_to(self.root).as_posix()

    def open(self, path: str, suggest: bool = True) -> IO[bytes]:
        """Opens a regular file. Raises a RuleError if it is missing or unreadable."""
        real = self.root / self.locate(path)
        try:
            # Opening a pipe or a device could block for ever.
            if not os.path.isfile(real):
                search = suggest and os.path.isdir(real.parent)
                raise not_found(path, os.listdir(real.parent) if search else [])
            return real.open("rb")
        except OSError as error:
            message = f"{quote_path(path)} cannot be read: {error.strerror}."
            raise FILE_NOT_FOUND.error(message, "Check the file's permissions.") from None

    def version(self, path: str) -> str | None:
        """Returns the file's SHA-256, or None if there is no such file."""
        try:
            with self.open(path, suggest=False) as file:
                return sha256_of(file)
        except RuleError:
            return None

    def walk(self, path: str) -> list[str]:
        """Lists the files and links in and below a folder. A missing folder has none."""
        try:
            with os.scandir(self.root / self.locate(path)) as members:
                is_folder = {one.name: one.is_dir(follow_symlinks=False) for one in members}
        except FileNotFoundError:
            return []
        except OSError as error:
            message = f"The folder {quote_path(path)} cannot be read: {error.strerror}."
            raise FILE_NOT_FOUND.error(message, "Check its path and permissions.") from None
        found = []
        for name in is_folder:
            if is_folder[name]:
                found += [f"{name}/{below}" for below in self.walk(f"{path}/{name}")]
            else:
                found.append(name)
        return found

    def names(self, path: str) -> list[str] | None:
        """Lists what a folder holds; None if there is no such folder."""
        try:
            return sorted(os.listdir(self.root / self.locate(path)))
        except (OSError, RuleError):
            return None


def sha256_of(file: IO[bytes]) -> str:
    """Hashes the whole file and rewinds it."""
    digest = hashlib.sha256()
    file.seek(0)
    while chunk := file.read(1 << 20):
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()
