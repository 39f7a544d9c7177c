"""A report in SARIF 2.1.0, for editors and code scanning."""

import re
from typing import Any
from urllib.parse import quote as url_quote

from validator import __version__
from validator.core.finding import Finding
from validator.core.general_rules import INTERNAL_FAILURE
from validator.core.report import Report
from validator.render.locations import ShownLocation, shown_location, standalone


def render(report: Report) -> dict[str, Any]:
    rules = [{"id": rule} for rule in sorted({finding.rule for finding in report.findings})]
    run = {
        "tool": {"driver": {"name": "gesel-feedstock", "version": __version__, "rules": rules}},
        "invocations": [{"executionSuccessful": not report.breaks(INTERNAL_FAILURE)}],
        "columnKind": "unicodeCodePoints",
        "results": [_result(finding, report) for finding in report.findings],
    }
    return {
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [run],
    }


def _result(finding: Finding, report: Report) -> dict[str, Any]:
    at = shown_location(finding, report)
    # Even in SARIF's plain text, square brackets make a link.
    text = re.sub(r"[\[\]]", r"\\\g<0>", " ".join(standalone(finding, at)))
    # Code scanning drops a result that has no place.
    at = at or ShownLocation(report.manifest, 1)
    region = {"startLine": at.line} | ({"startColumn": at.column} if at.column else {})
    physical = {"artifactLocation": {"uri": url_quote(at.path, errors="replace")}, "region": region}
    return {
        "ruleId": finding.rule,
        "level": finding.severity,
        "message": {"text": text},
        "locations": [{"physicalLocation": physical}],
    }
