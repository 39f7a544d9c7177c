"""Asks GitHub whether a pull request can be merged, so that one with a conflict never passes."""

from github.PullRequest import PullRequest as Pull

from validator.bot.target import read_pull
from validator.core.errors import ServiceError
from validator.core.finding import Finding
from validator.core.general_rules import INTERNAL_FAILURE
from validator.core.quoting import quote
from validator.core.report import Report
from validator.core.rule import Rule, Topic
from validator.io.github import GitHub, Refused, Unsettled

CANNOT_MERGE = Rule(
    "cannot-merge",
    "error",
    Topic.MANIFEST,
    what="On a pull request: the base branch has changed the same lines since",
    remedy="Merge the base branch into yours. `validate --fix` keeps both sides' entries",
)


def with_merge_finding(github: GitHub, report: Report, number: int, *, wait: bool = True) -> Report:
    """Returns the report with an error if the pull request has a conflict.

    GitHub needs a while to tell. If it has not after the `wait`, a pass becomes our failure.
    """
    if report.breaks(CANNOT_MERGE):
        return report
    try:
        pull = _settled_pull(github, number) if wait else read_pull(github, number)
    except Refused:
        raise
    except ServiceError as failure:
        if not (wait and report.ok):
            return report
        hint = "Comment /recheck in a few minutes."
        return _with_error(report, INTERNAL_FAILURE.finding(failure.message, hint))
    return _with_error(report, _conflict(pull)) if pull.mergeable is False else report


def _settled_pull(github: GitHub, number: int) -> Pull:
    repo = github.repo

    def read() -> Pull:
        pull = repo.get_pull(number)
        if pull.mergeable is None and pull.state == "open":
            raise Unsettled("it is still working that out")
        return pull

    return github.retry("tell whether the pull request can be merged", read)


def _conflict(pull: Pull) -> Finding:
    branch = quote(pull.base.ref)
    return CANNOT_MERGE.finding(
        f"This pull request has a conflict: the branch {branch} has changed the same lines since.",
        "If both sides added a file of one name, rename yours, both x.json and its GMT file. "
        f"Otherwise merge this repository's {branch} into your branch with git pull --no-rebase. "
        "If the manifest conflicts, validate --fix keeps both sides' entries. Then commit and "
        "push. Without git, press Resolve conflicts below: in the manifest keep both entries "
        "whole, and in any other file one version of each line.",
    )


def _with_error(report: Report, error: Finding) -> Report:
    return report.model_copy(update={"ok": False, "findings": [error, *report.findings]})
