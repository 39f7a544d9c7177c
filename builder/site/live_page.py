"""Keeps the search page of a database that may be built again while it is served."""

import threading
import zlib
from pathlib import Path

from builder.site.page_files import database_files, page_files, searchable_species, site_naming
from validator.core.errors import InputError


class LivePage:
    """The page's files, made when they are first asked for and whenever the database changes."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = threading.Lock()
        self._made_from: object = None
        self._files: dict[str, bytes] = {}

    def exists(self) -> bool:
        """Tells whether there is a page. A look-up index or a database without genes has none."""
        try:
            return bool(searchable_species(self._folder))
        except InputError:
            return False

    def files(self) -> dict[str, bytes]:
        """Returns the page's files by name."""
        with self._lock:
            try:
                naming = site_naming(self._folder)
                state = (naming, [_stamp(path) for path in database_files(self._folder)])
                if state != self._made_from:
                    self._files, self._made_from = page_files(self._folder, naming), state
            except (OSError, EOFError, ValueError, LookupError, zlib.error):
                raise InputError(
                    "The search page cannot be made, as the database is damaged.",
                    "Build it again. feedstock verify lists every fault.",
                ) from None
            return self._files


def _stamp(path: Path) -> tuple[str, int, int, int]:
    status = path.stat()
    return path.name, status.st_ino, status.st_size, status.st_mtime_ns
