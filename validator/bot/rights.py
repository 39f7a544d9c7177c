"""Tells who may ask for what, on a pull request and on an issue alike."""

from validator.bot.event import IssueEvent, NothingToDo, User
from validator.io.github import GitHub, Refused


def is_maintainer(github: GitHub, user: User) -> bool:
    """Asks GitHub whether a user may write to the repository.

    The event's author_association will not do: a MEMBER may be a mere reader, and a private
    membership is not shown.
    """
    repo = github.repo
    try:
        permission = github.retry(
            "read a permission", lambda: repo.get_collaborator_permission(user.login)
        )
    except Refused as refusal:
        if refusal.http_status != 404:
            raise
        return False
    return permission in ("admin", "maintain", "write")


def require_call_for_check(github: GitHub, event: IssueEvent) -> None:
    """Raises NothingToDo for any comment but a /recheck by the author or a maintainer."""
    if event.comment is None:
        return
    if event.comment.command != "/recheck":
        raise NothingToDo("The comment is not a /recheck.")
    user = event.comment.user
    if user.id != event.issue.user.id and not is_maintainer(github, user):
        raise NothingToDo("Only the author or a maintainer can ask for a /recheck.")
