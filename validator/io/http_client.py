"""Makes GET requests with bounded redirects, retries, size and time.

Downloads and range reads both go through here.
"""

import hashlib
import os
import socket
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, TypeVar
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
from validator.io.guard import GuardedAdapter, RefusedAddress, vetted_addresses
from validator.io.link_rules import INVALID_URL, PRIVATE_ADDRESS

FIRST_PAUSE_SECONDS = 0.5
_IN_MEMORY_BYTES = 4 << 20
_REDIRECTS = (301, 302, 303, 307, 308)

_Received = TypeVar("_Received")
HeadersFor = Callable[[str], dict[str, str]]
"""Gives the further headers to send to a URL, which may be one that a redirect led to."""


@dataclass(frozen=True)
class Reply:
    """A server's answer that is no redirect. Its body has not been read yet."""

    response: requests.Response
    url: str
    """The URL that answered."""
    where: str
    """How messages name the link: as it was asked for, and where it led."""

    @property
    def is_gzipped(self) -> bool:
        """Whether the server says that the body has a gzip layer."""
        return "gzip" in self.response.headers.get("Content-Encoding", "").lower()

    def error(self) -> RuleError | failures.Transient:
        """Returns the exception for a status that the caller has no use for."""
        return failures.from_status(self.response, self.where)


class HttpClient:
    """Makes one request at a time, and keeps its connections open until it is closed."""

    def __init__(self, limits: Limits, allowed: Callable[[str], bool]) -> None:
        """`allowed` says whether an IP address may be connected to."""
        self._limits = limits
        self._adapter = GuardedAdapter(allowed)

    def close(self) -> None:
        """Closes the connections."""
        self._adapter.close()

    def get(
        self, url: str, headers_for: HeadersFor, receive: Callable[[Reply], _Received]
    ) -> _Received:
        """Asks for `url`, and returns what `receive` makes of the reply.

        The request is repeated if the connection fails, even within `receive`, or if `receive`
        raises Transient. Giving up raises a RuleError.
        """
        limits = self._limits
        deadline = time.monotonic() + limits.download_seconds
        watchdog = threading.Timer(limits.download_seconds, self._adapter.cut)
        watchdog.daemon = True
        watchdog.start()
        tries = 0
        try:
            while True:
                tries += 1
                try:
                    return self._follow(url, headers_for, receive)
                except failures.Transient as transient:
                    if self._adapter.was_cut:
                        raise self._too_slow(url) from None
                    pause = max(transient.wait, FIRST_PAUSE_SECONDS * 2 ** (tries - 1))
                    if tries > limits.retries or time.monotonic() + pause >= deadline:
                        raise transient.after(tries) from None
                    time.sleep(pause)
        finally:
            watchdog.cancel()

    def save_body(self, reply: Reply) -> tuple[str, IO[bytes]]:
        """Returns the body's SHA-256, and the body in a temporary file that the caller closes.

        A gzip layer stays on, since the server may be describing a .gz file.
        """
        most, raw = self._limits.download_bytes, reply.response.raw
        too_large = over_limit(
            f"The download of {quote_path(reply.url)} is too large", "download_bytes", most
        )
        if (raw.length_remaining or 0) > most:
            raise too_large
        body = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
        digest, size = hashlib.sha256(), 0
        try:
            for chunk in raw.stream(1 << 18, decode_content=not reply.is_gzipped):
                size += len(chunk)
                if size > most:
                    raise too_large
                digest.update(chunk)
                _keep(body, chunk)
            if self._adapter.was_cut:
                raise self._too_slow(reply.url)
        except BaseException:
            with suppress(OSError):
                body.close()
            raise
        body.seek(0)
        return digest.hexdigest(), body

    def _too_slow(self, url: str) -> RuleError:
        what = f"The download of {quote_path(url)} timed out"
        return over_limit(what, "download_seconds", self._limits.download_seconds)

    def _follow(
        self, url: str, headers_for: HeadersFor, receive: Callable[[Reply], _Received]
    ) -> _Received:
        """Makes one try, following redirects."""
        current = url
        for _ in range(self._limits.redirects + 1):
            where = quote_path(url)
            if current != url:
                where += f" (redirected to {quote_path(current)})"
            try:
                with self._send(current, headers_for(current)) as response:
                    if response.status_code not in _REDIRECTS or "Location" not in response.headers:
                        return receive(Reply(response, current, where))
                    # http.client reads headers as Latin-1, but servers write links in UTF-8.
                    target = response.headers["Location"].encode("latin-1").decode(errors="replace")
                    current = urljoin(current, target)
            except RefusedAddress as refused:
                raise PRIVATE_ADDRESS.error(
                    f"{where} leads to {refused}, which is a loopback, "
                    "private or link-local address.",
                    "Use a public link. To test with a server of your own, "
                    "pass --allow-private-hosts.",
                ) from None
            except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
                raise failures.from_exception(error, current, self._limits.stall_seconds) from None
            if not is_remote(current):
                message = (
                    f"{quote_path(url)} redirects to {quote_path(current)}, "
                    "which is no http(s) link."
                )
                raise INVALID_URL.error(message, "Use a direct link to the file.")
        what = f"{quote_path(url)} redirects too often, last to {quote_path(current)}"
        raise over_limit(what, "redirects", self._limits.redirects)

    def _send(self, url: str, further_headers: dict[str, str]) -> requests.Response:
        # No Session: it would send the user's .netrc passwords, and read a redirect's body
        # without limit.
        headers = {
            "User-Agent": f"gesel-feedstock/{__version__}",
            "Accept": "*/*",
            "Accept-Encoding": "identity",
        }
        request = requests.Request("GET", url, headers=headers | further_headers).prepare()
        target = request.url or url
        proxies = requests.utils.get_environ_proxies(target)
        if requests.utils.select_proxy(target, proxies):
            # The proxy makes the connection, so all that can be checked is what the name means
            # here.
            with suppress(socket.gaierror):
                vetted_addresses(urlsplit(target).hostname or "", 0, self._adapter.allowed)
        verify = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("SSL_CERT_FILE") or True
        return self._adapter.send(
            request, stream=True, timeout=self._limits.stall_seconds, verify=verify, proxies=proxies
        )


def _keep(body: IO[bytes], chunk: bytes) -> None:
    try:
        body.write(chunk)
        body.flush()
    except OSError as error:
        raise ServiceError(
            f"A download cannot be stored in the temporary folder: {error.strerror}.",
            "Free some disk space, or set TMPDIR to a folder that has room.",
        ) from None
