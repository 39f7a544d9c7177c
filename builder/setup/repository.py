"""Reads a repository's settings and workflow files from GitHub, with GET requests only."""

import base64
from functools import cached_property
from typing import Any
from urllib.parse import quote as url_quote

import yaml
from github import GithubException

from builder.authoring.init import COPIED
from builder.setup.outcome import CannotTell
from validator.io.github import GitHub, rate_limit_seconds

WORKFLOWS = [name for name in COPIED if name.startswith(".github/workflows/")]
_PAGE_SIZE = 100


class Repository:
    """Asks once for each thing, and does not retry: an answer within a minute matters more."""

    def __init__(self, github: GitHub) -> None:
        self.github = github
        self.about: dict[str, Any] = github.repo.raw_data
        self.branch: str = self.about["default_branch"]
        self.branch_in_url = url_quote(self.branch, safe="")
        self._replies: dict[str, Any] = {}

    def get(self, path: str, may_be_absent: bool = False) -> Any:
        """Returns GitHub's reply, or None for what may be absent and is."""
        if path not in self._replies:
            repo = self.github.repo
            try:
                _, self._replies[path] = repo.requester.requestJsonAndCheck("GET", repo.url + path)
            except GithubException as error:
                if error.status == 404 and may_be_absent:
                    return None
                is_passing = error.status >= 500 or rate_limit_seconds(error) is not None
                remedy = "Set GITHUB_TOKEN to the token of an administrator of the repository."
                raise CannotTell(
                    f"GitHub answered with status {error.status}.",
                    "Try again later." if is_passing else remedy,
                ) from None
            except (OSError, ValueError):
                raise CannotTell("GitHub gave no usable answer.", "Try again later.") from None
        return self._replies[path]

    def get_all(self, path: str, key: str | None = None) -> list[Any]:
        """Returns the items of every page of a list, which a reply may hold under `key`."""
        items: list[Any] = []
        while True:
            reply = self.get(f"{path}?per_page={_PAGE_SIZE}&page={len(items) // _PAGE_SIZE + 1}")
            page = reply[key] if key else reply
            items += page
            if len(page) != _PAGE_SIZE:
                return items

    def text(self, name: str) -> str | None:
        """Returns a file of the default branch, if it is there."""
        file = self.get(f"/contents/{name}", may_be_absent=True)
        if not isinstance(file, dict):
            return None
        return base64.b64decode(file.get("content", "")).decode(errors="replace")

    @cached_property
    def triggers(self) -> dict[str, dict[str, Any]]:
        """For each of our workflows that is there, its events with their filters."""
        texts = {name: text for name in WORKFLOWS if (text := self.text(name))}
        if not texts:
            raise CannotTell("The default branch has none of the workflows.", "Push the feedstock.")
        return {name: _triggers(name, text) for name, text in texts.items()}


def _triggers(name: str, text: str) -> dict[str, Any]:
    try:
        # This loader keeps every value as text. The usual one reads the key "on" as true.
        events = yaml.load(text, yaml.BaseLoader)["on"]
    except (yaml.YAMLError, KeyError, TypeError, RecursionError):
        raise CannotTell(f"{name} cannot be read as a workflow.", "Correct that file.") from None
    if isinstance(events, dict):
        return {event: rest if isinstance(rest, dict) else {} for event, rest in events.items()}
    return {str(event): {} for event in (events if isinstance(events, list) else [events])}
