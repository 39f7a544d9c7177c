"""Chooses where a collection's new file goes, and holds it back until it has passed."""

import io
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from builder.authoring.ownership import local_file, reason_to_keep, user_of
from builder.authoring.source import claimant, folder_for_files, require_pushable
from builder.database.full_disk import writing_to
from validator.core.terms import is_remote
from validator.io.folder import LocalFolder
from validator.manifest.entry import stem
from validator.manifest.manifest import Manifest

_PACKINGS = (".gz", ".bz2", ".xz", ".zip")


@dataclass(frozen=True)
class StagedFile:
    """The new version of a collection's file."""

    url: str
    data: bytes | None = None
    """What has to be written there. None for a link, or a file that is there already."""


class StagedFolder(LocalFolder):
    """The feedstock's folder as it will be once the staged file is written."""

    def __init__(self, root: Path, staged: StagedFile) -> None:
        super().__init__(root)
        self.staged = staged

    def open(self, path: str, suggest: bool = True) -> IO[bytes]:
        """Opens the staged file, or another one from the disk."""
        if self.staged.data is not None and self.locate(path) == self.locate(self.staged.url):
            return io.BytesIO(self.staged.data)
        return super().open(path, suggest)


def stage(root: Path, others: Manifest, old_url: str, gmt: str, given: str) -> StagedFile:
    """Finds the place for the file `gmt`, which is or was converted from the file `given`."""
    if is_remote(gmt):
        return StagedFile(gmt)
    require_pushable(gmt)
    source, real_root = Path(os.path.realpath(gmt)), os.path.realpath(root)
    old_file = local_file(root, old_url)
    if old_file and not Path(os.path.realpath(old_file)).is_relative_to(real_root):
        old_file = None
    if gmt == given and source.is_relative_to(real_root):
        is_old_file = old_file and Path(os.path.realpath(old_file)) == source
        return StagedFile(old_url if is_old_file else source.relative_to(real_root).as_posix())
    data = source.read_bytes()
    if old_file and old_file.read_bytes() == data:
        return StagedFile(old_url)
    is_packed_alike = _packing(old_url) == _packing(gmt)
    if old_file and is_packed_alike and not reason_to_keep(root, others, old_url, given):
        return StagedFile(old_url, data)
    return StagedFile(_free_url(root, others, stem(old_url), _packing(gmt)), data)


def _packing(path: str) -> str:
    return next((suffix for suffix in _PACKINGS if path.lower().endswith(suffix)), "")


def _free_url(root: Path, others: Manifest, name: str, packing: str) -> str:
    name = re.sub(r"[^\w.-]+", "-", name).strip(".-")[:80] or "sets"
    folder = folder_for_files(others)
    url, number = f"{folder}/{name}.gmt{packing}", 1
    while (
        os.path.lexists(root / url)
        or user_of(root, others, root / url) is not None
        or claimant(others, url)
    ):
        number += 1
        url = f"{folder}/{name}-{number}.gmt{packing}"
    return url


@contextmanager
def written_beside(target: Path, data: bytes) -> Iterator[Path]:
    """Yields a temporary file with the data, which one rename makes into `target`."""
    temporary = target.with_name(f".{target.name}.{os.getpid()}")
    has_folder = target.parent.exists()
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with writing_to(target):
            temporary.write_bytes(data)
        if target.exists():
            shutil.copymode(target, temporary)
        yield temporary
    finally:
        temporary.unlink(missing_ok=True)
        if not has_folder:
            # This only succeeds if the folder is still empty.
            with suppress(OSError):
                target.parent.rmdir()
