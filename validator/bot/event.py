"""Which pull request a workflow was started for."""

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
    """Says why. It is nobody's failure."""


@dataclass(frozen=True)
class Target:
    pull: PullRequest
    commit_known: bool
    """The run was started for the commit that is now the head."""


def find_target(github: GitHub, number: int | None) -> Target:
    """The pull request with that number, or else the one that the workflow's event is about."""
    if number is not None:
        return Target(read_pull(github, number), False)
    path = os.environ.get("GITHUB_EVENT_PATH", "")
    hint = "Give its number with --pr, or run this on a workflow_run or issue_comment event."
    if not path:
        raise InputError("No pull request is named.", hint)
    try:
        event = json.loads(Path(path).read_bytes())
        if "workflow_run" in event:
            return Target(_of_run(github, event["workflow_run"]), True)
        return Target(_of_comment(github, event["issue"], event["comment"]), False)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"The event in {quote_path(path)} names no pull request.", hint) from None


def read_pull(github: GitHub, number: int) -> PullRequest:
    repo = github.repo
    return github.persist(f"read pull request {number}", lambda: repo.get_pull(number))


def _of_run(github: GitHub, run: dict[str, Any]) -> PullRequest:
    """The event's own list of pull requests is empty for forks."""
    if run["event"] != "pull_request" or not run["head_repository"]:
        raise NothingToDo("The run was not for a pull request, or its fork is gone.")
    repo, fork = github.repo, run["head_repository"]["full_name"]
    head = f"{fork.partition('/')[0]}:{run['head_branch']}"
    listed = github.persist(
        "list pull requests", lambda: list(repo.get_pulls(state="open", head=head))
    )
    pulls = [
        p
        for p in listed
        if p.head.sha == run["head_sha"] and p.head.repo and p.head.repo.full_name == fork
    ]
    if not pulls:
        raise NothingToDo(f"No open pull request from {quote(head)} is still at this commit.")
    if len(pulls) > 1:
        raise NothingToDo(
            f"Several pull requests come from {quote(head)}. Comment /recheck on the one to check."
        )
    return pulls[0]


def _of_comment(github: GitHub, issue: dict[str, Any], comment: dict[str, Any]) -> PullRequest:
    if not issue.get("pull_request") or comment["body"].lower().split()[:1] != ["/recheck"]:
        raise NothingToDo("The comment is not a /recheck on a pull request.")
    login = comment["user"]["login"]
    entitled = login == issue["user"]["login"] or comment.get("author_association") in _MAINTAINERS
    if not (entitled or _may_write(github, login)):
        raise NothingToDo("Only the author or a maintainer can ask for a /recheck.")
    pull = read_pull(github, int(issue["number"]))
    if pull.state != "open":
        raise NothingToDo("The pull request is closed.")
    return pull


def _may_write(github: GitHub, login: str) -> bool:
    """The event does not show that someone belongs to an organisation if they keep it private."""
    repo = github.repo
    try:
        permission = github.persist(
            "read a permission", lambda: repo.get_collaborator_permission(login)
        )
    except Refused:
        return False
    return permission in ("admin", "maintain", "write")
