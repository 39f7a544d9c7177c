"""Finds the pull request that a workflow was started for."""

import os
from dataclasses import dataclass

from github.PullRequest import PullRequest

from validator.bot.event import EventRun, NothingToDo, Recheck, RunEvent, read_event
from validator.bot.rights import require_call_for_check
from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path
from validator.io.github import GitHub, comes_from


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
    event = read_event()
    if isinstance(event, RunEvent):
        return Target(_of_run(github, event.workflow_run), commit_known=True)
    if event is None or event.comment is None:
        path = os.environ.get("GITHUB_EVENT_PATH")
        raise InputError(
            f"The event in {quote_path(path)} names no pull request."
            if path
            else "No pull request is named.",
            "Give its number with --pr, or run this on a workflow_run or issue_comment event.",
        )
    if not event.issue.pull_request:
        raise NothingToDo("The comment is not on a pull request.")
    require_call_for_check(github, event)
    pull = read_pull(github, event.issue.number)
    if pull.state != "open":
        raise NothingToDo("The pull request is closed.")
    return Target(pull, commit_known=False, recheck=Recheck(event.comment.id))


def read_pull(github: GitHub, number: int) -> PullRequest:
    """Fetches a pull request by its number."""
    repo = github.repo
    return github.retry(f"read pull request {number}", lambda: repo.get_pull(number))


def _of_run(github: GitHub, run: EventRun) -> PullRequest:
    """Finds a run's pull request by its branch, as the event's own list is empty for forks."""
    if run.event != "pull_request" or not (run.head_repository and run.head_branch):
        raise NothingToDo("The run was not for a pull request, or its fork is gone.")
    repo, fork, branch = github.repo, run.head_repository.full_name, run.head_branch
    listed = github.retry("list pull requests", lambda: list(repo.get_pulls(state="open")))
    pulls = [
        pull for pull in listed if pull.head.sha == run.head_sha and comes_from(pull, fork, branch)
    ]
    head = quote(f"{fork}:{branch}")
    if not pulls:
        raise NothingToDo(f"No open pull request from {head} is still at this commit.")
    if len(pulls) > 1:
        raise NothingToDo(
            f"Several pull requests come from {head}. Comment /recheck on the one to check."
        )
    return pulls[0]
