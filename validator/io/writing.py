"""Writes one file whole or not at all. For a feedstock's own, see manifest/transaction.py."""

import os
import secrets
import shutil
from pathlib import Path
from typing import IO

PART = ".part"
"""How the name of a file ends that is still being written."""


def write_file(path: Path, contents: bytes | IO[bytes]) -> None:
    """Writes or replaces a file. A symbolic link to it stays a link."""
    if path.exists() and not path.is_file() and isinstance(contents, bytes):
        # A pipe or a device, such as /dev/stdout, must not be replaced.
        path.write_bytes(contents)
        return
    target = Path(os.path.realpath(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    part = target.with_name(f".{secrets.token_hex(8)}{PART}")
    try:
        with part.open("xb") as file:
            if isinstance(contents, bytes):
                file.write(contents)
            else:
                shutil.copyfileobj(contents, file, 1 << 20)
        part.replace(target)
    except OSError as error:
        # Python would name the part.
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        part.unlink(missing_ok=True)
