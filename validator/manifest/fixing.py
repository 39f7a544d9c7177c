"""Applies the fixes that a check finds, and checks again until none is left."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path

from validator.core.finding import Finding, storable
from validator.core.fix import Edit
from validator.core.report import Report
from validator.manifest.edits import edited, replace_file
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest

MOST_ROUNDS = 50
"""One fix can uncover the next, and the parser stops at 100 findings, so it may take many."""


def fix_feedstock(
    feedstock: Feedstock, judge: Callable[[Manifest], Report], on_fixed: Callable[[Finding], None]
) -> Report:
    """Fixes what `judge` reports, and returns its report on the files as they are left.

    `on_fixed` is called with each finding as soon as its fix is on disk.
    """
    manifest = feedstock.manifest()
    report = judge(manifest)
    for _ in range(MOST_ROUNDS):
        fixed_any = False
        by_file: dict[str | None, list[Finding]] = defaultdict(list)
        for finding in report.findings:
            by_file[finding.file].append(finding)
        for file, data in manifest.files.items():
            findings, edits = _compatible(by_file[storable(file)])
            if edits:
                replace_file(Path(file), data, edited(data, edits))
                fixed_any = True
            for finding in findings:
                on_fixed(finding)
        if not fixed_any:
            break
        manifest = feedstock.manifest()
        report = judge(manifest)
    return report


def _compatible(findings: Iterable[Finding]) -> tuple[list[Finding], list[Edit]]:
    """Chooses findings whose fixes can be made together, and returns them with all their edits.

    A fix that overlaps an earlier one waits for the next round.
    """
    chosen: list[Finding] = []
    edits: list[Edit] = []
    for finding in findings:
        if finding.fix and not any(_overlaps_any(edit, edits) for edit in finding.fix.edits):
            chosen.append(finding)
            for edit in finding.fix.edits:
                insort(edits, edit, key=_span)
    return chosen, edits


def _span(edit: Edit) -> tuple[int, ...]:
    return edit.start + edit.end


def _overlaps_any(edit: Edit, sorted_edits: list[Edit]) -> bool:
    position = bisect_left(sorted_edits, _span(edit), key=_span)
    neighbours = sorted_edits[max(position - 1, 0) : position + 1]
    return any(edit.overlaps(neighbour) for neighbour in neighbours)
