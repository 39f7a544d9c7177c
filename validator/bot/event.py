"""Reads the event that a workflow was started for. The bot and the issue form share it."""

import os
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from validator.core.model import Model


class NothingToDo(Exception):
    """The bot has no work, for the reason in the message. It is nobody's failure."""


@dataclass(frozen=True)
class Recheck:
    """A /recheck comment, which wants an answer even if the result is the same."""

    comment_id: int | None


class User(Model):
    """An account on GitHub."""

    login: str
    id: int


class EventIssue(Model):
    """The issue or pull request, as it was at the time of the event."""

    number: int
    state: str
    user: User
    created_at: datetime
    body: str | None = None
    pull_request: Any = None


class EventComment(Model):
    """The comment, as it was at the time of the event."""

    id: int | None = None
    body: str
    user: User
    created_at: datetime

    @property
    def command(self) -> str:
        """Its first word, in lower case."""
        return next(iter(self.body.lower().split()), "")


class IssueEvent(Model):
    """An `issues` or `issue_comment` event. The second is sent for pull requests too."""

    issue: EventIssue
    comment: EventComment | None = None
    action: str = "created"
    sender: User | None = None
    """Who caused it. For an edit, that need not be the comment's author."""
    changes: Any = None


class EventRepository(Model):
    """The repository that a run's branch is in."""

    full_name: str


class EventRun(Model):
    """The run of another workflow."""

    event: str
    head_sha: str
    head_branch: str | None
    head_repository: EventRepository | None


class RunEvent(Model):
    """A `workflow_run` event."""

    workflow_run: EventRun


def read_event() -> RunEvent | IssueEvent | None:
    """Returns the event at GITHUB_EVENT_PATH, or None if there is none of a kind that we use."""
    try:
        data = Path(os.environ["GITHUB_EVENT_PATH"]).read_bytes()
    except (KeyError, OSError):
        return None
    for kind in (RunEvent, IssueEvent):
        with suppress(ValidationError):
            return kind.model_validate_json(data)
    return None
