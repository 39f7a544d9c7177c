"""Thins out findings that are alike, so that thousands of one kind do not bury the others."""

from collections import defaultdict
from typing import NamedTuple

from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED

_MOST_UNGROUPED = 20
_SHOWN_OF_A_GROUP = 10


class Shown(NamedTuple):
    """A finding to show, and the like ones that are only counted after it."""

    finding: Finding
    left_out: list[Finding]


def one_by_one(findings: list[Finding]) -> list[Shown]:
    """Returns every finding as one to show."""
    return [Shown(finding, []) for finding in findings]


def group_alike(findings: list[Finding]) -> list[Shown]:
    """Returns the findings in their order, but only the first few of each very common kind."""
    positions_by_kind = defaultdict(list)
    for position, finding in enumerate(findings):
        positions_by_kind[_kind(finding)].append(position)

    shown: dict[int, Shown] = {}
    for positions in positions_by_kind.values():
        kept = positions if len(positions) <= _MOST_UNGROUPED else positions[:_SHOWN_OF_A_GROUP]
        for position in kept:
            shown[position] = Shown(findings[position], [])
        shown[kept[-1]].left_out.extend(findings[position] for position in positions[len(kept) :])
    return [shown[position] for position in sorted(shown)]


def _kind(finding: Finding) -> tuple[str, str, str | None]:
    """Returns what like findings share. Why something was not checked shows only in its hint."""
    detail = finding.hint if finding.breaks(NOT_CHECKED) else finding.field
    return finding.rule, finding.severity, detail
