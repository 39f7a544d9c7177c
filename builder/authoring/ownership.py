"""Tells which files a command may overwrite or delete: only an entry's own, in collections/."""

import os
import re
from contextlib import suppress
from pathlib import Path

from validator.core.quoting import quote
from validator.core.terms import is_remote
from validator.manifest.entry import FORBIDDEN
from validator.manifest.manifest import Manifest

_COLLECTIONS = "collections"
_NAMED_LIKE_SETS = re.compile(r"(?i).*\.(gmt|txt)(\.(gz|bz2|xz|zip))?")


def folder_for_files(manifest: Manifest) -> str:
    """Returns the folder that new GMT files go into: that of the entry files, if there is one."""
    return manifest.entry_folder.name if manifest.entry_folder else _COLLECTIONS


def is_same_file(one: Path, other: Path) -> bool:
    """Tells whether two paths lead to one place, whether or not a file is there."""
    with suppress(OSError, ValueError):
        return os.path.realpath(one) == os.path.realpath(other) or one.samefile(other)
    return False


def local_file(root: Path, url: str) -> Path | None:
    """Returns the file that an entry's url names, or None for a link or a missing file."""
    if is_remote(url) or FORBIDDEN.search(url) or not os.path.isfile(root / url):
        return None
    return root / url


def user_of(root: Path, manifest: Manifest, path: Path) -> int | None:
    """Returns an entry that names this file, even in a spelling that `validate --fix` must mend."""
    for entry in range(len(manifest)):
        url = manifest.text(entry, "url")
        spellings = () if is_remote(url) else (url, url.strip().replace("\\", "/"))
        if any(is_same_file(root / spelling, path) for spelling in spellings):
            return entry
    return None


def reason_to_keep(root: Path, others: Manifest, url: str, given: str | None = None) -> str | None:
    """Returns why the file at `url` must stay as it is, or None if it is ours to change.

    `others` are the entries that remain, and `given` is the file on the command line.
    """
    path, real_root = root / url, Path(os.path.realpath(root))
    if (user := user_of(root, others, path)) is not None:
        return f"{quote(others.text(user, 'title'))} uses it"
    if given and is_same_file(Path(given), path):
        return "it is the file that you gave"
    real = Path(os.path.realpath(path))
    if real != Path(os.path.normpath(real_root / url)):
        return "it is reached through a symbolic link"
    if not real.is_relative_to(real_root / folder_for_files(others)):
        return f"it is not in {folder_for_files(others)}/, so it may be your original"
    if not _NAMED_LIKE_SETS.fullmatch(real.name):
        # A mistaken url may name another collection's entry file, or a gene file.
        return "it is not named like a GMT file"
    return None
