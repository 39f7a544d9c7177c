"""Replaces an output folder all at once, or not at all."""

import ctypes
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from validator.core.errors import InputError, ServiceError
from validator.core.quoting import listing, quote, quote_path
from validator.io.full_disk import writing_to

_LEFT_BY_FILE_MANAGERS = {".DS_Store", "Thumbs.db"}
_AT_FDCWD, _SWAP = -100, 2

Ours = Callable[[Path], set[str]]
"""Names the files in a folder that an earlier run of the same command wrote."""


def require_replaceable(out: Path, ours: Ours) -> None:
    """Refuses an `out` that holds files of others, or cannot be replaced in one step."""
    hint = "Give --out a new or empty folder, or move those files away."
    if out.exists() and not out.is_dir():
        raise InputError(f"{quote_path(out)} is a file, not a folder.", hint)
    if not out.exists():
        return
    replaceable = ours(out) | _LEFT_BY_FILE_MANAGERS
    if foreign := sorted(p.name for p in out.iterdir() if p.name not in replaceable or p.is_dir()):
        message = (
            f"{quote_path(out)} would be replaced, but holds {listing(map(quote, foreign))}, "
            "which is not ours."
        )
        raise InputError(message, hint)
    if out.samefile(".") or os.path.ismount(out):
        raise InputError(
            f"{quote_path(out)} is the current folder or a mount point, "
            "which cannot be replaced in one step.",
            "Give --out a folder inside it, such as database.",
        )


@contextmanager
def replacing(out: Path, ours: Ours) -> Iterator[Path]:
    """Yields an empty folder, which becomes `out` if the block succeeds."""
    require_replaceable(out, ours)
    with writing_to(out), _staged(out, ours) as folder:
        yield folder


@contextmanager
def _staged(out: Path, ours: Ours) -> Iterator[Path]:
    out = Path(os.path.realpath(out))
    work = out.with_name(f".{out.name}.building")
    new, old = work / "new", work / "old"
    with _locked(work, out):
        try:
            _tidy_up(out, new, old)
            new.mkdir()
            yield new
            require_replaceable(out, ours)
            if not out.exists():
                new.rename(out)
            elif not _exchange(new, out):
                out.rename(old)
                new.rename(out)
        finally:
            _tidy_up(out, new, old)


@contextmanager
def _locked(work: Path, out: Path) -> Iterator[None]:
    """Makes the work folder, keeps other runs out of it, and removes it at the end."""
    work.mkdir(parents=True, exist_ok=True)
    lock = FileLock(work / "lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise ServiceError(
            f"Another run is writing {quote_path(out)}.", "Wait for it to finish."
        ) from None
    try:
        yield
    finally:
        # Windows deletes no open file. Elsewhere, releasing first could delete another run's lock.
        if os.name == "nt":
            lock.release()
        with suppress(OSError):
            (work / "lock").unlink(missing_ok=True)
            work.rmdir()
        lock.release()


def _tidy_up(out: Path, new: Path, old: Path) -> None:
    """Removes the work folders, and undoes a run that was killed between its two renames."""
    if old.exists() and not out.exists():
        old.rename(out)
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)


def _exchange(one: Path, other: Path) -> bool:
    """Swaps two folders in one step, where the system can. Python has no call for this."""
    paths = os.fsencode(one), os.fsencode(other)
    with suppress(AttributeError, OSError):
        if sys.platform == "linux":
            return bool(
                ctypes.CDLL(None).renameat2(_AT_FDCWD, paths[0], _AT_FDCWD, paths[1], _SWAP) == 0
            )
        if sys.platform == "darwin":
            return bool(ctypes.CDLL(None).renamex_np(*paths, _SWAP) == 0)
    return False
