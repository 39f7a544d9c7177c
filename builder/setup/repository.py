"""Reads a repository's settings and workflow files from GitHub, with GET requests only."""

import base64
from contextlib import suppress
from functools import cached_property
from typing import Any
from urllib.parse import quote as url_quote

import yaml
from github import GithubException

from builder.authoring.init import COPIED
from builder.setup.outcome import CannotTell
from validator.io.github import GitHub, RateLimited, rate_limit_seconds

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
                if (seconds := rate_limit_seconds(error)) is not None:
                    raise RateLimited(seconds, bool(self.github.token)) from None
                remedy = "Set GITHUB_TOKEN to the token of an administrator of the repository."
                if path.startswith("/actions/policies"):
                    remedy += ' A fine-grained one may need "Administration" set to write.'
                raise CannotTell(
                    f"GitHub answered with status {error.status}.",
                    "Try again later." if error.status >= 500 else remedy,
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
        return {name: _named(workflow["on"]) for name, workflow in self._workflows.items()}

    @cached_property
    def job_names(self) -> set[str]:
        """The names under which the jobs of our workflows show as checks."""
        return {
            str(job.get("name", key))
            for workflow in self._workflows.values()
            for key, job in _named(workflow.get("jobs", {})).items()
        }

    @cached_property
    def _workflows(self) -> dict[str, dict[str, Any]]:
        texts = {name: text for name in WORKFLOWS if (text := self.text(name))}
        if not texts:
            raise CannotTell("The default branch has none of the workflows.", "Push the feedstock.")
        return {name: _workflow(name, text) for name, text in texts.items()}


def _workflow(name: str, text: str) -> dict[str, Any]:
    with suppress(yaml.YAMLError, RecursionError):
        # This loader keeps every value as text. The usual one reads the key "on" as true.
        workflow = yaml.load(text, yaml.BaseLoader)
        if isinstance(workflow, dict) and "on" in workflow:
            return workflow
    raise CannotTell(f"{name} cannot be read as a workflow.", "Correct that file.")


def _named(part: Any) -> dict[str, dict[str, Any]]:
    """Returns events or jobs with their details. A workflow may also give one name, or a list."""
    if isinstance(part, dict):
        return {name: rest if isinstance(rest, dict) else {} for name, rest in part.items()}
    return {str(name): {} for name in (part if isinstance(part, list) else [part])}
