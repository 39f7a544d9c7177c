"""Finds the pull request that a workflow was started for."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from github.PullRequest import PullRequest

from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path
from validator.io.github import GitHub, Refused

_MAINTAINERS = ("OWNER", "MEMBER", "COLLABORATOR")


class NothingToDo(Exception):
    """The bot has no work, for the reason in the message. It is nobody's failure."""


@dataclass(frozen=True)
class Recheck:
    """A /recheck comment, which wants an answer even if the result is the same."""

    comment_id: int | None


@dataclass(frozen=True)
class Target:
    """The pull request that a run is about."""

    pull: PullRequest
    commit_known: bool
    """The run was started for the commit that is now the head."""
    recheck: Recheck | None = None


def find_target(github: GitHub, number: int | None) -> Target:
    """Finds the pull request with that number, or else the one of the workflow's event."""
    if number is not None:
        return Target(read_pull(github, number), commit_known=False)
    path = os.environ.get("GITHUB_EVENT_PATH", "")
    hint = "Give its number with --pr, or run this on a workflow_run or issue_comment event."
    if not path:
        raise InputError("No pull request is named.", hint)
    try:
        event = json.loads(Path(path).read_bytes())
        if "workflow_run" in event:
            return Target(_of_run(github, event["workflow_run"]), commit_known=True)
        pull = _of_comment(github, event["issue"], event["comment"])
        return Target(pull, commit_known=False, recheck=Recheck(event["comment"].get("id")))
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"The event in {quote_path(path)} names no pull request.", hint) from None


def read_pull(github: GitHub, number: int) -> PullRequest:
    """Fetches a pull request by its number."""
    repo = github.repo
    return github.persist(f"read pull request {number}", lambda: repo.get_pull(number))


def _of_run(github: GitHub, run: dict[str, Any]) -> PullRequest:
    """Finds a run's pull request by its branch, as the event's own list is empty for forks."""
    if run["event"] != "pull_request" or not run["head_repository"]:
        raise NothingToDo("The run was not for a pull request, or its fork is gone.")
    repo, fork = github.repo, run["head_repository"]["full_name"]
    head = f"{fork.partition('/')[0]}:{run['head_branch']}"
    listed = github.persist(
        "list pull requests", lambda: list(repo.get_pulls(state="open", head=head))
    )
    pulls = [
        pull
        for pull in listed
        if pull.head.sha == run["head_sha"] and pull.head.repo and pull.head.repo.full_name == fork
    ]
    if not pulls:
        raise NothingToDo(f"No open pull request from {quote(head)} is still at this commit.")
    if len(pulls) > 1:
        raise NothingToDo(
            f"Several pull requests come from {quote(head)}. Comment /recheck on the one to check."
        )
    return pulls[0]


def _of_comment(github: GitHub, issue: dict[str, Any], comment: dict[str, Any]) -> PullRequest:
    if not issue.get("pull_request") or not _asks_for_recheck(comment["body"]):
        raise NothingToDo("The comment is not a /recheck on a pull request.")
    login = comment["user"]["login"]
    entitled = login == issue["user"]["login"] or comment.get("author_association") in _MAINTAINERS
    if not (entitled or _may_write(github, login)):
        raise NothingToDo("Only the author or a maintainer can ask for a /recheck.")
    pull = read_pull(github, int(issue["number"]))
    if pull.state != "open":
        raise NothingToDo("The pull request is closed.")
    return pull


def _asks_for_recheck(body: str) -> bool:
    words = body.lower().split()
    return bool(words) and words[0] == "/recheck"


def _may_write(github: GitHub, login: str) -> bool:
    """Asks GitHub for a user's rights, as the event does not show a private membership."""
    repo = github.repo
    try:
        permission = github.persist(
            "read a permission", lambda: repo.get_collaborator_permission(login)
        )
    except Refused:
        return False
    return permission in ("admin", "maintain", "write")
