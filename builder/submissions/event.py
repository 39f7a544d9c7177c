"""Picks out the events that concern the issue form."""

from validator.bot.event import EventComment, IssueEvent, NothingToDo, read_event
from validator.bot.rights import is_maintainer
from validator.core.errors import InputError
from validator.io.github import GitHub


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


def acceptance(github: GitHub, event: IssueEvent) -> EventComment:
    """Returns the event's comment if it is a maintainer's /accept, or raises NothingToDo."""
    if event.comment is None or event.comment.command != "/accept":
        raise NothingToDo("The comment is not an /accept.")
    if not is_maintainer(github, event.comment.user):
        raise NothingToDo("Only someone who may write to the repository can /accept.")
    return event.comment
