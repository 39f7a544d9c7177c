"""Keeps downloads between runs. Whatever is wrong with the cache, the download still works.

A body and its record are each renamed into place, and the record holds the body's hash. A kill, a
damaged file or two writers at once can at worst leave a pair that does not match, which is a miss.
So no lock is needed.
"""

import hashlib
import json
import math
import os
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO

from platformdirs import user_cache_path

from validator.io.folder import sha256_of
from validator.io.writing import PART, write_file

_ABANDONED_SECONDS = 24 * 3600


@dataclass(frozen=True)
class Record:
    """What is known of a downloaded file: its hash, and what the server said about it."""

    sha256: str
    final_url: str
    etag: str = ""
    modified: str = ""
    content_encoding: str = ""


class Cache:
    """The user's folder of downloaded files, by URL."""

    def __init__(self) -> None:
        root = os.environ.get("XDG_CACHE_HOME")
        self.folder = (Path(root) if root else user_cache_path()) / "gesel-feedstock" / "downloads"

    def _path(self, url: str, suffix: str) -> Path:
        return self.folder / (hashlib.sha256(url.encode()).hexdigest() + suffix)

    def open(self, url: str, most_bytes: float = math.inf) -> tuple[Record, IO[bytes]] | None:
        """Returns the record and the open body, or None if no sound copy is within `most_bytes`."""
        with suppress(OSError, ValueError, TypeError, RecursionError):
            fields = json.loads(self._path(url, ".json").read_bytes())
            record = Record(**fields)
            if self._path(url, ".body").stat().st_size > most_bytes:
                return None
            body = self._path(url, ".body").open("rb")
            if all(isinstance(v, str) and v.isprintable() for v in fields.values()) and (
                sha256_of(body) == record.sha256
            ):
                return record, body
            body.close()
        return None

    def store(self, url: str, record: Record, body: IO[bytes]) -> None:
        """Keeps a copy if the disk allows, and rewinds `body`."""
        with suppress(OSError):
            write_file(self._path(url, ".body"), body)
            write_file(self._path(url, ".json"), json.dumps(asdict(record)).encode())
            for leftover in self.folder.glob(f"*{PART}"):
                if time.time() - leftover.stat().st_mtime > _ABANDONED_SECONDS:
                    leftover.unlink()
        body.seek(0)
