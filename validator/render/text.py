"""Renders a report as text for people to read."""

from collections.abc import Callable, Iterator
from typing import Literal

from validator.core import shell
from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED
from validator.core.quoting import count, percent, printable, quote
from validator.core.report import Change, Report, Summary
from validator.render.grouping import Shown, group_alike, one_by_one
from validator.render.locations import location_text
from validator.render.verdict import Verdict, totals

Role = Literal["error", "warning", "note", "passed", "hint", "location", "margin"]
Style = Callable[[str, Role], str]
"""Marks a piece of text by its role, such as with a terminal's colours."""

_VERDICT_ROLES: dict[Verdict, Role] = {Verdict.PASSED: "passed", Verdict.WARNINGS: "warning"}


def _plain(text: str, _role: Role) -> str:
    return text


def render(report: Report, style: Style = _plain, *, grouped: bool = True) -> str:
    """Returns the findings, the changes, each collection's figures and the verdict.

    If `grouped`, a very common kind of finding is shown a few times and then counted.
    """
    shown = group_alike(report.findings) if grouped else one_by_one(report.findings)
    found = [item for item in shown if not item.finding.breaks(NOT_CHECKED)]
    skipped = [item for item in shown if item.finding.breaks(NOT_CHECKED)]
    paragraphs = [
        *_finding_paragraphs(found, style),
        *_not_checked_paragraphs(skipped, style),
        _changes(report.changes),
        "\n".join(_summary(summary) for summary in report.collections),
        _verdict(report, style),
    ]
    return "\n\n".join(paragraph for paragraph in paragraphs if paragraph)


def render_briefly(report: Report, style: Style = _plain) -> str:
    """Returns a report that has passed, with one line for each finding. Notes lose their hints."""
    lines = []
    for finding in report.findings:
        hint = "" if finding.severity == "note" else f" {style(printable(finding.hint), 'hint')}"
        lines.append(f"{_heading(finding, style)}  {printable(finding.message)}{hint}")
    return "\n".join([*lines, *map(_summary, report.collections), _verdict(report, style)])


def identifiers(summary: Summary) -> str:
    """Returns a line for each identifier that was guessed, and for each that is unknown."""
    guesses = (f"Took {quote(one.text)} for {quote(one.gene)}.\n" for one in summary.guesses)
    unknown = (f"Unknown: {quote(text)} ({n:,}×).\n" for text, n in summary.unmatched.items())
    return "".join([*guesses, *unknown])


def fix_advice(report: Report) -> str | None:
    """Returns the line that says how many findings `validate --fix` can mend, if it can any."""
    fixable = sum(1 for finding in report.findings if finding.fix)
    if not fixable:
        return None
    command = "validate --fix"
    if report.manifest != "manifest.json":
        command += f" {shell.word(report.manifest)}"
    return printable(f"{count(fixable, 'finding')} can be mended with: {command}")


def _finding_paragraphs(shown: list[Shown], style: Style) -> Iterator[str]:
    for finding, left_out in shown:
        yield "\n".join(_finding_lines(finding, style))
        if left_out:
            yield _left_out(left_out, style)


def _not_checked_paragraphs(shown: list[Shown], style: Style) -> Iterator[str]:
    """Gives each thing that was not checked one line, and those with one hint one paragraph."""
    lines_by_hint: dict[str, list[str]] = {}
    for finding, left_out in shown:
        lines = lines_by_hint.setdefault(finding.hint, [])
        lines.append(f"{_heading(finding, style)}  {printable(finding.message)}")
        if left_out:
            lines.append(_left_out(left_out, style))
    for hint, lines in lines_by_hint.items():
        yield "\n".join([*lines, _hint(hint, style)])


def _left_out(findings: list[Finding], style: Style) -> str:
    first = findings[0]
    more = style(count(len(findings), f"more {first.severity}"), first.severity)
    return f"And {more} of the rule {printable(first.rule)}. validate --format json lists them all."


def _heading(finding: Finding, style: Style) -> str:
    heading = f"{style(finding.severity, finding.severity)}  {printable(finding.rule)}"
    if not finding.file:
        return heading
    return f"{style(printable(location_text(finding)), 'location')}  {heading}"


def _hint(hint: str, style: Style) -> str:
    return "  " + style(printable(hint), "hint")


def _finding_lines(finding: Finding, style: Style) -> Iterator[str]:
    yield _heading(finding, style)
    yield f"  {printable(finding.message)}"
    if finding.excerpt and finding.severity != "note":
        margin = f"  {finding.line} | "
        excerpt = finding.excerpt.replace("\t", "→")
        yield style(margin, "margin") + printable(excerpt)
        if finding.column and not excerpt.startswith("…"):
            indent = len(margin) + len(printable(excerpt[: finding.column - 1]))
            yield " " * indent + style("^", finding.severity)
    yield _hint(finding.hint, style)


def _changes(changes: list[Change] | None) -> str:
    if changes is None:
        return ""
    if not changes:
        return "No entry differs from the base."
    return "\n".join(
        f"{change.kind.capitalize()}: {quote(change.title)} ({printable(change.species)})"
        for change in changes
    )


def _summary(summary: Summary) -> str:
    sizes = count(summary.max_size, "gene")
    if summary.min_size < summary.max_size:
        sizes = f"{summary.min_size:,} to {sizes} (median {summary.median_size:,})"
    share = percent(summary.matched, summary.identifiers)
    return (
        f"{quote(summary.title)} ({printable(summary.species)}): {count(summary.sets, 'set')} of "
        f"{sizes}, {share} of {count(summary.identifiers, 'identifier')} matched"
    )


def _verdict(report: Report, style: Style) -> str:
    verdict = Verdict.of(report)
    return f"{style(verdict.value, _VERDICT_ROLES.get(verdict, 'error'))}: {totals(report)}"
