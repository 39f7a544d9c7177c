"""Puts a report on its pull request: one comment, a status, a check run, a label and a review."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from github import UnknownObjectException
from github.IssueComment import IssueComment
from github.PullRequest import PullRequest as Pull
from github.Repository import Repository

from validator.bot.event import NothingToDo, Recheck
from validator.bot.own_comment import keep_one_comment, own_comments
from validator.bot.review import offer_suggestions
from validator.bot.status import post_status
from validator.bot.wording import MARKER, comment_body
from validator.core.errors import ServiceError
from validator.core.quoting import printable
from validator.core.report import PullRequest, Report
from validator.io.github import GitHub, Refused
from validator.render.locations import by_severity, shown_location, standalone
from validator.render.verdict import Verdict

_log = logging.getLogger(__name__)

CHECK_NAME = "Feedstock bot"
_MOST_ANNOTATIONS = 50
_LEVELS = {"error": "failure", "warning": "warning", "note": "notice"}
_LABELS = {
    Verdict.PASSED: "feedstock: passed",
    Verdict.WARNINGS: "feedstock: warnings",
    Verdict.NEEDS_CHANGES: "feedstock: needs changes",
    Verdict.OUR_FAILURE: "feedstock: check failed",
}


def our_comments(pull: Pull, login: str) -> list[IssueComment]:
    """Returns the comments that the bot has left on a pull request."""
    return own_comments(pull.get_issue_comments(), login, MARKER)


def post(
    github: GitHub,
    report: Report,
    about: PullRequest,
    login: str,
    *,
    recheck: Recheck | None = None,
    require_status: bool = False,
) -> None:
    """Writes the comment, the commit status, the check run, the label and the suggestions.

    Raises NothingToDo if the pull request has moved on from the report's commit.
    """
    body = comment_body(report, about, github.repo.html_url, recheck)
    poster = _Poster(github.repo, report, about, login, body)
    # Each is tried whatever became of the one before, so that no earlier pass is left standing.
    no_comment = _failure_of(github, "write the comment", poster.comment)
    no_status = _failure_of(
        github,
        "post the commit status",
        lambda: post_status(github.repo, report, about, again=recheck is not None),
    )
    no_check_run = _failure_of(github, "create the check run", poster.check_run)
    if no_comment:
        raise no_comment
    _warn(_failure_of(github, "set the label", poster.label))
    offer = partial(offer_suggestions, github, poster.current, report.suggestions, login)
    _warn(_failure_of(github, "suggest the fixes", offer))

    # An older workflow may not write statuses. Its feedstock requires the check run instead.
    check_run_will_do = not require_status and no_check_run is None
    if no_status and not (check_run_will_do and _lacks_permission(no_status)):
        raise no_status
    # Only an app's token may create a check run, and the comment says all that it does.
    if no_check_run and not isinstance(no_check_run, Refused):
        raise no_check_run
    _warn(no_status or no_check_run)


def react(
    github: GitHub, pull: Pull, recheck: Recheck | None, reaction: Literal["rocket", "confused"]
) -> None:
    """Puts a reaction on a /recheck comment, since the bot's own comment may be far above it."""
    if recheck and recheck.comment_id:
        asking = partial(pull.get_issue_comment, recheck.comment_id)
        _warn(_failure_of(github, "answer /recheck", lambda: asking().create_reaction(reaction)))


def _failure_of(github: GitHub, doing: str, step: Callable[[], object]) -> ServiceError | None:
    """Runs a step until it gets through, and returns its failure if it never does."""
    try:
        github.retry(doing, step)
    except ServiceError as failure:
        return failure
    return None


def _warn(failure: ServiceError | None) -> None:
    if failure:
        _log.warning("%s %s", failure.message, failure.hint)


def _lacks_permission(failure: ServiceError) -> bool:
    return isinstance(failure, Refused) and failure.http_status in (403, 404)


@dataclass(frozen=True)
class _Poster:
    repo: Repository
    report: Report
    about: PullRequest
    login: str
    body: str

    def current(self) -> Pull:
        """Reads the pull request afresh: right before each write, and so again after any wait."""
        pull = self.repo.get_pull(self.about.number)
        if pull.head.sha != self.about.commit:
            raise NothingToDo(f"The pull request has moved on from commit {self.about.commit[:7]}.")
        return pull

    def comment(self) -> None:
        pull = self.current()

        def update(comment: IssueComment) -> None:
            if comment.body != self.body:
                self.current()
                comment.edit(self.body)

        keep_one_comment(
            lambda: our_comments(pull, self.login),
            lambda: self.current().create_issue_comment(self.body),
            update,
        )

    def check_run(self) -> None:
        # Editing a check run adds annotations to the old ones, so a new result gets a new run.
        identity = hashlib.sha256(self.body.encode()).hexdigest()
        runs = self.repo.get_commit(self.about.commit).get_check_runs(check_name=CHECK_NAME)
        newest = max(runs, key=lambda run: run.id, default=None)
        if newest and newest.external_id == identity:
            return
        verdict = Verdict.of(self.report)
        self.repo.create_check_run(
            CHECK_NAME,
            self.about.commit,
            external_id=identity,
            status="completed",
            # "neutral" would satisfy a rule that requires this check.
            conclusion="success" if verdict.passes else "failure",
            output={
                "title": verdict.value,
                "summary": self.body.removeprefix(MARKER),
                "annotations": self._annotations()[:_MOST_ANNOTATIONS],
            },
        )

    def _annotations(self) -> list[dict[str, Any]]:
        return [
            {
                "path": at.path,
                "start_line": at.line,
                "end_line": at.line,
                "annotation_level": _LEVELS[finding.severity],
                "title": finding.rule,
                "message": "\n".join(printable(line)[:2000] for line in standalone(finding, at)),
            }
            for finding in by_severity(self.report.without_old_findings())
            if (at := shown_location(finding, self.report))
        ]

    def label(self) -> None:
        pull = self.current()
        verdict = Verdict.of(self.report)
        no_entry = verdict is Verdict.PASSED and self.report.changes == []
        wanted = set() if no_entry else {_LABELS[verdict]}
        present = {label.name for label in pull.labels} & set(_LABELS.values())
        for name in sorted(present - wanted):
            with suppress(UnknownObjectException):
                pull.remove_from_labels(name)
        for name in wanted - present:
            pull.add_to_labels(name)
