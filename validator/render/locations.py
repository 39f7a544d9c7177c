"""Where in the repository a finding can be shown."""

import posixpath
from dataclasses import dataclass

from validator.core.finding import Finding
from validator.core.report import Report
from validator.core.terms import is_remote

_PACKED = (".gz", ".bz2", ".xz", ".zip")


@dataclass(frozen=True)
class ShownLocation:
    path: str
    line: int
    column: int | None = None
    stands_in: bool = False
    """The fault is in a remote or packed file, whose lines GitHub cannot show. This is the entry's url."""


def shown_location(finding: Finding, report: Report) -> ShownLocation | None:
    file = finding.file
    if (
        file
        and not is_remote(file)
        and (file == report.manifest or not file.lower().endswith(_PACKED))
    ):
        return ShownLocation(posixpath.normpath(file), finding.line or 1, finding.column)
    if finding.entry_line:
        return ShownLocation(
            posixpath.normpath(report.manifest), finding.entry_line, stands_in=True
        )
    return None


def location_text(finding: Finding) -> str:
    return ":".join(str(part) for part in (finding.file, finding.line, finding.column) if part)


def standalone(finding: Finding, at: ShownLocation | None) -> list[str]:
    """The lines of an annotation at `at`."""
    elsewhere = finding.file and (at is None or at.stands_in)
    return [
        finding.message,
        finding.hint,
        *([f"Found in {location_text(finding)}"] if elsewhere else []),
    ]


def by_severity(report: Report) -> list[Finding]:
    return sorted(
        report.findings, key=lambda finding: ("error", "warning", "note").index(finding.severity)
    )
