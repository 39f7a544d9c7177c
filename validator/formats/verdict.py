"""A report's outcome in a word, and its figures in a line."""

from enum import Enum

from validator.quoting import count, listing
from validator.report import Report
from validator.rules import MAINTAINERS_RULES


class Verdict(Enum):
    PASSED = "Passed"
    WARNINGS = "Passed with warnings"
    NEEDS_CHANGES = "Needs changes"
    OUR_FAILURE = "The check could not finish"

    @classmethod
    def of(cls, report: Report) -> "Verdict":
        if report.breaks("internal-failure") or (report.pull_request and report.breaks(*MAINTAINERS_RULES)):
            return cls.OUR_FAILURE
        if not report.ok or report.tally("error"):
            return cls.NEEDS_CHANGES
        return cls.WARNINGS if report.tally("warning") else cls.PASSED


def totals(report: Report) -> str:
    skipped = sum(finding.rule == "not-checked" for finding in report.findings)
    parts = [count(report.tally("error"), "error"), count(report.tally("warning"), "warning")]
    sentence = f"{listing(parts)}; {count(len(report.collections), 'collection')} read."
    return sentence + (f" {count(skipped, 'thing')} not checked." if skipped else "")
