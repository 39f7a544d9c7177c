"""Writes the bot's comments on an issue. Its one long comment remembers what was shown when."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from github.Issue import Issue
from github.IssueComment import IssueComment
from pydantic import Field, ValidationError

from builder.submissions.commands import command_lines
from validator.bot.event import NothingToDo
from validator.bot.own_comment import keep_one_comment, own_comments
from validator.core.model import Model
from validator.io.github import GitHub

MARKER, _MARKER_END = "<!-- gesel-feedstock submission ", " -->"
_SHORT_MARKER = "<!-- gesel-feedstock note "
_NOTICE = "> [!WARNING]\n> "
_REMEMBERED = 4
"""So many versions are kept, beside those that a command may be about."""


class Shown(Model):
    """One version that the comment has shown."""

    run: int
    """The workflow run that holds its record."""
    sha256: str = Field(pattern="^[0-9a-f]{64}$")
    body_sha256: str = Field(pattern="^[0-9a-f]{64}$")
    passed: bool
    question: str | None = None
    """The key of its question, which has so many `options`."""
    options: int = 0
    shown_at: datetime | None = None
    """By GitHub's clock. Until the comment is next written, its time of last change tells."""


class Memory(Model):
    """The comment's hidden first line."""

    answers: list[Shown] = Field([])
    """The oldest first."""
    pull: int | None = None
    first_turn: str | None = None
    """The state that the comment was posted with, of which GitHub has told everyone."""

    def shown_before(self, time: datetime) -> Shown | None:
        """Returns the version that stood in the comment just before `time`."""
        earlier = [shown for shown in self.answers if shown.shown_at and shown.shown_at < time]
        return earlier[-1] if earlier else None


_Edit = Callable[[Issue, Memory, str], tuple[Memory, str]]
"""Gives the comment's new memory and text, from the issue and the old ones."""


@dataclass(frozen=True)
class Thread:
    """An issue's comments, as the user `login` writes in them."""

    github: GitHub
    number: int
    login: str

    def read(self) -> tuple[str, list[IssueComment], Memory]:
        """Returns the issue's body, its comments, and what ours remembers."""

        def step() -> tuple[str, list[IssueComment], Memory]:
            issue = self.github.repo.get_issue(self.number)
            comments = sorted(issue.get_comments(), key=lambda comment: comment.id)
            return (
                issue.body or "",
                comments,
                _parsed(own_comments(comments, self.login, MARKER))[0],
            )

        return self.github.retry("list comments", step)

    def show(self, shown: Shown, text: str, turn: str) -> bool:
        """Shows a version, and tells whether GitHub has yet to notify anyone of its `turn`.

        Raises NothingToDo if that would hide a newer answer.
        """

        def edit(issue: Issue, memory: Memory, _: str) -> tuple[Memory, str]:
            if memory.pull:
                raise NothingToDo(f"It was accepted as pull request {memory.pull}.")
            last = memory.answers[-1] if memory.answers else None
            if last and last.body_sha256 == shown.body_sha256 and last.run > shown.run:
                raise NothingToDo("A later check has answered already.")
            if last and (last.run, last.sha256) == (shown.run, shown.sha256):
                return memory, text
            # Each run reads the answers again, and an /accept may still wait for its run.
            needed = [
                memory.shown_before(one.created_at)
                for one in issue.get_comments()
                if any(word in ("answer", "accept") for word, _ in command_lines(one.body))
            ]
            older = memory.answers[: 1 - _REMEMBERED]
            kept = [one for one in memory.answers if one in needed or one not in older]
            first_turn = memory.first_turn if memory.answers else turn
            return Memory(answers=[*kept, shown], first_turn=first_turn), text

        self._write(edit)
        return self.read()[2].first_turn != turn

    def show_refusal(self, notice: str) -> None:
        """Says above the answer why `/accept` opened no pull request."""

        def edit(_: Issue, memory: Memory, text: str) -> tuple[Memory, str]:
            if text.startswith(_NOTICE):
                text = text.partition("\n\n")[2]
            return memory, f"{_NOTICE}{notice}\n\n{text}".strip()

        self._write(edit)

    def show_accepted(self, pull: int, accepted: str) -> None:
        """Names the pull request, and goes back to the version that is in it."""

        def edit(_: Issue, memory: Memory, text: str) -> tuple[Memory, str]:
            if memory.pull == pull and not text.startswith(_NOTICE):
                return memory, text
            return memory.model_copy(update={"pull": pull}), accepted

        self._write(edit)

    def post_once(self, key: str, text: str) -> None:
        """Posts a short comment, unless there is one with this key. Unlike an edit, it notifies."""
        marker = f"{_SHORT_MARKER}{key}{_MARKER_END}"

        def step() -> None:
            issue = self.github.repo.get_issue(self.number)
            keep_one_comment(
                lambda: own_comments(issue.get_comments(), self.login, marker),
                lambda: issue.create_comment(f"{marker}\n{text}"),
                lambda _: None,
            )

        self.github.retry("write a comment", step)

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
    return f"{MARKER}{memory.model_dump_json(exclude_defaults=True)}{_MARKER_END}\n{text}"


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
    return memory.model_copy(update={"answers": answers}), text
