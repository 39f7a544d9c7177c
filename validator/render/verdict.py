"""A report's outcome in a word, and its figures in a line."""

from enum import Enum

from validator.core.quoting import count, listing
from validator.core.report import Report
from validator.core.rule import MAINTAINERS_RULES


class Verdict(Enum):
    PASSED = "Passed"
    WARNINGS = "Passed with warnings"
    NEEDS_CHANGES = "Needs changes"
    OUR_FAILURE = "The check could not finish"

    @classmethod
    def of(cls, report: Report) -> "Verdict":
        if report.breaks("internal-failure") or report.breaks(*_default_branch_rules(report)):
            return cls.OUR_FAILURE
        if not report.ok or report.tally("error"):
            return cls.NEEDS_CHANGES
        return cls.WARNINGS if report.tally("warning") else cls.PASSED


def _default_branch_rules(report: Report) -> frozenset[str]:
    """Returns the rules that a pull request cannot have broken, since it leaves their files alone."""
    if report.pull_request is None:
        return frozenset()
    if "settings" in report.pull_request.also_changes:
        return MAINTAINERS_RULES - {"invalid-settings", "invalid-gene-files"}
    if "gene files" in report.pull_request.also_changes:
        return MAINTAINERS_RULES - {"invalid-gene-files"}
    return MAINTAINERS_RULES


def totals(report: Report) -> str:
    skipped = sum(finding.rule == "not-checked" for finding in report.findings)
    parts = [count(report.tally("error"), "error"), count(report.tally("warning"), "warning")]
    sentence = f"{listing(parts)}; {count(len(report.collections), 'collection')} read."
    return sentence + (f" {count(skipped, 'thing')} not checked." if skipped else "")
