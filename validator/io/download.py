"""Downloads whole files, and asks the server whether a cached copy is still good."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from typing import IO

import requests

from validator.core.settings import Limits
from validator.io.cache import Cache, Record
from validator.io.http_client import HttpClient, Reply


@dataclass(frozen=True)
class Downloader:
    """Downloads files through the cache. Several threads may share one."""

    limits: Limits
    allowed: Callable[[str], bool]
    """Says whether an IP address may be connected to."""
    cache: Cache | None = field(default_factory=Cache)
    """None to neither read nor keep a copy."""

    def get(self, url: str) -> tuple[Record, IO[bytes]]:
        """Returns the file at `url`, open at its start. Raises a RuleError if the link fails."""
        cached = self.cache.open(url) if self.cache else None
        try:
            with closing(HttpClient(self.limits, self.allowed)) as client:
                fresh = _fetch(client, url, cached[0] if cached else None)
        except BaseException:
            if cached:
                cached[1].close()
            raise
        if fresh is None:
            assert cached
            return cached
        if cached:
            cached[1].close()
        if self.cache:
            self.cache.store(url, *fresh)
        return fresh


def _fetch(client: HttpClient, url: str, cached: Record | None) -> tuple[Record, IO[bytes]] | None:
    """Returns the file and its record, or None if the cached copy is still good."""

    def receive(reply: Reply) -> tuple[Record, IO[bytes]] | None:
        response, conditions = reply.response, _conditions(cached, reply.url)
        if response.status_code == 304 and conditions:
            if _proves_unchanged(response, conditions):
                return None
            return _fetch(client, url, None)
        if response.status_code != 200:
            raise reply.error()
        sha256, body = client.save_body(reply)
        record = Record(
            sha256,
            final_url=reply.url,
            etag=response.headers.get("ETag", ""),
            modified=response.headers.get("Last-Modified", ""),
            content_encoding="gzip" if reply.is_gzipped else "",
        )
        return record, body

    return client.get(url, lambda current: _conditions(cached, current), receive)


def _conditions(cached: Record | None, url: str) -> dict[str, str]:
    """Returns the headers that ask whether the cached copy is still good.

    An ETag or a date belongs to one file: a "latest" link may now lead to another with the same.
    """
    if cached is None:
        return {}
    same_file = cached.final_url.partition("?")[0] == url.partition("?")[0]
    if cached.etag.isascii() and cached.etag.startswith(('"', 'W/"')) and same_file:
        return {"If-None-Match": cached.etag}
    if cached.modified.isascii() and cached.modified.strip() and cached.final_url == url:
        return {"If-Modified-Since": cached.modified.strip()}
    return {}


def _proves_unchanged(response: requests.Response, conditions: dict[str, str]) -> bool:
    """Says whether a 304 is about the very file in the cache.

    To a date, 304 means only "not newer", which is also true of a file that was rolled back to an
    older one.
    """
    date = conditions.get("If-Modified-Since")
    return date is None or response.headers.get("Last-Modified", "").strip() == date
