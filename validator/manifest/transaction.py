"""Changes several files of a feedstock: all of them or none, and one command at a time.

The new and the old contents are first saved in a work folder, with a journal. After that, only
renames are left. If the process is killed among those, the next command reads the journal and puts
the old files back. If it is killed after the last, the change stays.
"""

import hashlib
import json
import logging
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from validator.core.errors import InputError, ServiceError
from validator.core.quoting import quote_path
from validator.io.lock import exclusive

WORK_FOLDER = ".feedstock-change"
_OLD_LOCK = ".feedstock-lock"
"""What a killed command of an earlier release has left behind."""
_JOURNAL, _STAMP = "journal.json", ".gitignore"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Step:
    """What happens to one file. None stands for no file."""

    name: str
    """Its path from the feedstock's folder."""
    old: bytes | None
    new: bytes | None


@contextmanager
def locked(root: Path) -> Iterator[None]:
    """Waits until no other command changes the feedstock, and clears up after a killed one."""
    with exclusive(root):
        _recover(root)
        yield


def finish_interrupted_change(root: Path) -> None:
    """Makes sure that a command which only reads does not see half of a change."""
    if _own_journal(root) is not None:
        with locked(root):
            pass


def write_all(root: Path, steps: Sequence[Step]) -> None:
    """Takes the steps in their order. The caller holds the lock.

    It refuses if a file no longer holds the old contents. A file keeps its permissions, and a
    symbolic link to it stays a link.
    """
    if not steps:
        return
    work, name = root / WORK_FOLDER, steps[0].name
    targets = [_target(root, step.name) for step in steps]
    assert len(set(targets)) == len(targets), "two steps for one file"
    journal = None
    try:
        work.mkdir()
        (work / _STAMP).write_bytes(b"*\n")
        for number, (step, target) in enumerate(zip(steps, targets, strict=True)):
            name = step.name
            _save(work / f"new{number}", step.new, like=target)
            _save(work / f"old{number}", step.old, like=target)
            if _contents(target) != step.old:
                message = f"{quote_path(target.name)} was edited meanwhile."
                raise ServiceError(message, "Run the command again.")
        journal = _write_journal(root, steps)
        for number, (step, target) in enumerate(zip(steps, targets, strict=True)):
            name = step.name
            if step.new is None:
                target.replace(work / f"gone{number}")
            else:
                _put(work / f"new{number}", target)
    except BaseException as error:
        if journal:
            _undo(root, journal)
        _remove(work)
        if isinstance(error, OSError):
            # Python would name a file of the work folder, or none.
            raise OSError(error.errno, error.strerror, str(root / name)) from error
        raise
    _remove(work)


def _target(root: Path, name: str) -> Path:
    return Path(os.path.realpath(root / name))


def _contents(path: Path) -> bytes | None:
    return path.read_bytes() if os.path.lexists(path) else None


def _checksum(data: bytes | None) -> str | None:
    return None if data is None else hashlib.sha256(data).hexdigest()


def _save(path: Path, data: bytes | None, like: Path | None = None) -> None:
    if data is None:
        return
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if like and like.exists():
        shutil.copymode(like, path)


def _put(saved: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    saved.replace(target)


def _write_journal(root: Path, steps: Sequence[Step]) -> dict[str, Any]:
    work = root / WORK_FOLDER
    parents = {parent for step in steps for parent in Path(step.name).parents}
    journal = {
        "stamp": (work / _STAMP).stat().st_mtime_ns,
        "steps": [[step.name, _checksum(step.old), _checksum(step.new)] for step in steps],
        "new_folders": sorted(one.as_posix() for one in parents if not (root / one).exists()),
    }
    _save(work / "draft", json.dumps(journal).encode())
    (work / "draft").replace(work / _JOURNAL)
    return journal


def _own_journal(root: Path) -> dict[str, Any] | None:
    """Returns the journal of a change that was begun here.

    One that came with a pull request must not be obeyed. It cannot know when git wrote its stamp.
    """
    work = root / WORK_FOLDER
    with suppress(OSError, ValueError, TypeError, KeyError, RecursionError):
        stamp, path = work / _STAMP, work / _JOURNAL
        if not any(one.is_symlink() for one in (work, stamp, path)):
            journal: dict[str, Any] = json.loads(path.read_bytes())
            return journal if journal["stamp"] == stamp.stat().st_mtime_ns else None
    return None


def _recover(root: Path) -> None:
    """Keeps a change that was finished, and undoes any other unless someone has built on it."""
    journal = _own_journal(root)
    if journal and len(_taken(root, journal)) < len(journal["steps"]):
        for name, *checksums in journal["steps"] if _taken(root, journal) else ():
            if _checksum(_contents(_target(root, name))) not in checksums:
                raise _cannot_undo(root, journal, name)
        _undo(root, journal)
        names = quote_path(journal["steps"][-1][0])
        _log.info("Undid a change of %s that was interrupted. Run that command again.", names)
    _remove(root / WORK_FOLDER)
    with suppress(OSError):
        (root / _OLD_LOCK).unlink()


def _taken(root: Path, journal: dict[str, Any]) -> list[int]:
    """Returns the steps that were taken. The work folder tells, whatever was edited since."""
    work, taken = root / WORK_FOLDER, []
    for number, (name, old, new) in enumerate(journal["steps"]):
        is_put = not (work / f"new{number}").exists()
        if new is None:
            # Earlier releases deleted such a file, and did not move it.
            is_put = (work / f"gone{number}").exists() or not _target(root, name).exists()
        if is_put and (old is None or (work / f"old{number}").exists()):
            taken.append(number)
    return taken


def _cannot_undo(root: Path, journal: dict[str, Any], edited: str) -> InputError:
    work, taken = root / WORK_FOLDER, _taken(root, journal)
    error = InputError(
        f"A change was interrupted, and {quote_path(edited)} has been edited since. "
        "So it was not undone.",
        f"Put these files as you want them. Then delete the folder {quote_path(work)}.",
    )
    details = []
    for number, (name, old, new) in enumerate(journal["steps"]):
        state, copy = (
            ("was changed", old and "old")
            if number in taken
            else ("was not reached", new and "new")
        )
        saved = f" Its {copy} version is {quote_path(work / f'{copy}{number}')}." if copy else ""
        details.append(f"{quote_path(name)} {state}.{saved}")
    error.details = details
    return error


def _undo(root: Path, journal: dict[str, Any]) -> None:
    """Puts the old files back, so that each step counts as not taken."""
    work = root / WORK_FOLDER
    for number in reversed(_taken(root, journal)):
        name, old, _ = journal["steps"][number]
        if old:
            _put(work / f"old{number}", _target(root, name))
        elif _target(root, name).exists():
            _target(root, name).replace(work / f"new{number}")
    for folder in reversed(journal["new_folders"]):
        with suppress(OSError):
            (root / folder).rmdir()


def _remove(work: Path) -> None:
    if work.is_symlink() or work.is_file():
        work.unlink()
    elif work.exists():
        # The journal goes first: without the saved files, it could not be obeyed.
        (work / _JOURNAL).unlink(missing_ok=True)
        shutil.rmtree(work, ignore_errors=True)
