"""Finds out whether the repository has a search page on GitHub Pages."""

import logging
import re
from typing import Any

from validator.core.settings import SETTINGS_FILE, Settings
from validator.io.github import GitHub, Refused

_PLAIN_URL = re.compile(r"https?://[\w.:/%~-]+", re.ASCII)
WHY_NOT_DEPLOYED = (
    "The search page is not deployed: the repository is private, but its Pages site is public."
)
HOW_TO_DEPLOY = f"To show every set to anyone, put public_search_page = true into {SETTINGS_FILE}."

_log = logging.getLogger(__name__)


def reveals_private_sets(repository: dict[str, Any], site: dict[str, Any]) -> bool:
    """Tells whether anyone can read a private repository's site. Enterprise Cloud can hide one."""
    return bool(repository.get("private")) and site.get("public") is not False


def page_url(github: GitHub, settings: Settings) -> str | None:
    """Returns the site's address, if a maintainer has set Pages to be deployed by workflows.

    A site that is built from a branch is somebody's own, and is left alone. A private
    repository's needs the setting `public_search_page`.
    """
    repo = github.repo
    try:
        _, site = github.retry(
            "read the settings of Pages",
            lambda: repo.requester.requestJsonAndCheck("GET", f"{repo.url}/pages"),
        )
    except Refused as refused:
        if refused.http_status == 404:
            return None
        raise
    url = str(site.get("html_url"))
    if site.get("build_type") != "workflow" or not _PLAIN_URL.fullmatch(url):
        return None
    if reveals_private_sets(repo.raw_data, site) and not settings.public_search_page:
        _log.warning("%s %s", WHY_NOT_DEPLOYED, HOW_TO_DEPLOY)
        return None
    return url
