"""Tells which files a command may overwrite or delete: only an entry's own, in collections/."""

import os
import re
import subprocess
from contextlib import suppress
from pathlib import Path

from validator.core.file_names import portable_stem
from validator.core.quoting import quote
from validator.core.terms import is_remote
from validator.io.folder import LocalFolder
from validator.manifest.entry import FORBIDDEN
from validator.manifest.manifest import Manifest

_COLLECTIONS, _MAIN_MANIFEST = "collections", "manifest.json"
_NAMED_LIKE_SETS = re.compile(r"(?i).*\.(gmt|txt)(\.(gz|bz2|xz|zip))?")


def folder_for_files(manifest: Manifest) -> str:
    """Returns the folder that new GMT files go into: that of the entry files, if there is one."""
    if is_apart(manifest):
        return f"{portable_stem(Path(manifest.path).stem)}-{_COLLECTIONS}"
    return manifest.entry_folder.name if manifest.entry_folder else _COLLECTIONS


def is_apart(manifest: Manifest) -> bool:
    """Tells whether what is added to this manifest must stay out of the published one's folders.

    That holds if git ignores it, and of a second manifest, which shares the entry files.
    """
    path = Path(manifest.path)
    if path.name == _MAIN_MANIFEST or not isinstance(manifest.folder, LocalFolder):
        return False
    return bool(manifest.entry_folder and path.with_name(_MAIN_MANIFEST).exists()) or is_ignored(
        path
    )


def is_ignored(path: Path) -> bool:
    """Tells whether git ignores a file."""
    with suppress(OSError):
        command = ["git", "check-ignore", "--quiet", "--", path.name]
        return subprocess.run(command, cwd=path.parent, capture_output=True).returncode == 0
    return False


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
