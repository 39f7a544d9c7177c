"""Declares the rules on links. They stand apart from the downloader, which is slow to import."""

from validator.core.rule import Rule, Topic

INVALID_URL = Rule(
    "invalid-url",
    "error",
    Topic.FIELDS,
    what="`url` has another scheme, no host, backslashes or a password",
    remedy="`ftp://…` → `https://…`",
)
URL_NOT_FOUND = Rule(
    "url-not-found",
    "error",
    Topic.GETTING,
    what="The server answers 404 or 410",
    remedy="Correct the link, or make the file public",
)
URL_FORBIDDEN = Rule(
    "url-forbidden",
    "error",
    Topic.GETTING,
    what="The server answers 401 or 403",
    remedy="Use a link that needs no login and does not expire",
)
URL_UNREACHABLE = Rule(
    "url-unreachable",
    "error",
    Topic.GETTING,
    what="DNS, TLS, the connection or the server failed",
    remedy="Try later, or host the file elsewhere",
)
PRIVATE_ADDRESS = Rule(
    "private-address",
    "error",
    Topic.GETTING,
    what="The link leads to a loopback, private or link-local address",
    remedy="Use a public link; for your own tests, `--allow-private-hosts`",
)
