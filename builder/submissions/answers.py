"""Keeps the bot's one comment on an issue, and in it the memory of what was shown when."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from github.Issue import Issue
from github.IssueComment import IssueComment
from pydantic import Field, ValidationError

from builder.submissions.record import Submission, checksum
from builder.submissions.wording import accepted_text, answer_text, refusal_notice
from validator.bot.event import NothingToDo
from validator.bot.own_comment import keep_one_comment, own_comments
from validator.core.errors import Failure
from validator.core.model import Model
from validator.io.github import GitHub

MARKER, _MARKER_END = "<!-- gesel-feedstock submission ", " -->"
_NOTICE = "> [!WARNING]\n> "
_REMEMBERED = 10


class Answer(Model):
    """One version that the comment has shown."""

    run: int
    """The workflow run that holds its record."""
    sha256: str = Field(pattern="^[0-9a-f]{64}$")
    body_sha256: str = Field(pattern="^[0-9a-f]{64}$")
    passed: bool
    shown_at: datetime | None = None
    """By GitHub's clock. Until the comment is next written, its time of last change tells."""


class Memory(Model):
    """The comment's hidden first line."""

    answers: list[Answer] = Field([])
    """The oldest first."""
    pull: int | None = None

    def shown_before(self, time: datetime) -> Answer | None:
        """Returns the answer that stood in the comment just before `time`."""
        earlier = [answer for answer in self.answers if answer.shown_at and answer.shown_at < time]
        return earlier[-1] if earlier else None


_Edit = Callable[[Issue, Memory, str], tuple[Memory, str]]
"""Gives the comment's new memory and text, from the issue and the old ones."""


@dataclass(frozen=True)
class Thread:
    """An issue's comments, as the user `login` writes in them."""

    github: GitHub
    number: int
    login: str

    def memory(self) -> Memory:
        """Returns what the comment remembers, which is nothing if there is none."""
        repo = self.github.repo
        return self.github.retry(
            "list comments", lambda: _parsed(self._ours(repo.get_issue(self.number)))[0]
        )

    def show(self, submission: Submission, run: int) -> None:
        """Answers with a submission. Raises NothingToDo if that would hide a newer answer."""
        answer = Answer(
            run=run,
            sha256=submission.sha256,
            body_sha256=submission.body_sha256,
            passed=submission.report.ok and bool(submission.files),
        )

        def edit(issue: Issue, memory: Memory, _: str) -> tuple[Memory, str]:
            if memory.pull:
                raise NothingToDo(f"It was accepted as pull request {memory.pull}.")
            if checksum(issue.body) != answer.body_sha256:
                raise NothingToDo("The issue has been edited since this check.")
            last = memory.answers[-1] if memory.answers else None
            if last and last.body_sha256 == answer.body_sha256 and last.run > run:
                raise NothingToDo("A later check has answered already.")
            if not last or (last.run, last.sha256) != (run, answer.sha256):
                memory = Memory(answers=[*memory.answers, answer][-_REMEMBERED:])
            return memory, answer_text(submission)

        self._write(edit)

    def show_refusal(self, refusal: Failure) -> None:
        """Says above the answer why `/accept` opened no pull request."""

        def edit(_: Issue, memory: Memory, text: str) -> tuple[Memory, str]:
            if text.startswith(_NOTICE):
                text = text.partition("\n\n")[2]
            return memory, f"{_NOTICE}{refusal_notice(refusal)}\n\n{text}".strip()

        self._write(edit)

    def show_accepted(self, submission: Submission | None, pull: int) -> None:
        """Names the pull request, and goes back to the version that is in it."""

        def edit(_: Issue, memory: Memory, text: str) -> tuple[Memory, str]:
            if memory.pull == pull and not text.startswith(_NOTICE):
                return memory, text
            return Memory(answers=memory.answers, pull=pull), accepted_text(submission, pull)

        self._write(edit)

    def _ours(self, issue: Issue) -> list[IssueComment]:
        return own_comments(issue.get_comments(), self.login, MARKER)

    def _write(self, edit: _Edit) -> None:
        repo = self.github.repo

        def update(comment: IssueComment) -> None:
            old = _parsed([comment])
            new = edit(repo.get_issue(self.number), *old)
            if new != old:
                comment.edit(_body(*new))

        def step() -> None:
            issue = repo.get_issue(self.number)
            keep_one_comment(
                lambda: self._ours(issue),
                lambda: issue.create_comment(_body(*edit(issue, Memory(), ""))),
                update,
            )

        self.github.retry("write the comment", step)


def _body(memory: Memory, text: str) -> str:
    return f"{MARKER}{memory.model_dump_json()}{_MARKER_END}\n{text}"


def _parsed(ours: list[IssueComment]) -> tuple[Memory, str]:
    """Returns the memory and the text of the oldest comment. Only its first line can be memory."""
    if not ours:
        return Memory(), ""
    hidden, _, text = ours[0].body.partition("\n")
    try:
        memory = Memory.model_validate_json(
            hidden.strip().removeprefix(MARKER).removesuffix(_MARKER_END)
        )
    except ValidationError:
        return Memory(), text
    answers = [
        answer.model_copy(update={"shown_at": answer.shown_at or ours[0].updated_at})
        for answer in memory.answers
    ]
    return Memory(answers=answers, pull=memory.pull), text
