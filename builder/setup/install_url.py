"""Finds where a feedstock's workflows install this package from."""

import re
from urllib.parse import urlsplit

_PACKAGE = re.compile(r"git\+\w+://[^\s\"']+")
# A line that ends in . or ".[r]".
_CHECKOUT = re.compile(r"""\s["']?\.(\[[\w,]+\])?["']?\s*$""", re.MULTILINE)


def installed_package(setup_action: str) -> str | None:
    """Returns the git+ URL in the text of the setup action, unless there is none or it is unclear.

    A maintainer may install other packages there too.
    """
    found = set(_PACKAGE.findall(re.sub(r"(?m)(^|\s)#.*", "", setup_action)))
    if len(found) > 1:
        found = {url for url in found if "gesel-feedstock" in url}
    return found.pop() if len(found) == 1 else None


def installs_checkout(setup_action: str) -> bool:
    """Tells whether the setup action installs its own repository, as a fork of ours does."""
    return bool(_CHECKOUT.search(setup_action)) and "git+" not in setup_action


def split_version(package: str) -> tuple[str, str]:
    """Returns the repository's URL, and the tag, branch or commit after its @, which may be ""."""
    url = urlsplit(package.removeprefix("git+"))
    path, _, version = url.path.partition("@")
    return f"{url.scheme}://{url.netloc}{path}", version
