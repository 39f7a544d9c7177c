"""The report on an entry that is not added, and so has no lines to point at and no fields to edit."""

import re

from validator.core.report import Finding, Report

_FLAGS = [
    (r'"has_descriptions": false', "--no-descriptions"),
    (r'"has_descriptions": true', "--has-descriptions"),
    (r'Take "has_descriptions"', "Take --no-descriptions"),
    (r'"(id|species|encoding)": "([\w-]+)"', r"--\1 \2"),
    (r'([Cc]orrect|or|Take) "(id|species|encoding)"', r"\1 --\2"),
    (r"(to|out of) the entry", r"\1 the command"),
    (r"run validate with --format json", "write the entry by hand and run validate with --format json"),
]


def in_terms_of_flags(report: Report, path_or_url: str) -> Report:
    """`path_or_url` is the GMT file as the user named it."""

    def reworded(finding: Finding) -> Finding:
        if finding.entry is None:
            return finding
        hint = finding.hint
        for pattern, flag in _FLAGS:
            hint = re.sub(pattern, flag, hint)
        unwritten = dict.fromkeys(("file", "line", "column", "excerpt"))
        place = unwritten if finding.file == report.manifest else {"file": path_or_url}
        return finding.model_copy(update={"hint": hint, **place})

    return report.model_copy(update={"findings": list(map(reworded, report.findings))})
