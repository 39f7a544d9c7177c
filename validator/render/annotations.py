"""Renders a report as workflow commands, which GitHub shows on the lines of a pull request."""

from collections.abc import Iterator

from validator.core.finding import Finding
from validator.core.quoting import printable
from validator.core.report import Report
from validator.render.locations import shown_location, standalone

LEVELS = {"error": "error", "warning": "warning", "note": "notice"}
_SHOWN_OF_A_KIND = 10
_MOST_CHARACTERS = 4096
_IN_TEXT = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_TEXT | str.maketrans({":": "%3A", ",": "%2C"})


def commands(report: Report) -> Iterator[str]:
    """Yields as many commands as GitHub shows of each severity, and counts the rest."""
    for severity, level in LEVELS.items():
        findings = [finding for finding in report.findings if finding.severity == severity]
        shown = findings if len(findings) <= _SHOWN_OF_A_KIND else findings[: _SHOWN_OF_A_KIND - 1]
        yield from (_command(level, finding, report) for finding in shown)
        if left := len(findings) - len(shown):
            yield f"::{level}::{left:,} more of this kind are in the job summary and the log."


def _command(level: str, finding: Finding, report: Report) -> str:
    at = shown_location(finding, report)
    values = {"file": at.path, "line": at.line, "col": at.column} if at else {}
    properties = ",".join(
        f"{name}={printable(str(value)).translate(_IN_PROPERTY)}"
        for name, value in (values | {"title": finding.rule}).items()
        if value
    )
    # Each line is cut on its own, so that a long message cannot push the hint out.
    lines = (
        printable(line).translate(_IN_TEXT)[: _MOST_CHARACTERS // 3 - 3]
        for line in standalone(finding, at)
    )
    return f"::{level} {properties}::{'%0A'.join(lines)}"
