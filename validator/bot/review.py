"""Keeps the bot's suggestions on a pull request current: each is there once, and none is stale."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from github import UnknownObjectException
from github.PullRequest import PullRequest as Pull
from github.PullRequest import ReviewComment
from github.PullRequestComment import PullRequestComment

from validator.core.quoting import CONTROL
from validator.core.report import Suggestion
from validator.io.github import GitHub
from validator.render.escaping import prose, size

MARKER = "<!-- gesel-feedstock suggestion -->"
_INTRODUCTION = (
    "Press **Commit suggestion** on a fix, or add several to a batch under **Files changed**. "
    "The check then runs again."
)
_MOST_BYTES = 20_000
_MOST_REASONS = 10
_LONGEST_FENCE = 20
_CONTROL_CHARACTER = re.compile(f"[{CONTROL}]")


class _Offer(NamedTuple):
    """All that makes two review comments the same."""

    path: str
    start_line: int
    end_line: int
    body: str


def suggestion_body(suggestion: Suggestion) -> str | None:
    """Returns the review comment, or None if the lines cannot be shown safely and exactly."""
    if any(_CONTROL_CHARACTER.search(line.replace("\t", " ")) for line in suggestion.lines):
        return None
    # Only a fence at least as long as the opening one can close the block.
    runs = [run for line in suggestion.lines for run in re.findall("`+", line)]
    fence = "`" * max([3, *(len(run) + 1 for run in runs)])
    reasons = [f"- {prose(reason)}" for reason in suggestion.reasons[:_MOST_REASONS]]
    body = "\n".join([MARKER, *reasons, "", f"{fence}suggestion", *suggestion.lines, fence])
    return body if len(fence) <= _LONGEST_FENCE and size(body) <= _MOST_BYTES else None


def offer_suggestions(
    github: GitHub,
    current_pull: Callable[[], Pull],
    suggestions: list[Suggestion] | None,
    login: str,
) -> None:
    """Deletes our stale suggestions, and posts the missing ones as one review.

    With None, it is not known which are wanted, so only those on lines since changed are deleted.
    It is safe to repeat. `current_pull` must raise if the pull request has moved on.
    """
    wanted = [
        _Offer(suggestion.path, suggestion.start_line, suggestion.end_line, body)
        for suggestion in suggestions or []
        if (body := suggestion_body(suggestion))
    ]

    def tidy() -> set[_Offer]:
        """Deletes what is stale or there twice, and returns what stays."""
        kept: set[_Offer] = set()
        ours = _our_comments(current_pull(), login)
        # GitHub gives the lines as of its newest commit, which must still be ours.
        if ours:
            current_pull()
        for comment in ours:
            offer = _offer_of(comment)
            if offer and offer not in kept and (suggestions is None or offer in wanted):
                kept.add(offer)
            else:
                github.pace()
                with suppress(UnknownObjectException):
                    comment.delete()
        return kept

    standing = tidy()
    if missing := [_as_comment(offer) for offer in wanted if offer not in standing]:
        pull = current_pull()
        commit = github.repo.get_commit(pull.head.sha)
        pull.create_review(commit, _INTRODUCTION, "COMMENT", missing)
        # Another run may have done the same just now. Both then keep the oldest.
        tidy()


def _our_comments(pull: Pull, login: str) -> list[PullRequestComment]:
    ours = [
        comment
        for comment in pull.get_review_comments()
        if comment.user
        and comment.user.login.lower() == login.lower()
        and comment.body.startswith(MARKER)
    ]
    return sorted(ours, key=lambda comment: comment.id)


def _offer_of(comment: PullRequestComment) -> _Offer | None:
    """Returns what a comment offers now. GitHub takes its line away once that has changed."""
    if comment.line is None:
        return None
    return _Offer(comment.path, comment.start_line or comment.line, comment.line, comment.body)


def _as_comment(offer: _Offer) -> ReviewComment:
    comment = ReviewComment(path=offer.path, body=offer.body, line=offer.end_line, side="RIGHT")
    if offer.start_line < offer.end_line:
        comment["start_line"], comment["start_side"] = offer.start_line, "RIGHT"
    return comment
