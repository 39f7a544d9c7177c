"""Runs the job that posts a report on its pull request.

A contributor waits for it on a new runner, so it imports none of the code that reads gene sets.
"""

from pathlib import Path

from validator.bot.comment import our_comments, post, react
from validator.bot.event import NothingToDo
from validator.bot.merging import with_merge_finding
from validator.bot.status import repeat_status
from validator.bot.target import Target, find_target
from validator.bot.unfinished import unfinished_report
from validator.core.errors import InputError, ServiceError
from validator.core.report import PullRequest, Report
from validator.io.github import GitHub
from validator.io.report_file import load_report


def comment_job(
    repo: str, number: int | None, path: Path, login: str, require_status: bool = False
) -> str:
    """Posts the report at `path` and returns the pull request's URL, or raises NothingToDo."""
    # In a workflow, a missing report means that the check broke down. By hand, it is a mistake.
    by_hand = number is not None
    report = load_report(path) if by_hand or path.exists() else None
    github = GitHub.from_environment(repo)
    target = find_target(github, number)
    pull = target.pull
    try:
        report = report or _report_of_breakdown(github, target, login)
        about = report.pull_request or PullRequest(number=pull.number, commit=pull.head.sha)
        if about.number != pull.number:
            raise InputError(
                f"The report is for pull request {about.number}, not {pull.number}.",
                "Correct --pr, or run feedstock bot check again.",
            )
        report = with_merge_finding(github, report, pull.number)
        post(github, report, about, login, recheck=target.recheck, require_status=require_status)
    except (NothingToDo, ServiceError):
        react(github, pull, target.recheck, "confused")
        raise
    react(github, pull, target.recheck, "rocket")
    return pull.html_url


def _report_of_breakdown(github: GitHub, target: Target, login: str) -> Report:
    """Returns the report for a check that left none, unless it would hide a real result."""
    pull = target.pull
    comments = github.retry("list comments", lambda: our_comments(pull, login))
    if not target.commit_known and any(pull.head.sha in comment.body for comment in comments):
        repeat_status(github, pull.head.sha)
        raise NothingToDo("There is no report, and the newest commit already has a result.")
    return unfinished_report("manifest.json", pull.number, pull.head.sha)
