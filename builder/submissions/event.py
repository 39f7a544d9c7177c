"""Reads the event that a workflow was started for, and tells who may ask for what."""

import os
from datetime import datetime
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from validator.bot.event import NothingToDo
from validator.core.errors import InputError
from validator.core.model import Model
from validator.io.github import GitHub, Refused


class User(Model):
    """An account on GitHub."""

    login: str
    id: int


class EventIssue(Model):
    """The issue, as it was at the time of the event."""

    number: int
    state: str
    user: User
    body: str | None = None
    pull_request: Any = None


class EventComment(Model):
    """The comment, as it was first written."""

    body: str
    user: User
    created_at: datetime

    @property
    def command(self) -> str:
        """Its first word, in lower case."""
        return next(iter(self.body.lower().split()), "")


class Event(Model):
    """An `issues` or `issue_comment` event."""

    issue: EventIssue
    comment: EventComment | None = None


def read_event() -> Event:
    """Returns the workflow's event. Raises NothingToDo unless it is about an open issue."""
    try:
        event = Event.model_validate_json(Path(os.environ["GITHUB_EVENT_PATH"]).read_bytes())
    except (KeyError, OSError, ValidationError):
        raise InputError(
            "GITHUB_EVENT_PATH names no event about an issue.",
            "Run this in a workflow, on an issues or issue_comment event.",
        ) from None
    if event.issue.pull_request or event.issue.state != "open":
        raise NothingToDo("This is no open issue.")
    return event


def require_call_for_check(github: GitHub, event: Event) -> None:
    """Raises NothingToDo for any comment but a /recheck by the author or a maintainer."""
    if event.comment is None:
        return
    if event.comment.command != "/recheck":
        raise NothingToDo("The comment is not a /recheck.")
    user = event.comment.user
    if user.id != event.issue.user.id and not _may_write(github, user):
        raise NothingToDo("Only the author or a maintainer can ask for a /recheck.")


def acceptance(github: GitHub, event: Event) -> EventComment:
    """Returns the event's comment if it is a maintainer's /accept, or raises NothingToDo."""
    if event.comment is None or event.comment.command != "/accept":
        raise NothingToDo("The comment is not an /accept.")
    if not _may_write(github, event.comment.user):
        raise NothingToDo("Only someone who may write to the repository can /accept.")
    return event.comment


def _may_write(github: GitHub, user: User) -> bool:
    """Asks GitHub. The event's author_association will not do: a MEMBER may be a mere reader."""
    repo = github.repo
    try:
        permission = github.persist(
            "read a permission", lambda: repo.get_collaborator_permission(user.login)
        )
    except Refused as refusal:
        if refusal.http_status != 404:
            raise
        return False
    return permission in ("admin", "maintain", "write")
