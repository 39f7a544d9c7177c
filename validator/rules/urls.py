"""What can be said about an entry's `url` without opening it."""

import posixpath
import re
from urllib.parse import parse_qsl, urlencode, urlsplit

from validator.core.finding import Finding
from validator.core.quoting import quote, quote_path
from validator.core.rule import Rule, Topic
from validator.core.terms import is_remote
from validator.io.folder import COPY_HINT, outside
from validator.io.link_rules import INVALID_URL

SHARE_LINK = Rule(
    "share-link",
    "error",
    Topic.FIELDS,
    what="`url` is a GitHub, GitLab, Dropbox or Drive page about the file",
    remedy="Use the direct link in the hint",
)

_SCHEME = re.compile(r"([A-Za-z][A-Za-z0-9+.-]+):")
_ABSOLUTE = re.compile(r"[/\\~]|[A-Za-z]:[/\\]")


def url_finding(url: str) -> Finding | None:
    if url != url.strip():
        return INVALID_URL.finding(
            '"url" starts or ends with a space.', f"Use {quote_path(url.strip())}."
        )
    if is_remote(url):
        return _link_finding(url)
    if _ABSOLUTE.match(url) or posixpath.normpath(url).partition("/")[0] == "..":
        return outside(url).finding
    if scheme := _SCHEME.match(url):
        return INVALID_URL.finding(
            f'"url" starts with {quote(scheme[0])}, but a link must start with "https://" or "http://".',
            COPY_HINT
            if scheme[1].lower() == "file"
            else 'Use a direct "https://" link. ' + COPY_HINT,
        )
    if "\\" in url:
        forward = url.replace("\\", "/")
        return INVALID_URL.finding('"url" has backslashes.', f"Use {quote_path(forward)}.")
    return None


def _link_finding(url: str) -> Finding | None:
    try:
        parts = urlsplit(url)
        if not parts.hostname or parts.port == 0 or re.search(r"[\s\\]", parts.netloc):
            raise ValueError(url)
    except ValueError:
        message = f"{quote_path(url)} has no valid host name and port."
        return INVALID_URL.finding(message, "Copy the link again from your browser.")
    if parts.username is not None:
        return INVALID_URL.finding(
            '"url" holds a user name or password, which the manifest would make public.',
            "Use a link that needs no login, and change that password.",
        )
    if direct := direct_link(url):
        return SHARE_LINK.finding(
            '"url" leads to a web page about the file.', f"Use {quote_path(direct)}."
        )
    return None


def direct_link(url: str) -> str | None:
    """The download behind a page of a well-known file host."""
    parts = urlsplit(url)
    host, path = (parts.hostname or "").removeprefix("www."), parts.path
    query = dict(parse_qsl(parts.query))
    if (
        host == "github.com"
        and "raw" not in query
        and (page := re.match(r"(/[^/]+/[^/]+)/blob(/.+)", path))
    ):
        return f"https://raw.githubusercontent.com{page[1]}{page[2]}"
    if "/-/blob/" in path or (host == "gitlab.com" and "/blob/" in path and "/raw/" not in path):
        return f"{parts.scheme}://{parts.netloc}{re.sub('(/-)?/blob/', '/-/raw/', path, count=1)}"
    shared = path.startswith(("/s/", "/scl/")) or query.get("dl") == "0"
    if host == "dropbox.com" and shared and query.get("dl") != "1" and "raw" not in query:
        return parts._replace(query=urlencode(query | {"dl": "1"}), fragment="").geturl()
    if host == "drive.google.com":
        page = re.match(r"/file/(?:u/\d+/)?d/([\w-]+)", path)
        if file := page[1] if page else query.get("id") if path == "/open" else None:
            return f"https://drive.google.com/uc?export=download&id={file}"
    return None


def normalised(url: str) -> str:
    """The same text for two spellings of one link."""
    parts = urlsplit(url)
    host = parts.netloc.lower().removesuffix(":443" if parts.scheme == "https" else ":80")
    return parts._replace(netloc=host, fragment="").geturl()
