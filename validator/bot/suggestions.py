"""Turns findings' fixes into whole lines, which is all that a review can suggest."""

import logging
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from github.PullRequest import PullRequest as Pull

from validator.core.errors import ServiceError
from validator.core.finding import Finding
from validator.core.fix import Edit, Fix
from validator.core.report import Suggestion
from validator.io.github import GitHub
from validator.manifest.edits import edited, lossless_codec

_log = logging.getLogger(__name__)

_MOST_SUGGESTIONS = 30
_MOST_FIXES_A_FILE = 300
_HUNK = re.compile(r"^@@ -\d+(?:,\d+)? \+(\d+)(?:,(\d+))? @@", re.MULTILINE)
_LONE_CARRIAGE_RETURN = re.compile(rb"\r(?!\n)")


@dataclass
class _Block:
    """Lines of a file, with the fixes that change them."""

    first: int
    last: int
    fixes: list[Fix]


def suggestions_for(
    github: GitHub, pull: Pull, findings: list[Finding], files: dict[str, bytes]
) -> list[Suggestion] | None:
    """Returns the fixes that lie in the pull request's diff; None if GitHub does not give that.

    `files` holds the bytes of each file that a fix can change, by its path in findings.
    """
    fixes: dict[str, list[Fix]] = defaultdict(list)
    for finding in findings:
        if finding.fix and finding.fix.edits and finding.file and finding.file in files:
            fixes[finding.file].append(finding.fix)
    if not fixes:
        return []
    try:
        patches = github.retry(
            "list the changed files",
            lambda: {file.filename: file.patch for file in pull.get_files()},
        )
    except ServiceError as failure:
        _log.warning("No fixes are suggested. %s", failure.message)
        return None
    suggestions: list[Suggestion] = []
    for file, of_file in fixes.items():
        path = posixpath.normpath(file)
        # GitHub gives no patch for a binary file, or for a very large change.
        suggestions += suggestions_in(path, files[file], of_file, patches.get(path) or "")
    return suggestions[:_MOST_SUGGESTIONS]


def suggestions_in(path: str, data: bytes, fixes: list[Fix], patch: str) -> Iterator[Suggestion]:
    """Yields one file's suggestions. No two share a line, and each lies in one hunk of `patch`."""
    if lossless_codec(data) != "utf-8" or _LONE_CARRIAGE_RETURN.search(data):
        # GitHub would count such a file's lines differently.
        return
    lines = data.splitlines(keepends=True)
    hunks = [
        range(int(start), int(start) + int(length or 1)) for start, length in _HUNK.findall(patch)
    ]
    blocks: list[_Block] = []
    taken: list[Edit] = []
    for fix in fixes[:_MOST_FIXES_A_FILE]:
        # An edit at the very end of the file lies after its last line.
        first = min(fix.edits[0].start_line, len(lines))
        last = min(fix.edits[-1].end_line, len(lines))
        in_diff = any(first in hunk and last in hunk for hunk in hunks)
        # A fix that overlaps an earlier one is offered once that has been committed.
        if in_diff and not any(edit.overlaps(other) for edit in fix.edits for other in taken):
            blocks.append(_Block(first, last, [fix]))
            taken += fix.edits
    for block in _merged(blocks):
        yield _suggestion(path, lines, block)


def _merged(blocks: list[_Block]) -> list[_Block]:
    """Joins blocks that share a line, since GitHub commits only one suggestion for each."""
    merged: list[_Block] = []
    for block in sorted(blocks, key=lambda block: block.first):
        if merged and block.first <= merged[-1].last:
            merged[-1].last = max(merged[-1].last, block.last)
            merged[-1].fixes += block.fixes
        else:
            merged.append(block)
    return merged


def _suggestion(path: str, lines: list[bytes], block: _Block) -> Suggestion:
    above = block.first - 1
    edits = [
        edit.model_copy(
            update={"start_line": edit.start_line - above, "end_line": edit.end_line - above}
        )
        for fix in block.fixes
        for edit in fix.edits
    ]
    mended = edited(b"".join(lines[above : block.last]), edits)
    return Suggestion(
        path=path,
        start_line=block.first,
        end_line=block.last,
        lines=[line.decode("utf-8-sig") for line in mended.splitlines()],
        reasons=list(dict.fromkeys(fix.description for fix in block.fixes)),
    )
