"""Adapts the report on an entry that is not added, and so has no lines to point at."""

from validator.core.finding import Finding
from validator.core.location import NOWHERE
from validator.core.report import Report


def as_unwritten(report: Report, path_or_url: str | None) -> Report:
    """Returns the report without manifest lines, and with the GMT file as the user named it."""

    def moved(finding: Finding) -> Finding:
        if finding.entry is None:
            return finding
        if finding.file == (finding.entry_file or report.manifest) or path_or_url is None:
            return finding.at(NOWHERE).in_file(None)
        return finding.in_file(path_or_url)

    findings = [moved(finding) for finding in report.findings]
    return report.model_copy(update={"findings": findings})
