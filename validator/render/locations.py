"""Tells where in the repository a finding can be shown."""

import posixpath
from dataclasses import dataclass

from validator.core.finding import Finding
from validator.core.report import Report
from validator.core.terms import is_remote

_PACKED = (".gz", ".bz2", ".xz", ".zip")


@dataclass(frozen=True)
class ShownLocation:
    """A line of the repository that GitHub can show."""

    path: str
    line: int
    column: int | None = None
    stands_in: bool = False
    """This is the entry's url, in place of a line of a remote or packed file."""


def shown_location(finding: Finding, report: Report) -> ShownLocation | None:
    """Returns the finding's own line if GitHub can show it, or else that of its entry."""
    file = finding.file
    if (
        file
        and not is_remote(file)
        and (file == report.manifest or not file.lower().endswith(_PACKED))
    ):
        return ShownLocation(posixpath.normpath(file), finding.line or 1, finding.column)
    if finding.entry_line:
        return ShownLocation(
            posixpath.normpath(finding.entry_file or report.manifest),
            finding.entry_line,
            stands_in=True,
        )
    return None


def location_text(finding: Finding) -> str:
    """Writes file:line:column, as far as they are known."""
    return ":".join(str(part) for part in (finding.file, finding.line, finding.column) if part)


def standalone(finding: Finding, at: ShownLocation | None) -> list[str]:
    """Returns the lines of an annotation at `at`."""
    lines = [finding.message, finding.hint]
    if finding.file and (at is None or at.stands_in):
        lines.append(f"Found in {location_text(finding)}")
    return lines


def by_severity(report: Report) -> list[Finding]:
    """Returns the errors, then the warnings, then the notes."""
    return sorted(
        report.findings, key=lambda finding: ("error", "warning", "note").index(finding.severity)
    )
