"""Runs the job that looks for new conflicts after a merge."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from github.PullRequest import PullRequest as Pull

from validator.bot.comment import our_comments, post
from validator.bot.event import NothingToDo
from validator.bot.merging import CANNOT_MERGE, with_merge_finding
from validator.bot.titles import MergedTitles
from validator.bot.wording import says_passed
from validator.core.report import PullRequest, Report
from validator.io.github import GitHub, Refused
from validator.manifest.feedstock import Feedstock


def conflicts_job(repo: str, login: str, manifest_path: Path) -> Iterator[str]:
    """Takes back the pass of each pull request that a merge has overtaken, and yields its URL.

    A merge into the default branch starts no run on the other pull requests.
    """
    github = GitHub.from_environment(repo)
    titles = MergedTitles(github, Feedstock.open(manifest_path))
    pulls = github.retry("list pull requests", lambda: list(github.repo.get_pulls(state="open")))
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
    comments = github.retry("list comments", partial(our_comments, pull, login))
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
