"""A suggestion must replace the very lines that GitHub shows."""

import pytest

from validator.bot.suggestions import suggestions_in
from validator.core.fix import Edit, Fix

EDIT = Edit(start_line=2, start_column=1, end_line=2, end_column=6, text="9606")
FIX = Fix(action="replace", description="Use the number.", edits=(EDIT,))


def suggested(data):
    return [(one.start_line, one.lines) for one in suggestions_in("a.json", data, [FIX], "@@ -0,0 +1,3 @@")]


@pytest.mark.parametrize("data", [b"[\nhuman\n]\n", b"[\r\nhuman\r\n]\r\n", b"[\r\nhuman\n]"])
def test_unix_and_windows_line_ends_get_a_suggestion(data):
    assert suggested(data) == [(2, ["9606"])]


@pytest.mark.parametrize("data", [b"[\rhuman\n]\n", b"[\rhuman\r]\r", "[\nhuman\n]\n".encode("utf-16")])
def test_a_file_whose_lines_github_counts_differently_gets_none(data):
    assert suggested(data) == []
