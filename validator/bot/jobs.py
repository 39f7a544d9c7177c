"""Runs the bot's two jobs from start to end: checking a pull request, and commenting on it."""

from collections.abc import Callable
from pathlib import Path

from validator.bot.check import check_pull, unfinished_report
from validator.bot.comment import our_comments, post
from validator.bot.event import NothingToDo, Target, find_target
from validator.core.errors import Failure, InputError, ServiceError
from validator.core.report import PullRequest, Report
from validator.io.github import GitHub
from validator.io.report_file import load_report, save_report
from validator.manifest.feedstock import Feedstock


def check_job(
    repo: str,
    number: int | None,
    manifest_path: Path,
    out: Path,
    *,
    open_checkout: Callable[[Path], Feedstock],
    explain: Callable[[Exception], Failure],
) -> Report:
    """Checks a pull request, saves the report at `out` and returns it, or raises NothingToDo.

    If the check itself breaks down, the report says so, in the words that `explain` finds.
    """
    github = GitHub.from_environment(repo)
    out.unlink(missing_ok=True)
    pull = find_target(github, number).pull
    manifest = manifest_path.as_posix()
    # This stands if the run is killed, so that the comment can say so, and for which commit.
    save_report(unfinished_report(manifest, pull.number, pull.head.sha), out)
    try:
        report = check_pull(github, pull, open_checkout(manifest_path))
    except Exception as error:
        failure = explain(error)
        our_failure = ServiceError(failure.message, failure.hint)
        report = unfinished_report(manifest, pull.number, pull.head.sha, our_failure)
    save_report(report, out)
    return report


def comment_job(repo: str, number: int | None, path: Path, login: str) -> str:
    """Posts the report at `path` and returns the pull request's URL, or raises NothingToDo."""
    # In a workflow, a missing report means that the check broke down. By hand, it is a mistake.
    by_hand = number is not None
    report = load_report(path) if by_hand or path.exists() else None
    github = GitHub.from_environment(repo)
    target = find_target(github, number)
    pull = target.pull
    if report is None:
        report = _report_of_breakdown(github, target, login)
    about = report.pull_request or PullRequest(number=pull.number, commit=pull.head.sha)
    if about.number != pull.number:
        raise InputError(
            f"The report is for pull request {about.number}, not {pull.number}.",
            "Correct --pr, or run feedstock bot check again.",
        )
    post(github, report, about, login)
    return pull.html_url


def _report_of_breakdown(github: GitHub, target: Target, login: str) -> Report:
    """Returns the report for a check that left none, unless it would hide a real result."""
    pull = target.pull
    comments = github.persist("list comments", lambda: our_comments(pull, login))
    if not target.commit_known and any(pull.head.sha in comment.body for comment in comments):
        raise NothingToDo("There is no report, and the newest commit already has a result.")
    return unfinished_report("manifest.json", pull.number, pull.head.sha)
