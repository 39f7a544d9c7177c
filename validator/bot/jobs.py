"""Runs the bot's jobs from start to end: checking, commenting, and looking for new conflicts."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from github.PullRequest import PullRequest as Pull

from validator.bot.check import check_pull, unfinished_report
from validator.bot.comment import our_comments, post, react
from validator.bot.event import NothingToDo, Target, find_target
from validator.bot.merging import CANNOT_MERGE, with_merge_finding
from validator.bot.status import repeat_status
from validator.bot.titles import MergedTitles
from validator.bot.wording import says_passed
from validator.core.errors import Failure, InputError, ServiceError
from validator.core.report import PullRequest, Report
from validator.io.github import GitHub, Refused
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
        report = with_merge_finding(github, report, pull.number, wait=False)
    except Exception as error:
        failure = explain(error)
        our_failure = ServiceError(failure.message, failure.hint)
        report = unfinished_report(manifest, pull.number, pull.head.sha, our_failure)
    save_report(report, out)
    return report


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
    comments = github.persist("list comments", lambda: our_comments(pull, login))
    if not target.commit_known and any(pull.head.sha in comment.body for comment in comments):
        repeat_status(github, pull.head.sha)
        raise NothingToDo("There is no report, and the newest commit already has a result.")
    return unfinished_report("manifest.json", pull.number, pull.head.sha)


def conflicts_job(repo: str, login: str, manifest_path: Path) -> Iterator[str]:
    """Takes back the pass of each pull request that a merge has overtaken, and yields its URL.

    A merge into the default branch starts no run on the other pull requests.
    """
    github = GitHub.from_environment(repo)
    titles = MergedTitles(github, Feedstock.open(manifest_path))
    pulls = github.persist("list pull requests", lambda: list(github.repo.get_pulls(state="open")))
    refusals = []
    for pull in pulls:
        try:
            if _take_back_pass(github, pull, login, titles):
                yield pull.html_url
        except NothingToDo:
            continue
        except Refused as refusal:
            # One locked conversation must not leave the other passes standing.
            refusals.append(refusal)
    if refusals:
        raise refusals[0]


def _take_back_pass(github: GitHub, pull: Pull, login: str, titles: MergedTitles) -> bool:
    """Fails a passed pull request if it has a conflict or a taken title, and tells if it did."""
    comments = github.persist("list comments", partial(our_comments, pull, login))
    passed = next((comment.body for comment in comments if says_passed(comment.body)), None)
    if passed is None:
        return False
    is_for_default_branch = pull.base.ref == github.repo.default_branch
    clashes = titles.clashes(passed, pull.head.sha) if is_for_default_branch else []
    about = PullRequest(number=pull.number, commit=pull.head.sha)
    report = Report(ok=not clashes, findings=clashes, collections=[], pull_request=about)
    report = with_merge_finding(github, report, pull.number)
    if not (clashes or report.breaks(CANNOT_MERGE)):
        return False
    post(github, report, about, login, require_status=True)
    return True
