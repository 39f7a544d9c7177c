"""Makes a full disk name the place that the user asked us to write."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def writing_to(target: Path) -> Iterator[None]:
    """Blames `target` if the block runs out of room.

    Python names a copy's source, a temporary file, or nothing.
    """
    try:
        yield
    except OSError as error:
        if error.errno not in NO_ROOM:
            raise
        raise OSError(error.errno, error.strerror, str(target)) from error
