"""Runs the jobs of the Submission workflow. Each raises NothingToDo where it has no work."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from builder.submissions.answers import Answer, Thread
from builder.submissions.event import acceptance, read_issue_event
from builder.submissions.pull_request import CHECK_AGAIN, find_pull, open_pull
from builder.submissions.record import Submission, checksum, unfinished
from builder.submissions.trial import try_submission
from validator.bot.event import EventComment
from validator.bot.rights import require_call_for_check
from validator.core.errors import Failure, InputError, ServiceError
from validator.core.quoting import quote
from validator.io.github import GitHub
from validator.manifest.feedstock import Feedstock

# As the comment gives it, or longer. A link or an issue's number names no version.
_VERSION = re.compile(r"(?<![a-z0-9/#=-])[0-9a-f]{6,}(?![a-z0-9/])")


def check_job(
    repo: str,
    out: Path,
    *,
    open_feedstock: Callable[[], Feedstock],
    explain: Callable[[Exception], Failure],
) -> Submission:
    """Checks the issue as the event has it, saves the record at `out` and returns it."""
    out.unlink(missing_ok=True)
    event = read_issue_event()
    require_call_for_check(GitHub.from_environment(repo), event)
    number, body = event.issue.number, event.issue.body or ""
    # This stands if the run is killed, so that the comment can say so.
    unfinished(number, body).save(out)
    try:
        submission = try_submission(number, body, open_feedstock)
    except Exception as error:
        submission = unfinished(number, body, explain(error))
    submission.save(out)
    return submission


def comment_job(repo: str, path: Path, login: str) -> int:
    """Answers with the record at `path`, and returns the issue's number."""
    github, event = GitHub.from_environment(repo), read_issue_event()
    require_call_for_check(github, event)
    issue = event.issue
    submission = Submission.load(path) if path.exists() else unfinished(issue.number, issue.body)
    if (submission.issue, submission.body_sha256) != (issue.number, checksum(issue.body)):
        raise InputError(
            "The record is of another issue, or of another version of it.",
            "Run feedstock submission check again.",
        )
    Thread(github, issue.number, login).show(submission, _this_run())
    return issue.number


def locate_job(repo: str, login: str) -> int | None:
    """Returns the run that holds the version which a maintainer has accepted, if there is one."""
    github, event = GitHub.from_environment(repo), read_issue_event()
    comment = acceptance(github, event)
    answer = Thread(github, event.issue.number, login).memory().shown_before(comment.created_at)
    return answer.run if answer else None


def accept_job(repo: str, path: Path, manifest: Path, login: str) -> int:
    """Opens the pull request for the record at `path`, and returns its number.

    A failure is told in the comment too, as nobody watches the log.
    """
    github, event = GitHub.from_environment(repo), read_issue_event()
    comment = acceptance(github, event)
    thread = Thread(github, event.issue.number, login)
    submission = None
    try:
        pull = find_pull(github, event.issue)
        if pull is None:
            submission = _record_of(_accepted_answer(thread, comment), path)
            pull = open_pull(github, submission, manifest, event.issue, comment.user)
    except Failure as refusal:
        with suppress(ServiceError):
            thread.show_refusal(_for_the_thread(refusal))
        raise
    thread.show_accepted(submission, pull)
    return pull


def _accepted_answer(thread: Thread, comment: EventComment) -> Answer:
    answer = thread.memory().shown_before(comment.created_at)
    if answer is None:
        raise InputError("No answer is on record from before that comment.", CHECK_AGAIN)
    if not answer.passed:
        raise InputError(
            "The version that was shown at the time had not passed.",
            "Once this comment says that it has, comment /accept again.",
        )
    # The answer may be replaced while someone reads it. They can name the one that they read.
    for version in _VERSION.findall(comment.body.lower()):
        if not answer.sha256.startswith(version):
            raise InputError(
                f"The version that was named, {quote(version)}, is not the one that was shown at "
                "the time.",
                "Read the answer below, and comment /accept again.",
            )
    return answer


def _record_of(answer: Answer, path: Path) -> Submission:
    if not path.exists():
        raise InputError(
            "The checked files could not be fetched. GitHub keeps them for 90 days at most.",
            CHECK_AGAIN,
        )
    with suppress(InputError):
        submission = Submission.load(path)
        if submission.sha256 == answer.sha256:
            return submission
    raise InputError("The stored files are not those that were shown.", CHECK_AGAIN)


def _for_the_thread(refusal: Failure) -> Failure:
    if isinstance(refusal, InputError):
        return refusal
    hint = "See the log of the Submission workflow, and then comment /accept again."
    return ServiceError(refusal.message, hint)


def _this_run() -> int:
    run = os.environ.get("GITHUB_RUN_ID", "")
    if not run.isdecimal():
        raise InputError("GITHUB_RUN_ID is not set to a number.", "Run this in a workflow.")
    return int(run)
