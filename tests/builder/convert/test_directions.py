"""Columns that say whether a gene goes up or down, and those that only look so."""

import pytest

from support.stock import MANY
from support.tables import add_table, added_sets


@pytest.mark.parametrize(
    ("heading", "cells", "is_a_direction"),
    [
        ("strand", ["+", "-"], False),
        ("strand sign", ["+", "-"], False),
        ("orientation", ["+", "-"], False),
        ("direction", ["+", "-"], True),
        ("outcome", ["up", "down"], True),
    ],
)
def test_plus_and_minus_are_strands_unless_the_heading_says_direction(stock, heading, cells, is_a_direction):
    rows = [["set", "gene", heading], *(["AB"[n // 6], MANY[n], cells[n % 2]] for n in range(12))]
    said = add_table(stock, rows, "--set-column", "set").text
    assert added_sets(stock) == {"A": MANY[:6], "B": MANY[6:12]}
    assert ("Up and down genes are together" in said) == is_a_direction
