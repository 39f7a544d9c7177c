"""Keeps other commands out of a folder, and leaves no file in it that could be committed."""

import hashlib
import logging
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from validator.core.errors import ServiceError

_MOST_SECONDS, _PAUSE = 600, 0.05
_log = logging.getLogger(__name__)


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Waits for the folder. The system frees it when the process ends, however that happens."""
    release = _wait_for(folder)
    try:
        yield
    finally:
        release()


def _wait_for(folder: Path) -> Callable[[], None]:
    for tries in range(int(_MOST_SECONDS / _PAUSE)):
        if release := _try_to_lock(folder):
            return release
        if tries == int(1 / _PAUSE):
            _log.info("Waiting for another command that changes this feedstock.")
        time.sleep(_PAUSE)
    message = "Another command is still changing this feedstock."
    raise ServiceError(message, "Wait for it to finish, or stop it.")


def _try_to_lock(folder: Path) -> Callable[[], None] | None:
    """Returns what frees the folder again, or None if another process has it."""
    if sys.platform != "win32":
        import fcntl

        handle = os.open(folder, os.O_RDONLY)
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return lambda: os.close(handle)
        except OSError as error:
            os.close(handle)
            if isinstance(error, BlockingIOError):
                return None
    # Windows and some network drives cannot lock a folder, so a file of the user's stands in.
    from filelock import FileLock, Timeout
    from platformdirs import user_cache_path

    name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:32]
    lock = FileLock(user_cache_path("gesel-feedstock") / "locks" / name)
    with suppress(Timeout):
        lock.acquire(timeout=0)
        return lock.release
    return None
