"""Checks an entry's `url` without opening it."""

import posixpath
import re
from urllib.parse import parse_qsl, urlencode, urlsplit

from validator.core.finding import Finding
from validator.core.phrasing import AS_FIELDS
from validator.core.quoting import quote, quote_path
from validator.core.rule import Rule, Topic
from validator.core.terms import is_remote
from validator.io.folder import COPY_HINT, outside
from validator.io.link_rules import INVALID_URL
from validator.manifest.fixes import set_field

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
    """Returns the finding on a link or path that cannot be right, if there is one."""
    if url != url.strip():
        return _corrected(INVALID_URL, '"url" starts or ends with a space.', url.strip())
    if is_remote(url):
        return _link_finding(url)
    if _ABSOLUTE.match(url) or posixpath.normpath(url).partition("/")[0] == "..":
        return outside(url).finding
    if scheme := _SCHEME.match(url):
        message = (
            f'"url" starts with {quote(scheme[0])}, but a link must start with "https://" or '
            '"http://".'
        )
        if scheme[1].lower() == "file":
            return INVALID_URL.finding(message, COPY_HINT)
        return INVALID_URL.finding(message, f'Use a direct "https://" link. {COPY_HINT}')
    if "\\" in url:
        return _corrected(INVALID_URL, '"url" has backslashes.', url.replace("\\", "/"))
    return None


def _corrected(rule: Rule, message: str, right_url: str) -> Finding:
    fix = set_field("url", right_url)
    return rule.finding(message, AS_FIELDS.hint(fix), fix=fix)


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
        return _corrected(SHARE_LINK, '"url" leads to a web page about the file.', direct)
    return None


def direct_link(url: str) -> str | None:
    """Returns the download behind a page of a well-known file host."""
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
        file_id = query.get("id") if path == "/open" else None
        if page := re.match(r"/file/(?:u/\d+/)?d/([\w-]+)", path):
            file_id = page[1]
        if file_id:
            return f"https://drive.google.com/uc?export=download&id={file_id}"
    return None


def normalised(url: str) -> str:
    """Returns the same text for two spellings of one link."""
    parts = urlsplit(url)
    host = parts.netloc.lower().removesuffix(":443" if parts.scheme == "https" else ":80")
    return parts._replace(netloc=host, fragment="").geturl()
