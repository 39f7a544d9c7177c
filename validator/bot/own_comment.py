"""Keeps exactly one comment of ours on an issue or a pull request."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from github import UnknownObjectException
from github.IssueComment import IssueComment

from validator.io.github import is_ours


def own_comments(comments: Iterable[IssueComment], login: str, marker: str) -> list[IssueComment]:
    """Returns those of the comments that we wrote, the oldest first."""
    ours = [comment for comment in comments if is_ours(comment, login, marker)]
    return sorted(ours, key=lambda comment: comment.id)


def keep_one_comment(
    list_ours: Callable[[], list[IssueComment]],
    create: Callable[[], IssueComment],
    update: Callable[[IssueComment], None],
) -> None:
    """Creates our comment if there is none, updates the oldest, and deletes any others.

    It is safe to repeat after failing at any point.
    """
    ours = list_ours()
    if not ours:
        created = create()
        # Another run may have done the same just now. Both then keep the oldest.
        ours = list_ours() or [created]
    update(ours[0])
    for spare in ours[1:]:
        with suppress(UnknownObjectException):
            spare.delete()
