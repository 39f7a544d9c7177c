"""The files beside a manifest, which entries name by path."""

import hashlib
import os
from pathlib import Path
from typing import IO, Protocol

from validator.core.errors import Problem
from validator.core.quoting import closest, quote_path
from validator.rules.urls import outside


class Folder(Protocol):
    """A folder on disk, or the tree of a commit."""

    def locate(self, path: str) -> str:
        """Where `path` leads within the folder, links followed. Raises a Problem if it leads out."""

    def open(self, path: str) -> IO[bytes]:
        """Raises a Problem if there is no such file."""

    def version(self, path: str) -> str | None:
        """Equal for equal contents in two folders of one kind; None if there is no such file."""


def not_found(path: str, neighbours: list[str]) -> Problem:
    parent, slash, name = path.rpartition("/")
    if near := closest(name, [other for other in neighbours if other != name], 0.8):
        hint = f"Did you mean {quote_path(parent + slash + near)}?"
    elif path.startswith("www.") or path.partition("/")[0].endswith((".com", ".org", ".edu", ".gov", ".io")):
        hint = f"If this is a link, use {quote_path('https://' + path)}."
    else:
        hint = "Give the path from the manifest's folder, and commit the file too (git add)."
    return Problem("file-not-found", f"There is no file {quote_path(path)}.", hint)


class LocalFolder:
    def __init__(self, root: Path) -> None:
        self.root = Path(os.path.realpath(root))

    def locate(self, path: str) -> str:
        real = Path(os.path.realpath(self.root / path))
        if not real.is_relative_to(self.root):
            raise outside(path)
        return real.relative_to(self.root).as_posix()

    def open(self, path: str) -> IO[bytes]:
        real = self.root / self.locate(path)
        try:
            # Opening a pipe or a device could block for ever.
            if not os.path.isfile(real):
                raise not_found(path, os.listdir(real.parent) if os.path.isdir(real.parent) else [])
            return real.open("rb")
        except OSError as error:
            message = f"{quote_path(path)} cannot be read: {error.strerror}."
            raise Problem("file-not-found", message, "Check the file's permissions.") from None

    def version(self, path: str) -> str | None:
        try:
            with self.open(path) as file:
                return sha256_of(file)
        except Problem:
            return None


def sha256_of(file: IO[bytes]) -> str:
    """Hashes the whole file and rewinds it."""
    digest = hashlib.sha256()
    file.seek(0)
    while chunk := file.read(1 << 20):
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()
