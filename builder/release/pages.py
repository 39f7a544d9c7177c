"""Finds out whether the repository has a search page on GitHub Pages."""

import re

from validator.io.github import GitHub, Refused

_PLAIN_URL = re.compile(r"https?://[\w.:/%~-]+", re.ASCII)


def page_url(github: GitHub) -> str | None:
    """Returns the site's address, if a maintainer has set Pages to be deployed by workflows.

    A site that is built from a branch is somebody's own, and is left alone.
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
    return url if site.get("build_type") == "workflow" and _PLAIN_URL.fullmatch(url) else None
