"""Reads the files in a folder or below a URL, whole or by range."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from builder.database.releases import GitHubRelease, release_of_downloads
from validator.core.errors import InputError, ServiceError
from validator.core.quoting import quote, quote_path
from validator.core.terms import is_remote

_GAP_BYTES, _GAP_BYTES_ON_DISK = 512, 1 << 16


class Missing(InputError):
    """The store has no file of that name."""


class Store:
    """The files of a database or a look-up index, wherever they are.

    A repository's releases address stands for its newest database. `path_or_url` is then the
    address of that one release.
    """

    def __init__(self, path_or_url: str) -> None:
        self.path_or_url = path_or_url.rstrip("/") or "/"
        self.release = release_of_downloads(self.path_or_url)
        """The release that the files are of, if the address tells."""
        self._server = self._read_private = None
        self._on_github = on_github = GitHubRelease.at(path_or_url)
        if on_github:
            self.release = on_github.named()
            if self.release is None:
                raise InputError(
                    f"There is no released database at {quote_path(path_or_url)}.",
                    "Check the address. A feedstock makes its first release with its first merge.",
                )
            self.path_or_url = self.release.address
        if on_github and on_github.is_private:
            self._read_private = cache(on_github.read)
        elif is_remote(path_or_url):
            # requests takes longer to import than a local look-up takes.
            from validator.core.settings import Limits
            from validator.io.ranges import RangeReader

            self._server = RangeReader(Limits())
        elif not os.path.isdir(path_or_url):
            raise InputError(
                f"There is no folder {quote_path(path_or_url)}.", "Give a built folder, or its URL."
            )

    def names(self) -> list[str]:
        """Lists the folder's files. A server cannot be asked, so its list is empty."""
        return [] if is_remote(self.path_or_url) else os.listdir(self.path_or_url)

    def release_files(self) -> list[str]:
        """Asks GitHub for the files of a release that was found there. Other stores list none."""
        return self._on_github.names() if self._on_github else []

    def has(self, name: str) -> bool:
        """Tells whether the file is there."""
        try:
            self.part(name, 0, 1, exact=False)
        except Missing:
            return False
        return True

    def whole(self, name: str) -> bytes:
        """Reads a whole file. Raises Missing if it is not there."""
        return self._read(name, 0, None)

    def part(self, name: str, start: int, size: int, exact: bool = True) -> bytes:
        """Reads `size` bytes from `start`. If `exact`, a file that ends sooner is a ValueError."""
        data = self._read(name, start, size) if size else b""
        if exact and len(data) != size:
            raise ValueError(f"{name} is shorter than its index says")
        return data

    def parts(self, name: str, spans: Sequence[tuple[int, int]]) -> list[bytes]:
        """Reads each (start, size). Those that lie close together share a request."""
        runs: list[list[int]] = []
        run_of, gap = {}, _GAP_BYTES if self._server else _GAP_BYTES_ON_DISK
        for start, size in sorted(spans):
            if not runs or start > runs[-1][1] + gap:
                runs.append([start, start])
            runs[-1][1] = max(runs[-1][1], start + size)
            run_of[start] = len(runs) - 1
        data = [self.part(name, start, stop - start) for start, stop in runs]
        offsets = [start - runs[run_of[start]][0] for start, _ in spans]
        return [
            data[run_of[start]][at : at + size]
            for (start, size), at in zip(spans, offsets, strict=True)
        ]

    def _read(self, name: str, start: int, size: int | None) -> bytes:
        path_or_url = f"{self.path_or_url}/{name}"
        data = None
        if self._read_private:
            whole = self._read_private(name)
            data = None if whole is None else whole[start:][:size]
        elif self._server:
            # This loads Pydantic, which takes a fifth of the time of a local test.
            from validator.core.rule import RuleError

            try:
                data = self._server.read(path_or_url, start, size)
            except RuleError as error:
                hint = (
                    "Check the URL and that its server is running. "
                    "Or copy the files to a folder, and give that."
                )
                raise ServiceError(error.message, hint) from None
        elif os.path.isfile(path_or_url):
            with Path(path_or_url).open("rb") as file:
                file.seek(start)
                data = file.read(size)
        if data is None:
            raise Missing(
                f"There is no {quote(name)} at {quote_path(self.path_or_url)}.",
                "Check the folder or URL, and --species. "
                "If the gene files are kept elsewhere, give --genes.",
            )
        return data
