"""Checks what must be readable without a login: the package, and the newest release."""

import re
from collections.abc import Callable
from contextlib import closing
from urllib.parse import quote as url_quote

from builder.authoring.init import SETUP, placeholder_in
from builder.database.releases import list_releases, newest
from builder.setup.install_url import installed_package, installs_checkout, split_version
from builder.setup.outcome import CannotTell, Outcome, right, wrong
from builder.setup.repository import Repository
from validator.core.quoting import quote, quote_path
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.core.terms import is_remote
from validator.io.guard import is_public
from validator.io.http_client import HttpClient, Reply

_LIMITS = Limits(retries=1, stall_seconds=10, download_seconds=20)
_MOST_BYTES = 16 << 20


def install_url(repository: Repository, allow_private_hosts: bool) -> Outcome:
    """Asks for the package's branches and tags as git would, with no token."""
    setup_action = repository.text(SETUP)
    if setup_action is None:
        return wrong(f"The default branch has no {SETUP}.", "Push the whole feedstock.")
    if installs_checkout(setup_action):
        return right("The workflows install the repository's own code.")
    package = installed_package(setup_action)
    if not package:
        raise CannotTell(
            f"{SETUP} has no clear install URL.", "See that its install needs no login."
        )
    url, version = split_version(package)
    remedy = "Run feedstock upgrade --git-url with the https URL of a public copy, and push."
    if word := placeholder_in(package):
        return wrong(f"The URL still has the placeholder {word}.", remedy)
    if url.startswith("git://"):
        raise CannotTell("Only http(s) URLs can be tried.", "Try it with git ls-remote.")
    if not is_remote(url) or "@" in url:
        return wrong("The URL needs a login, or names a folder on one machine.", remedy)
    refs_url = f"{url.rstrip('/')}/info/refs?service=git-upload-pack"
    status, refs = _ask(refs_url, {}, lambda address: allow_private_hosts or is_public(address))
    if status != 200 or not re.search(rb"[0-9a-f]{40}\s(HEAD|refs/)", refs):
        return wrong(f"Without a login, {quote_path(url)} is no git repository.", remedy)
    names = (
        rb"refs/(heads/|tags/)?" + re.escape(version.removeprefix("refs/").encode()) + rb"[\s\0]"
    )
    may_be_commit = re.fullmatch("[0-9a-f]{7,64}|HEAD", version)
    if version and not may_be_commit and not re.search(names, refs):
        return wrong(f"{quote_path(url)} has no tag or branch {quote(version)}.", remedy)
    return right(f"{quote_path(url)} needs no login.")


def newest_release(repository: Repository) -> Outcome:
    """Asks for one byte of the newest database as a client would, with no token."""
    release = newest(list_releases(repository.github))
    if release is None:
        return wrong("There is no release yet.", "Under Actions, start Release, and read its log.")
    tag, remedy = quote(release.tag_name), "Under Actions, start Release to make a new one."
    assets = repository.get_all(f"/releases/{release.id}/assets")
    name = next((one["name"] for one in assets if one["name"].endswith("_sets.tsv")), None)
    if name is None:
        return wrong(f"{tag} holds no database.", f"Delete that release. {remedy}")
    path = url_quote(f"{release.tag_name}/{name}")
    url = f"{repository.about['html_url']}/releases/download/{path}"
    # The server is the one that the user named, and may be in their own network.
    status, body = _ask(url, {"Range": "bytes=1-1"}, lambda _: True)
    if status == 206 and len(body) == 1:
        return right(f"{tag} answers a range request without a login.")
    if status >= 400:
        return wrong(f"Clients get status {status} from {tag}.", "Make the repository public.")
    return wrong(
        f"{tag} does not send the range that is asked for, as clients need.",
        "Try from another network, since a proxy can cause this.",
    )


def _ask(url: str, headers: dict[str, str], allowed: Callable[[str], bool]) -> tuple[int, bytes]:
    def receive(reply: Reply) -> tuple[int, bytes]:
        status = reply.response.status_code
        if status in (408, 429) or status >= 500:
            raise reply.error()
        return status, reply.response.raw.read(_MOST_BYTES, decode_content=True)

    try:
        with closing(HttpClient(_LIMITS, allowed)) as client:
            return client.get(url, lambda _: headers, receive)
    except RuleError as error:
        raise CannotTell(error.message, error.hint) from None
