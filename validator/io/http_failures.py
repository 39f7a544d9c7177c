"""Explains why a request failed, and tells whether another try could help."""

import http.client
import socket
import ssl
import time
from collections.abc import Iterator
from contextlib import suppress
from email.utils import parsedate_to_datetime

import requests
import urllib3

from validator.core.quoting import quote, quote_path
from validator.core.rule import RuleError
from validator.io.link_rules import INVALID_URL, URL_FORBIDDEN, URL_NOT_FOUND, URL_UNREACHABLE

_TRY_LATER = (
    "Check the link in a browser. If it works there, try again later, or host the file elsewhere."
)


class Transient(Exception):
    """A failure that another try may get past, after `wait` seconds or more."""

    def __init__(self, error: RuleError, wait: float = 0) -> None:
        self.error = error
        self.wait = wait

    def after(self, tries: int) -> RuleError:
        """Returns the error to give up with."""
        if tries == 1:
            return self.error
        return RuleError(
            self.error.finding.reworded(f"{self.error.message} It was tried {tries} times.")
        )


def seconds_to_wait(retry_after: str) -> float:
    """Reads a Retry-After header, which holds seconds or a date. Anything else gives 0."""
    if retry_after.isascii() and retry_after.isdigit():
        return float(retry_after)
    with suppress(ValueError, OverflowError):
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    return 0


def from_status(response: requests.Response, where: str) -> RuleError | Transient:
    """Returns the exception for an unwanted status. `where` names the link in the message."""
    status = response.status_code
    if status in (404, 410):
        return URL_NOT_FOUND.error(
            f"There is no file at {where}: the server answered {status} (not found).",
            "Check the link for typos. "
            "Files in a private repository or a draft release answer this way too.",
        )
    if status in (401, 403):
        return URL_FORBIDDEN.error(
            f"Access to {where} is refused: the server answered {status} (forbidden).",
            "The file must be public. Use a link that needs no login and does not expire.",
        )
    error = URL_UNREACHABLE.error(f"The server answered {status} for {where}.", _TRY_LATER)
    if status in (408, 429) or status >= 500:
        return Transient(error, seconds_to_wait(response.headers.get("Retry-After", "")))
    return error


def from_exception(error: Exception, url: str, stall_seconds: float) -> RuleError | Transient:
    """Returns our exception for one that the network or an HTTP library raised."""
    where = quote_path(url)
    causes = list(_causes(error))

    def first(*kinds: type[BaseException]) -> BaseException | None:
        return next((cause for cause in causes if isinstance(cause, kinds)), None)

    def unreachable(message: str, hint: str = _TRY_LATER) -> RuleError:
        return URL_UNREACHABLE.error(message, hint)

    if lookup := first(socket.gaierror):
        unknown_host = unreachable(
            f"The host name in {where} was not found (DNS).",
            "Check its spelling, and that you are online.",
        )
        return Transient(unknown_host) if lookup.args[:1] == (socket.EAI_AGAIN,) else unknown_host
    if (tls := first(ssl.SSLError)) and not isinstance(tls, ssl.SSLEOFError):
        reason = getattr(tls, "verify_message", None) or getattr(tls, "reason", None) or tls
        return unreachable(
            f"No secure connection (TLS) to {where} could be made: {quote(reason)}.",
            "Ask the site's owner to fix its certificate, or host the file elsewhere.",
        )
    if first(TimeoutError, urllib3.exceptions.ReadTimeoutError):
        message = (
            f"{where} timed out: the server was silent for {stall_seconds:g} s (the "
            "limit stall_seconds)."
        )
        return Transient(unreachable(message))
    if first(ConnectionRefusedError):
        return Transient(unreachable(f"The server of {where} refused the connection."))
    if first(http.client.IncompleteRead):
        return Transient(
            unreachable(f"The download of {where} was cut short: the file is incomplete.")
        )
    if isinstance(error, ValueError):
        return INVALID_URL.error(
            f"{where} is not a valid link.", "Copy the link again from your browser."
        )
    return Transient(
        unreachable(f"The connection to {where} was dropped: {quote(causes[-1], 120)}.")
    )


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__
