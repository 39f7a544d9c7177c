"""Sums up a report: its verdict in a word, and its figures in a line."""

from enum import Enum

from validator.core.general_rules import (
    INTERNAL_FAILURE,
    INVALID_GENE_FILES,
    INVALID_SETTINGS,
    NOT_CHECKED,
)
from validator.core.quoting import count, listing
from validator.core.report import Report
from validator.core.rule import Rule

_MAINTAINERS_RULES = frozenset({INVALID_SETTINGS, INVALID_GENE_FILES, INTERNAL_FAILURE})
"""Rules that no entry can break."""


class Verdict(Enum):
    """What a report comes to, in the words that are shown."""

    PASSED = "Passed"
    WARNINGS = "Passed with warnings"
    NEEDS_CHANGES = "Needs changes"
    OUR_FAILURE = "The check could not finish"

    @property
    def passes(self) -> bool:
        """Whether it lets a pull request be merged."""
        return self in (Verdict.PASSED, Verdict.WARNINGS)

    @classmethod
    def of(cls, report: Report) -> "Verdict":
        """Returns a report's verdict. A failure of ours comes before any fault of an entry."""
        if report.breaks(INTERNAL_FAILURE) or report.breaks(*_default_branch_rules(report)):
            return cls.OUR_FAILURE
        if not report.ok or report.tally("error"):
            return cls.NEEDS_CHANGES
        return cls.WARNINGS if report.tally("warning") else cls.PASSED


def _default_branch_rules(report: Report) -> frozenset[Rule]:
    """Returns the rules that a pull request cannot have broken, as it leaves their files alone."""
    if report.pull_request is None:
        return frozenset()
    if "settings" in report.pull_request.also_changes:
        return _MAINTAINERS_RULES - {INVALID_SETTINGS, INVALID_GENE_FILES}
    if "gene files" in report.pull_request.also_changes:
        return _MAINTAINERS_RULES - {INVALID_GENE_FILES}
    return _MAINTAINERS_RULES


def totals(report: Report) -> str:
    """Counts the errors, warnings, collections and skipped checks in a sentence or two."""
    skipped = sum(1 for finding in report.findings if finding.breaks(NOT_CHECKED))
    parts = [count(report.tally("error"), "error"), count(report.tally("warning"), "warning")]
    sentence = f"{listing(parts)}; {count(len(report.collections), 'collection')} read."
    return sentence + (f" {count(skipped, 'thing')} not checked." if skipped else "")
