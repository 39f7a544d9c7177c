"""Runs the rules on a file's contents, in the order in which their findings help."""

from collections.abc import Iterator

from validator.core.finding import Finding
from validator.rules import sets
from validator.rules.first_columns import (
    NO_DESCRIPTION_COLUMN,
    check_descriptions,
    check_row_numbers,
)
from validator.rules.layout import check_layout
from validator.rules.matching import check_match_rate
from validator.rules.read_file import ReadFile
from validator.rules.repairs import check_repairs


def check_contents(file: ReadFile) -> Iterator[Finding]:
    """Yields all findings on one file, but none that follow from a wrong layout."""
    if not file.is_converted and (fatal := check_layout(file)):
        yield from fatal
        return
    for finding in check_descriptions(file):
        yield finding
        if finding.breaks(NO_DESCRIPTION_COLUMN) and not file.gmt.identifiers:
            return
    for check in (check_row_numbers, check_repairs, check_match_rate, *sets.CHECKS):
        yield from check(file)
