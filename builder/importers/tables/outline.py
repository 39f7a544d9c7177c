"""Reads columns that show a value once, over its rows, and leave the cells below it blank."""

from collections.abc import Iterator, Sequence
from itertools import compress

from builder.importers.tables.body import Account, Body
from builder.importers.tables.keep import Condition
from validator.core.errors import InputError
from validator.gmt.columns import is_blank

_MOST_OUTER_COLUMNS = 5
_FILL_IN = "Write the value into each row that it holds for, and a word like none into the others."


def set_names(body: Body, position: int) -> list[str]:
    """Returns a column of names. Those that a sheet shows once, over their rows, are repeated."""
    return _as_names(body, position, _values(body, position))


def parts_of_names(body: Body, naming: Sequence[int]) -> list[list[str]]:
    """Returns the columns that name the sets together.

    Beside a group that is written in every row, a blank may as well mean that there is no subgroup.
    So it is not filled in.
    """
    columns = [(position, _values(body, position)) for position in naming]
    first_written_out = min((at for at, values in columns if all(values)), default=body.width)
    parts = [
        _as_names(body, at, values) if at < first_written_out else values for at, values in columns
    ]
    if len(parts) > 1:
        _require_whole_names(body, naming, parts)
    return parts


def _require_whole_names(body: Body, naming: Sequence[int], columns: list[list[str]]) -> None:
    """Refuses a row that lacks a part of its name which like rows have: it would make a new set."""
    for at, position in enumerate(naming):
        if "" not in columns[at]:
            continue
        rests = list(zip(*columns[:at], *columns[at + 1 :], strict=True))
        with_this_part = set(compress(rests, columns[at]))
        for row, (rest, part) in enumerate(zip(rests, columns[at], strict=True)):
            if not part and any(rest) and rest in with_this_part:
                raise InputError(
                    f"The {body.label(position)} is blank in {body.place(row, position)}, so it "
                    "is not clear which set that row belongs to.",
                    _FILL_IN,
                )


def keep_rows(body: Body, conditions: Sequence[str], account: Account) -> None:
    """Leaves out the rows that fail any of the conditions, unless blanks make that a guess."""
    _require_values_to_keep_by(body, conditions)
    body.keep(conditions, account)


def _require_values_to_keep_by(body: Body, conditions: Sequence[str]) -> None:
    """Refuses to select by a column whose values may hold for the blank cells below them.

    A column of remarks looks the same, so neither reading can be taken.
    """
    for condition in map(Condition.parse, conditions):
        position = body.position_of(condition.column)
        values = _values(body, position)
        if len(set(values) - {""}) < 2 or not _is_mostly_blank_below_first(values):
            continue
        # Statistics all differ and are often missing, so they must also start with the groups.
        is_shown_once = not condition.orders and _differ(list(filter(None, values)))
        if is_shown_once or _starts_with_outer_groups(body, position, values):
            raise InputError(
                f"The {body.label(position)} is blank in {body.place(values.index(''), position)}, "
                "so --keep cannot tell whether the value above holds there too.",
                _FILL_IN,
            )


def _values(body: Body, position: int) -> list[str]:
    """Returns a column in which every missing value is ''."""
    cells = body.cells(position)
    blanks = set(filter(is_blank, set(cells)))
    return ["" if cell in blanks else cell for cell in cells] if blanks else cells


def _as_names(body: Body, position: int, values: list[str]) -> list[str]:
    return _filled_down(values) if _is_outline(body, position, values) else values


def _is_outline(body: Body, position: int, values: list[str]) -> bool:
    if not _is_mostly_blank_below_first(values):
        return False
    return _differ(list(filter(None, values))) or _starts_with_outer_groups(body, position, values)


def _is_mostly_blank_below_first(values: list[str]) -> bool:
    return bool(values and values[0]) and values.count("") * 2 >= len(values)


def _starts_with_outer_groups(body: Body, position: int, values: list[str]) -> bool:
    """Tells whether the values divide the groups of a column to their left, as cell types do
    tissues: each group starts with a value, and has none twice.
    """
    for groups in _outer_groups(body, position):
        starts = [row for row in range(1, len(groups)) if groups[row] != groups[row - 1]]
        pairs = list(compress(zip(groups, values, strict=True), values))
        if starts and all(values[row] for row in starts) and _differ(pairs):
            return True
    return False


def _outer_groups(body: Body, position: int) -> Iterator[list[tuple[str, ...]]]:
    """Yields each row's group by the column to the left, then by the two to the left, and so on."""
    columns: list[list[str]] = []
    for at in reversed(range(max(0, position - _MOST_OUTER_COLUMNS), position)):
        columns.append(_filled_down(_values(body, at)))
        yield list(zip(*columns, strict=True))


def _filled_down(values: list[str]) -> list[str]:
    filled, above = [], ""
    for value in values:
        above = value or above
        filled.append(above)
    return filled


def _differ(values: Sequence[object]) -> bool:
    return len(set(values)) == len(values)
