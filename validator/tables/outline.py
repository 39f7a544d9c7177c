"""Recognises columns that show a value once, and leave it blank in the rows below.

    Liver   T cell   CD3D
                     CD3E
            B cell   CD19
    Lung    T cell   CD2

Columns are arrays of codes here, with EMPTY for a blank.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from validator.core.ragged import Ints
from validator.tables.profile import Profile
from validator.tables.sheet import EMPTY

FILL_IN = "Write the value into each row that it holds for, and a word like none into the others."
_MOST_OUTER_COLUMNS = 5


def columns_to_fill(table: Profile, naming: Sequence[int]) -> tuple[int, ...]:
    """Returns those of the columns of names whose blanks are filled from the row above.

    To the right of a group that is written in every row, a blank may mean that there is no
    subgroup. So it is not filled.
    """
    full = [at for at in naming if table.columns[at].filled == len(table.body)]
    return tuple(at for at in naming if at < min(full, default=at + 1) and _is_outline(table, at))


def _is_outline(table: Profile, position: int) -> bool:
    column = table.columns[position]
    if not is_mostly_blank_below_first(table, position):
        return False
    return column.distinct == column.filled or starts_with_outer_groups(table, position)


def is_mostly_blank_below_first(table: Profile, position: int) -> bool:
    """Tells whether a column has a value in its first row, and in at most half of all rows."""
    is_sparse = 0 < table.columns[position].filled * 2 <= len(table.body)
    return is_sparse and table.values(position)[0] != EMPTY


def starts_with_outer_groups(table: Profile, position: int) -> bool:
    """Tells whether a column divides the groups to its left, as cell types divide tissues.

    Then each group starts with a value, and has no value twice.
    """
    values = table.values(position)
    filled = values != EMPTY
    for groups in _outer_groups(table, position):
        starts = np.flatnonzero(np.diff(groups)) + 1
        pairs = combined([groups[filled], values[filled]])
        if len(starts) and filled[starts].all() and pairs.max() + 1 == len(pairs):
            return True
    return False


def _outer_groups(table: Profile, position: int) -> Iterator[Ints]:
    """Yields each row's group by the column to the left, then by the two to the left, and so on."""
    columns = []
    for at in reversed(range(max(0, position - _MOST_OUTER_COLUMNS), position)):
        columns.append(filled_down(table.values(at)))
        yield combined(columns)


def filled_down(values: Ints) -> Ints:
    """Returns the column with each blank replaced by the value above it."""
    return values[np.maximum.accumulate(np.where(values != EMPTY, np.arange(len(values)), 0))]


def combined(columns: Sequence[Ints]) -> Ints:
    """Numbers the different combinations of these columns' values, from 0."""
    numbers = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        numbers = np.unique(numbers << 32 | column, return_inverse=True)[1]
    return numbers
