"""Files in a folder or below a URL, read whole or by range."""

import os
from collections.abc import Sequence
from pathlib import Path

from validator.core.errors import InputError, ServiceError
from validator.core.quoting import quote, quote_path
from validator.core.rule import RuleError
from validator.core.terms import is_remote

_GAP_BYTES = 512
_TIMEOUT_SECONDS = 30


class Missing(InputError):
    pass


class Store:
    """The user names the address, so it is not held to the rules for strangers' links."""

    def __init__(self, path_or_url: str) -> None:
        self.path_or_url = path_or_url.rstrip("/") or "/"
        self._session = None
        if is_remote(path_or_url):
            import requests

            self._session = requests.Session()
            retry = requests.adapters.Retry(
                3, backoff_factor=0.3, status_forcelist=(500, 502, 503, 504)
            )
            self._session.mount(
                path_or_url[: path_or_url.index("//")],
                requests.adapters.HTTPAdapter(max_retries=retry),
            )
            self._session.headers = {"User-Agent": "gesel-feedstock", "Accept-Encoding": "identity"}
        elif not os.path.isdir(path_or_url):
            raise InputError(
                f"There is no folder {quote_path(path_or_url)}.", "Give a built folder, or its URL."
            )

    def names(self) -> list[str]:
        """A server cannot be asked for a list."""
        return [] if self._session else os.listdir(self.path_or_url)

    def has(self, name: str) -> bool:
        try:
            self.part(name, 0, 1, exact=False)
        except Missing:
            return False
        return True

    def whole(self, name: str) -> bytes:
        return self._read(name, 0, None)

    def part(self, name: str, start: int, size: int, exact: bool = True) -> bytes:
        data = self._read(name, start, size) if size else b""
        if exact and len(data) != size:
            raise ValueError(f"{name} is shorter than its index says")
        return data

    def parts(self, name: str, spans: Sequence[tuple[int, int]]) -> list[bytes]:
        """The bytes of each (start, size). Those that lie close together share a request."""
        runs: list[list[int]] = []
        run_of = {}
        for start, size in sorted(spans):
            if not runs or start > runs[-1][1] + _GAP_BYTES:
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
        place = f"{self.path_or_url}/{name}"
        missing = Missing(
            f"There is no {quote(name)} at {quote_path(self.path_or_url)}.",
            "Check the folder or URL, and --species. If the gene files are kept elsewhere, give --genes.",
        )
        if self._session is None:
            if not os.path.isfile(place):
                raise missing
            with Path(place).open("rb") as file:
                file.seek(start)
                return file.read(size)

        from validator.io import http_failures as failures

        try:
            headers = {"Range": f"bytes={start}-{start + size - 1}"} if size else {}
            response = self._session.get(place, headers=headers, timeout=_TIMEOUT_SECONDS)
        except (OSError, ValueError) as error:
            failure = failures.from_exception(error, place, _TIMEOUT_SECONDS)
        else:
            if response.status_code in (403, 404, 410):
                raise missing
            if response.status_code in (206, 416):
                return response.content if response.status_code == 206 else b""
            if response.status_code == 200:
                return response.content[start:][:size]
            failure = failures.from_status(response, quote_path(place))
        problem = failure if isinstance(failure, RuleError) else failure.error
        raise ServiceError(problem.message, "Check the URL and that its server is running.")
