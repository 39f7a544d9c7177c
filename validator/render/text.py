"""A report for the terminal. click takes the colours out when the output is not one."""

from collections.abc import Iterator

from click import style

from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED
from validator.core.quoting import count, percent, printable, quote
from validator.core.report import Report, Summary
from validator.render.locations import location_text
from validator.render.verdict import Verdict, totals

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_VERDICT_COLOURS = {Verdict.PASSED: "green", Verdict.WARNINGS: "yellow"}


def render(report: Report) -> str:
    paragraphs = [
        "\n".join(_finding(finding))
        for finding in report.findings
        if not finding.breaks(NOT_CHECKED)
    ]
    skipped = [finding for finding in report.findings if finding.breaks(NOT_CHECKED)]
    for hint in dict.fromkeys(finding.hint for finding in skipped):
        lines = [f"{_heading(f)}  {printable(f.message)}" for f in skipped if f.hint == hint]
        paragraphs.append("\n".join([*lines, _hint(hint)]))
    if report.changes is not None:
        changes = [
            f"{c.kind.capitalize()}: {quote(c.title)} ({printable(c.species)})"
            for c in report.changes
        ]
        paragraphs.append("\n".join(changes) or "No entry differs from the base.")
    paragraphs.append("\n".join(map(_summary, report.collections)))
    verdict = Verdict.of(report)
    paragraphs.append(
        style(verdict.value, _VERDICT_COLOURS.get(verdict, "red"), bold=True)
        + f": {totals(report)}"
    )
    return "\n\n".join(filter(None, paragraphs))


def _heading(finding: Finding) -> str:
    heading = f"{style(finding.severity, _COLOURS[finding.severity], bold=True)}  {printable(finding.rule)}"
    return (
        f"{style(printable(location_text(finding)), bold=True)}  {heading}"
        if finding.file
        else heading
    )


def _hint(hint: str) -> str:
    return "  " + style(printable(hint), "green")


def _finding(finding: Finding) -> Iterator[str]:
    yield _heading(finding)
    yield f"  {printable(finding.message)}"
    if finding.excerpt and finding.severity != "note":
        margin = f"  {finding.line} | "
        excerpt = finding.excerpt.replace("\t", "→")
        yield style(margin, dim=True) + printable(excerpt)
        if finding.column and not excerpt.startswith("…"):
            indent = len(margin) + len(printable(excerpt[: finding.column - 1]))
            yield " " * indent + style("^", _COLOURS[finding.severity], bold=True)
    yield _hint(finding.hint)


def _summary(summary: Summary) -> str:
    return (
        f"{quote(summary.title)} ({printable(summary.species)}): {count(summary.sets, 'set')} of "
        f"{summary.min_size:,} to {summary.max_size:,} genes (median {summary.median_size:,}), "
        f"{percent(summary.matched, summary.identifiers)} of {count(summary.identifiers, 'identifier')} matched"
    )
