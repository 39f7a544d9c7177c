"""Applies the fixes that a check finds, and checks again until none is left."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Iterable

from validator.core.finding import Finding, storable
from validator.core.fix import Edit
from validator.core.report import Report
from validator.manifest.edits import edited
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.manifest.transaction import locked, write_all

MOST_ROUNDS = 50
"""One fix can uncover the next, and the parser stops at 100 findings, so it may take many."""


def fix_feedstock(
    feedstock: Feedstock, judge: Callable[[Manifest], Report], on_fixed: Callable[[Finding], None]
) -> Report:
    """Fixes what `judge` reports, and returns its report on the files as they are left.

    All rounds are made in memory, and then written together. Only then is `on_fixed` called.
    """
    manifest = first = feedstock.manifest()
    report, fixed = judge(manifest), list[Finding]()
    for _ in range(MOST_ROUNDS):
        by_file: dict[str | None, list[Finding]] = defaultdict(list)
        for finding in report.findings:
            by_file[finding.file].append(finding)
        mended = {}
        for file, data in manifest.files.items():
            findings, edits = _compatible(by_file[storable(file)])
            fixed += findings
            if edits:
                mended[file] = edited(data, edits)
        if not mended:
            break
        manifest = manifest.with_contents(mended, feedstock.settings.limits)
        report = judge(manifest)
    if steps := manifest.steps_from(first, root := feedstock.manifest_path.parent):
        with locked(root):
            write_all(root, steps)
    for finding in fixed:
        on_fixed(finding)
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
