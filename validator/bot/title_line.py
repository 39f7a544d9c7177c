"""Writes and reads the hidden line in which a comment remembers its pull request's titles."""

import hashlib
import re
from typing import NamedTuple

from validator.core.report import PullRequest, Report

_MOST_TITLES = 1200
_LINE = re.compile(r"\[titles\]: #([0-9a-f]+),([0-9a-f]+),([0-9a-f,]+)")


class RememberedTitles(NamedTuple):
    """What the hidden line says."""

    commit: str
    base_commit: str
    checksums: list[str]


def hidden_line(report: Report, about: PullRequest) -> str:
    """Returns the comment's last line, or '' if it needs none. Markdown does not show it."""
    checksums = [
        title_checksum(change.species, change.title)
        for change in report.changes or []
        if change.kind != "removed"
    ]
    if not (report.ok and checksums and about.base_commit):
        return ""
    return f"[titles]: #{about.commit},{about.base_commit},{','.join(checksums[:_MOST_TITLES])}"


def remembered_titles(comment: str) -> RememberedTitles | None:
    """Reads a comment's hidden line, if it has one."""
    found = _LINE.fullmatch(comment.rstrip().rpartition("\n")[2])
    return RememberedTitles(found[1], found[2], found[3].split(",")) if found else None


def title_checksum(species: str, title: str) -> str:
    """Returns what two entries share if they break the rule duplicate-title."""
    words = " ".join([species, *title.casefold().split()])
    return hashlib.sha256(words.encode(errors="replace")).hexdigest()[:12]
