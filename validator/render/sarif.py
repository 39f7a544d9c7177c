"""Renders a report in SARIF 2.1.0, for editors and code scanning."""

import re
from typing import Any
from urllib.parse import quote as url_quote

from validator import __version__
from validator.core.finding import Finding
from validator.core.fix import Edit, Fix
from validator.core.general_rules import INTERNAL_FAILURE
from validator.core.report import Report
from validator.core.rule import rule_named
from validator.render.locations import ShownLocation, shown_location, standalone

_LINK = re.compile(r"\[([^\]]+)\]\([^)]+\)")


def render(report: Report) -> dict[str, Any]:
    """Returns the SARIF log, with one result for each finding."""
    rules = [_descriptor(name) for name in sorted({finding.rule for finding in report.findings})]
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


def _descriptor(name: str) -> dict[str, Any]:
    rule = rule_named(name)
    if rule is None:
        return {"id": name}
    # A rule's links lead to pages of the docs, which a reader of the log does not have.
    what, remedy = (_LINK.sub(r"\1", text) for text in (rule.what, rule.remedy))
    advice = f"{what}.\n\nFix: {remedy}"
    return {
        "id": rule.name,
        "shortDescription": {"text": rule.name.replace("-", " ").capitalize()},
        "fullDescription": {"text": what.replace("`", "") + "."},
        "help": {"text": advice.replace("`", ""), "markdown": advice},
        "defaultConfiguration": {"level": rule.severity},
    }


def _result(finding: Finding, report: Report) -> dict[str, Any]:
    at = shown_location(finding, report)
    message = _message(" ".join(standalone(finding, at)))
    # Code scanning drops a result that has no place.
    at = at or ShownLocation(report.manifest, 1)
    region = {"startLine": at.line} | ({"startColumn": at.column} if at.column else {})
    artifact = {"uri": url_quote(at.path, errors="replace")}
    result: dict[str, Any] = {
        "ruleId": finding.rule,
        "level": finding.severity,
        "message": message,
        "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": region}}],
    }
    if finding.fix:
        result["fixes"] = [_fix(finding.fix, artifact)]
    return result


def _message(text: str) -> dict[str, str]:
    # Even in SARIF's plain text, square brackets make a link.
    return {"text": re.sub(r"[\[\]]", r"\\\g<0>", text)}


def _fix(fix: Fix, artifact: dict[str, str]) -> dict[str, Any]:
    change = {"artifactLocation": artifact, "replacements": list(map(_replacement, fix.edits))}
    return {"description": _message(fix.description), "artifactChanges": [change]}


def _replacement(edit: Edit) -> dict[str, Any]:
    region = {
        "startLine": edit.start_line,
        "startColumn": edit.start_column,
        "endLine": edit.end_line,
        "endColumn": edit.end_column,
    }
    return {"deletedRegion": region, "insertedContent": {"text": edit.text}}
