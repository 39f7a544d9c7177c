"""Tells which links may be written into a repository that anyone can read."""

import logging
import re
from urllib.parse import unquote, urlsplit

from validator.core.quoting import printable, quote
from validator.core.terms import is_remote

# The names by which S3, CloudFront, Azure, Google, GitHub, GitLab and most APIs take a secret.
_SECRET_NAME = re.compile(
    r"token|secret|signature|credential|passw|session|expires|private|api_?-?key|access_?-?key"
    r"|^x-(amz|goog)-|(^|[-_.])(sig|key|auth|authorization|authkey|jwt|hmac|pwd?|pass|code)$"
)
_SECRET_VALUE = re.compile(r"eyJ[\w-]{8,}\.[\w-]{8,}\.|\b(gh[pousr]_|github_pat_|glpat-)[\w-]{16}")
_log = logging.getLogger(__name__)


def holds_secret(link: str) -> bool:
    """Tells whether a link is signed, or holds a password, a key or a token."""
    try:
        parts = urlsplit(link)
    except ValueError:
        return True
    parameters = re.findall(r"[?&;#/]([^?&;#/=]+)=", link)
    return (
        parts.username is not None
        or any(_SECRET_NAME.search(unquote(name).lower()) for name in parameters)
        or bool(_SECRET_VALUE.search(unquote(link)))
    )


def keepable_link(path_or_url: str) -> str | None:
    """Returns a link to record. A path gives None, and so does a secret link, with a note."""
    if not is_remote(path_or_url):
        return None
    if holds_secret(path_or_url) or printable(path_or_url) != path_or_url:
        name = re.split("[?#;]", path_or_url)[0].rstrip("/").rpartition("/")[2].rpartition("@")[2]
        _log.warning(
            "The link to %s is not recorded, since it seems to be signed or to hold a credential. "
            "So feedstock refresh cannot fetch it. Give a lasting, public link if there is one.",
            quote(name),
        )
        return None
    return path_or_url
