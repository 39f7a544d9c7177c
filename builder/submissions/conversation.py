"""Reads what has been said in an issue: its body, and the commands in force.

Every run reads the issue as it is now, and not as its event had it. So runs agree in whatever
order they come, and however often.
"""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from github.IssueComment import IssueComment

from builder.submissions.commands import Command, command_lines, read_command
from builder.submissions.record import checksum
from builder.submissions.thread import Memory, Thread
from validator.bot.event import EventComment, IssueEvent, NothingToDo, User, read_event
from validator.bot.rights import is_maintainer
from validator.core.errors import InputError
from validator.io.github import GitHub

_WORKFLOW = Path(".github/workflows/submission.yml")
_MOST_COMMENTS = 100


@dataclass(frozen=True)
class Reply:
    """The commands of one comment."""

    commands: list[Command]
    question: str | None
    """The key of the question that was showing when it was written."""


@dataclass(frozen=True)
class Conversation:
    """All that makes one version of a submission."""

    body: str
    replies: list[Reply] = field(default_factory=list)
    mistakes: list[tuple[IssueComment, InputError]] = field(default_factory=list)
    """The comments that were not understood. None of their lines counts."""

    @property
    def sha256(self) -> str:
        """A checksum that changes with anything that bears on the result."""
        return checksum(self.body + (repr(self.replies) if self.replies else ""))


def hears_replies() -> bool:
    """Tells whether the feedstock's workflow starts on an /answer, which an older one does not."""
    return not _WORKFLOW.is_file() or b"/answer" in _WORKFLOW.read_bytes()


def read_conversation(thread: Thread, author: User) -> Conversation:
    """Returns the issue as GitHub has it now."""
    body, comments, memory = thread.read()
    replies, mistakes = [], []
    may_answer = cache(lambda user: _may_answer(thread.github, user, author))
    with_commands = [one for one in comments if hears_replies() and any(command_lines(one.body))]
    ours = [
        one
        for one in with_commands
        if one.user and one.user.login != thread.login
        if may_answer(User(login=one.user.login, id=one.user.id))
    ]
    for comment in ours[:_MOST_COMMENTS]:
        try:
            if (reply := _reply(comment, memory)).commands:
                replies.append(reply)
        except InputError as mistake:
            mistakes.append((comment, mistake))
    return Conversation(body, replies, mistakes)


def _reply(comment: IssueComment, memory: Memory) -> Reply:
    commands = [read_command(*line) for line in command_lines(comment.body)]
    commands = [one for one in commands if one.word not in ("recheck", "accept")]
    numbers = [one.value for one in commands if one.word == "answer"]
    if not numbers:
        return Reply(commands, None)
    shown = memory.shown_before(comment.created_at)
    if shown is None or shown.question is None:
        message = "No question was open when you wrote this."
        raise InputError(message, 'To change something, write as in "/set title My markers".')
    if numbers[1:]:
        raise InputError("One question takes one answer.", "Write a new comment with that alone.")
    if numbers[0] > shown.options:
        hint = f"Its options go from 1 to {shown.options}." if shown.options else 'Use "/set".'
        raise InputError(f"That question has no option {numbers[0]}.", hint)
    return Reply(commands, shown.question)


def _may_answer(github: GitHub, user: User, author: User) -> bool:
    return user.id == author.id or is_maintainer(github, user)


def read_issue_event() -> IssueEvent:
    """Returns the workflow's event. Raises NothingToDo unless it is about an open issue."""
    event = read_event()
    if not isinstance(event, IssueEvent):
        raise InputError(
            "GITHUB_EVENT_PATH names no event about an issue.",
            "Run this in a workflow, on an issues or issue_comment event.",
        )
    if event.issue.pull_request or event.issue.state != "open":
        raise NothingToDo("This is no open issue.")
    return event


def require_call_for_check(github: GitHub, event: IssueEvent) -> None:
    """Raises NothingToDo for a comment that neither has nor had a command that counts."""
    if event.comment is None:
        return
    before = ((event.changes or {}).get("body") or {}).get("from") or ""
    words = {word for text in (event.comment.body, before) for word, _ in command_lines(text)}
    if words <= {"accept"}:
        raise NothingToDo("The comment has no command for the check.")
    users = {event.comment.user, event.sender or event.comment.user}
    if not all(_may_answer(github, user, event.issue.user) for user in users):
        raise NothingToDo("Only the author or a maintainer can answer, or ask for a /recheck.")


def acceptance(github: GitHub, event: IssueEvent) -> EventComment:
    """Returns the event's comment if it is a maintainer's new /accept, or raises NothingToDo."""
    if event.comment is None or event.comment.command != "/accept" or event.action != "created":
        raise NothingToDo("The comment is not a new /accept.")
    if not is_maintainer(github, event.comment.user):
        raise NothingToDo("Only someone who may write to the repository can /accept.")
    return event.comment
