"""Runs the jobs of the Submission workflow. Each raises NothingToDo where it has no work."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from builder.authoring.lookup import find_entry
from builder.proposals.boundary import OutOfDate
from builder.proposals.pull_request import commit_change, open_pull, point_branch
from builder.submissions import wording
from builder.submissions.commands import own_words
from builder.submissions.conversation import (
    Conversation,
    acceptance,
    hears_replies,
    read_conversation,
    read_issue_event,
    require_call_for_check,
)
from builder.submissions.record import Submission, checksum, key_of, load_record, unfinished
from builder.submissions.thread import Shown, Thread
from builder.submissions.trial import try_submission
from validator.bot.event import EventComment, EventIssue, NothingToDo
from validator.bot.owners import owner_of
from validator.core.errors import Failure, InputError, ServiceError
from validator.core.quoting import quote
from validator.io.github import GitHub, comes_from
from validator.manifest.feedstock import Feedstock

_CHECK_AGAIN = "Comment /recheck, read the new answer, and then comment /accept again."
# As the comment gives it, or longer. A link or an issue's number names no version.
_VERSION = re.compile(r"(?<![a-z0-9/#=-])[0-9a-f]{6,}(?![a-z0-9/])")
_TITLES = {
    "add": "Add the collection of issue #{}",
    "correct": "Correct a collection, as issue #{} asks",
    "withdraw": "Withdraw a collection, as issue #{} asks",
}
"""The contributor's own words stay out of these, since GitHub obeys "[skip ci]" and "fixes #1"."""


def check_job(
    repo: str,
    out: Path,
    login: str,
    *,
    open_feedstock: Callable[[], Feedstock],
    explain: Callable[[Exception], Failure],
) -> Submission:
    """Checks the issue, saves the record at `out` and returns it."""
    out.unlink(missing_ok=True)
    github, event = GitHub.from_environment(repo), read_issue_event()
    require_call_for_check(github, event)
    number, author = event.issue.number, event.issue.user
    # An older workflow does not let this job read the issue.
    said = Conversation(event.issue.body or "")
    if hears_replies():
        said = read_conversation(Thread(github, number, login), author)
    # This stands if the run is killed, so that the comment can say so.
    unfinished(number, said.sha256).save(out)
    try:
        submission = try_submission(number, author.login, said, open_feedstock)
    except Exception as error:
        submission = unfinished(number, said.sha256, explain(error))
    submission.save(out)
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        Path(summary).write_text(wording.full_report(submission), encoding="utf-8")
    return submission


def comment_job(repo: str, path: Path, feedstock: Feedstock, login: str) -> int:
    """Answers with the record at `path`, and returns the issue's number."""
    github, event, run = GitHub.from_environment(repo), read_issue_event(), _this_run()
    require_call_for_check(github, event)
    number, author = event.issue.number, event.issue.user
    thread = Thread(github, number, login)
    said = read_conversation(thread, author)
    for comment, mistake in said.mistakes:
        key = f"{comment.id}-{checksum(mistake.message)[:6]}"
        thread.post_once(key, wording.help_line(comment.user.login, mistake))
    if not path.exists():
        unfinished(number, said.sha256).save(path)
    submission, sha256 = load_record(path)
    if submission.issue != number:
        raise InputError("The record is of another issue.", "Run feedstock submission check again.")
    if submission.body_sha256 != said.sha256:
        raise NothingToDo("The issue has been answered or edited since this check.")
    question, owner = submission.question, _owner(github, feedstock, submission)
    shown = Shown(
        run=run,
        sha256=sha256,
        body_sha256=said.sha256,
        passed=submission.report.ok and submission.change is not None,
        question=question and key_of(question),
        options=len(question.options) if question else 0,
    )
    owner = None if owner and owner.lower() == author.login.lower() else owner
    page = wording.Page(submission, sha256, _run_url(github, run), owner, hears_replies())
    turn, line = wording.turn_of(submission, author.login)
    if thread.show(shown, wording.answer_text(page), turn):
        thread.post_once(turn, line)
    return number


def _owner(github: GitHub, feedstock: Feedstock, submission: Submission) -> str | None:
    change = submission.change
    if change and change.kind != "add":
        with suppress(InputError):
            entry = find_entry(feedstock.manifest(), change.title, change.species)
            return owner_of(github, feedstock, entry)
    return None


def locate_job(repo: str, login: str) -> int | None:
    """Returns the run that holds the version which a maintainer has accepted, if there is one."""
    github, event = GitHub.from_environment(repo), read_issue_event()
    comment = acceptance(github, event)
    shown = Thread(github, event.issue.number, login).read()[2].shown_before(comment.created_at)
    return shown.run if shown else None


def accept_job(repo: str, path: Path, feedstock: Feedstock, login: str) -> int:
    """Opens the pull request for the record at `path`, and returns its number.

    A failure is told in the comment too, as nobody watches the log.
    """
    github, event = GitHub.from_environment(repo), read_issue_event()
    comment, issue = acceptance(github, event), event.issue
    thread, page = Thread(github, issue.number, login), None
    try:
        pull = github.retry("list pull requests", lambda: _pull_of(github, issue))
        if pull is None:
            shown = _accepted_version(thread, comment)
            page = wording.Page(_record_of(shown, path), shown.sha256, _run_url(github, shown.run))
            pull = _open(github, feedstock, page, issue, comment)
    except Failure as refusal:
        if isinstance(refusal, OutOfDate):
            refusal.hint = _CHECK_AGAIN
        with suppress(ServiceError):
            thread.show_refusal(wording.refusal_notice(_for_the_thread(refusal)))
        raise
    thread.show_accepted(pull, wording.accepted_text(page, pull))
    return pull


def _open(
    github: GitHub,
    feedstock: Feedstock,
    page: wording.Page,
    issue: EventIssue,
    accept: EventComment,
) -> int:
    change, branch = page.submission.change, _branch_of(issue)
    assert change
    title = _TITLES[change.kind].format(issue.number)
    point_branch(github, branch, commit_change(github, feedstock, change, title, issue.user))
    text = wording.pull_request_text(page, issue.user.login, accept.user.login)
    return open_pull(github, branch, title, text, lambda: _pull_of(github, issue))


def _branch_of(issue: EventIssue) -> str:
    return f"feedstock-submission-{issue.number}"


def _pull_of(github: GitHub, issue: EventIssue) -> int | None:
    """Returns the number of the pull request that was opened for an issue, even if it is closed."""
    repo = github.repo
    # Only those since the issue was opened are read: a feedstock can have thousands.
    listed = repo.get_pulls(state="all", sort="created", direction="desc")
    since = takewhile(lambda pull: pull.created_at >= issue.created_at, listed)
    ours = [pull for pull in since if comes_from(pull, repo.full_name, _branch_of(issue))]
    still_open = [pull for pull in ours if pull.state == "open"]
    return (still_open or ours)[0].number if ours else None


def _accepted_version(thread: Thread, comment: EventComment) -> Shown:
    shown = thread.read()[2].shown_before(comment.created_at)
    if shown is None:
        raise InputError("No answer is on record from before that comment.", _CHECK_AGAIN)
    if not shown.passed:
        raise InputError(
            "The version that was shown at the time had not passed.",
            "Once this comment says that it has, comment /accept again.",
        )
    # The answer may be replaced while someone reads it. They can name the one that they read.
    for version in _VERSION.findall(own_words(comment.body).lower()):
        if not shown.sha256.startswith(version):
            raise InputError(
                f"The version that was named, {quote(version)}, is not the one that was shown at "
                "the time.",
                "Read the answer below, and comment /accept again.",
            )
    return shown


def _record_of(shown: Shown, path: Path) -> Submission:
    if not path.exists():
        raise InputError(
            "The checked files could not be fetched. GitHub keeps them for 90 days at most.",
            _CHECK_AGAIN,
        )
    with suppress(InputError):
        submission, sha256 = load_record(path)
        if sha256 == shown.sha256:
            return submission
    raise InputError("The stored files are not those that were shown.", _CHECK_AGAIN)


def _for_the_thread(refusal: Failure) -> Failure:
    if isinstance(refusal, InputError):
        return refusal
    hint = "See the log of the Submission workflow, and then comment /accept again."
    return ServiceError(refusal.message, hint)


def _run_url(github: GitHub, run: int) -> str:
    return f"{github.repo.html_url}/actions/runs/{run}"


def _this_run() -> int:
    run = os.environ.get("GITHUB_RUN_ID", "")
    if not run.isdecimal():
        raise InputError("GITHUB_RUN_ID is not set to a number.", "Run this in a workflow.")
    return int(run)
