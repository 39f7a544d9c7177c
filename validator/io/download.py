"""One GET, with bounded redirects, retries, size and time."""

import hashlib
import os
import socket
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import IO
from urllib.parse import urljoin, urlsplit

import requests
import urllib3

from validator import __version__
from validator.core.errors import ServiceError
from validator.core.general_rules import over_limit
from validator.core.quoting import quote_path
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.core.terms import is_remote
from validator.io import http_failures as failures
from validator.io.cache import Cache, Record
from validator.io.guard import GuardedAdapter, RefusedAddress, vetted_addresses
from validator.io.link_rules import INVALID_URL, PRIVATE_ADDRESS

FIRST_PAUSE_SECONDS = 0.5
_IN_MEMORY_BYTES = 4 << 20
_REDIRECTS = (301, 302, 303, 307, 308)


@dataclass(frozen=True)
class Downloader:
    limits: Limits
    allowed: Callable[[str], bool]
    """Says whether an IP address may be connected to."""
    cache: Cache | None = field(default_factory=Cache)
    """None to neither read nor keep a copy."""

    def get(self, url: str) -> tuple[Record, IO[bytes]]:
        """The file at `url`, open at its start. Raises a RuleError if the link is at fault."""
        cached = self.cache.open(url) if self.cache else None
        try:
            fresh = self._with_retries(url, cached[0] if cached else None)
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

    def _with_retries(self, url: str, cached: Record | None) -> tuple[Record, IO[bytes]] | None:
        limits = self.limits
        deadline = time.monotonic() + limits.download_seconds
        adapter = GuardedAdapter(self.allowed)
        watchdog = threading.Timer(limits.download_seconds, adapter.cut)
        watchdog.daemon = True
        watchdog.start()
        tries = 0
        try:
            while True:
                tries += 1
                try:
                    return self._follow(adapter, url, cached)
                except failures.Transient as transient:
                    if adapter.was_cut:
                        raise self._too_slow(url) from None
                    pause = max(transient.wait, FIRST_PAUSE_SECONDS * 2 ** (tries - 1))
                    if tries > limits.retries or time.monotonic() + pause >= deadline:
                        raise transient.after(tries) from None
                    time.sleep(pause)
        finally:
            watchdog.cancel()
            adapter.close()

    def _too_slow(self, url: str) -> RuleError:
        what = f"The download of {quote_path(url)} timed out"
        return over_limit(what, "download_seconds", self.limits.download_seconds)

    def _follow(
        self, adapter: GuardedAdapter, url: str, cached: Record | None
    ) -> tuple[Record, IO[bytes]] | None:
        """None if the cached copy is still good."""
        current = url
        for _ in range(self.limits.redirects + 1):
            where = quote_path(url) + (
                "" if current == url else f" (redirected to {quote_path(current)})"
            )
            conditions = _conditions(cached, current)
            try:
                with self._send(adapter, current, conditions) as response:
                    if response.status_code == 304 and conditions:
                        if _proves_unchanged(response, conditions):
                            return None
                        return self._follow(adapter, url, None)
                    if response.status_code == 200:
                        return self._receive(adapter, response, current)
                    if response.status_code not in _REDIRECTS or "Location" not in response.headers:
                        raise failures.from_status(response, where)
                    # http.client reads headers as Latin-1, but servers write links in UTF-8.
                    target = response.headers["Location"].encode("latin-1").decode(errors="replace")
                    current = urljoin(current, target)
            except RefusedAddress as refused:
                raise PRIVATE_ADDRESS.error(
                    f"{where} leads to {refused}, which is a loopback, private or link-local address.",
                    "Use a public link. To test with a server of your own, pass --allow-private-hosts.",
                ) from None
            except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
                raise failures.from_exception(error, current, self.limits.stall_seconds) from None
            if not is_remote(current):
                message = f"{quote_path(url)} redirects to {quote_path(current)}, which is no http(s) link."
                raise INVALID_URL.error(message, "Use a direct link to the file.")
        what = f"{quote_path(url)} redirects too often, last to {quote_path(current)}"
        raise over_limit(what, "redirects", self.limits.redirects)

    def _send(
        self, adapter: GuardedAdapter, url: str, conditions: dict[str, str]
    ) -> requests.Response:
        # No Session: it would send the user's .netrc passwords, and read a redirect's body without limit.
        headers = {
            "User-Agent": f"gesel-feedstock/{__version__}",
            "Accept": "*/*",
            "Accept-Encoding": "identity",
        }
        request = requests.Request("GET", url, headers=headers | conditions).prepare()
        target = request.url or url
        proxies = requests.utils.get_environ_proxies(target)
        if requests.utils.select_proxy(target, proxies):
            # The proxy makes the connection, so all that can be checked is what the name means here.
            with suppress(socket.gaierror):
                vetted_addresses(urlsplit(target).hostname or "", 0, self.allowed)
        verify = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("SSL_CERT_FILE") or True
        return adapter.send(request, True, self.limits.stall_seconds, verify, proxies=proxies)

    def _receive(
        self, adapter: GuardedAdapter, response: requests.Response, url: str
    ) -> tuple[Record, IO[bytes]]:
        most = self.limits.download_bytes
        too_large = over_limit(
            f"The download of {quote_path(url)} is too large", "download_bytes", most
        )
        if (response.raw.length_remaining or 0) > most:
            raise too_large
        # A gzip layer stays on: the server may be describing a .gz file, and the reader unpacks by content.
        gzipped = "gzip" in response.headers.get("Content-Encoding", "").lower()
        body = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (the caller closes it)
        digest, size = hashlib.sha256(), 0
        try:
            for chunk in response.raw.stream(1 << 18, decode_content=not gzipped):
                size += len(chunk)
                if size > most:
                    raise too_large
                digest.update(chunk)
                _keep(body, chunk)
            if adapter.was_cut:
                raise self._too_slow(url)
        except BaseException:
            with suppress(OSError):
                body.close()
            raise
        body.seek(0)
        etag, modified = response.headers.get("ETag", ""), response.headers.get("Last-Modified", "")
        return Record(digest.hexdigest(), url, etag, modified, "gzip" if gzipped else ""), body


def _conditions(cached: Record | None, url: str) -> dict[str, str]:
    """Validators belong to one resource: a "latest" link may now lead to another with the same ones."""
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

    To a date, 304 means only "not newer", which is also true of a file that was rolled back to an older one.
    """
    date = conditions.get("If-Modified-Since")
    return date is None or response.headers.get("Last-Modified", "").strip() == date


def _keep(body: IO[bytes], chunk: bytes) -> None:
    try:
        body.write(chunk)
        body.flush()
    except OSError as error:
        raise ServiceError(
            f"A download cannot be stored in the temporary folder: {error.strerror}.",
            "Free some disk space, or set TMPDIR to a folder that has room.",
        ) from None
