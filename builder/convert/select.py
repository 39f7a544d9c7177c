"""Selects among the genes that a reading took, by what the table says beside them."""

from dataclasses import dataclass, replace

import numpy as np

from builder.convert.beside import Beside
from builder.convert.conditions import Condition, column_in, numbers_in
from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import count, quote
from validator.core.ragged import Mask
from validator.tables import outline
from validator.tables.choices import Choices
from validator.tables.members import Members
from validator.tables.reading import Reading
from validator.tables.sheet import EMPTY
from validator.tables.values import is_down, is_up


def select(
    reading: Reading, members: Members, choices: Choices, say: Phrasing
) -> tuple[Members, list[str]]:
    """Returns the genes that the flags select, and a sentence on each step.

    The order is: keep, name, split, top.
    """
    steps = []
    for text in choices.keep:
        before, members = members, _kept(reading, members, text, say)
        kept, of = (rows_in(reading, some) for some in (members, before))
        steps.append(f"Kept {kept:,} of {count(of, 'row')} by {quote(text)}.")
    if choices.set_name is not None and len(members.genes):
        members = _named(members, choices.set_name, say)
    if choices.split and len(members.genes):
        before, members = members, _split(reading, members, choices.split)
        neither = len(before.genes) - len(members.genes)
        rest = f", and left out {count(neither, 'gene')} with neither" if neither else ""
        steps.append(f"Split the sets into up and down by {quote(choices.split)}{rest}.")
    if choices.by and choices.by_lowest:
        both = f"{say.field('by')} and {say.field('by_lowest')}"
        raise InputError(f"{both} do not go together.", "Leave one out.")
    if (by := choices.by or choices.by_lowest) and not choices.top:
        hint = f"Say how many genes each set gets, as in {say.setting('top', 50)}."
        raise InputError(f"Nothing is to be ranked by {quote(by)}.", hint)
    if choices.top and len(members.genes):
        members = _top(reading, members, choices.top, choices)
        order = f"{'lowest' if choices.by_lowest else 'largest'} by {quote(by)}" if by else "first"
        steps.append(f"Took up to {count(choices.top, 'row')} of each set, the {order}.")
    return members, [" ".join(steps)] if steps else []


def _kept(reading: Reading, members: Members, text: str, say: Phrasing) -> Members:
    condition = Condition.parse(text, reading.table.header, say)
    beside = Beside.of(reading, members, condition.column)
    if len(set(beside.columns[:1000].tolist())) == 1:
        _require_a_value_in_each_row(reading, condition, int(beside.columns[0]))
    return members.take(condition.holds_in(beside.texts, beside.place)[beside.which])


def _named(members: Members, name: str, say: Phrasing) -> Members:
    owners = np.unique(members.owners)
    if len(owners) > 1 or not name.strip():
        raise InputError(
            f"{say.field('set_name')} gives one set a name, but there are {len(owners):,} sets."
            if name.strip()
            else f"{say.field('set_name')} is blank.",
            f"To put a text before every name, use {say.field('set_prefix')}.",
        )
    description = members.descriptions[owners[0]]
    return replace(members, names=[name], descriptions=[description], owners=members.owners * 0)


@dataclass(frozen=True)
class Directions:
    """Which genes are up and which are down, by one column."""

    up: Mask
    down: Mask
    only_up: str
    """The condition that keeps the first."""

    @classmethod
    def of(cls, reading: Reading, members: Members, name: str) -> "Directions":
        """Reads signs, ratios around 1, or words such as "up"."""
        beside = Beside.of(reading, members, name)
        numbers = numbers_in(beside.texts)
        if np.isnan(numbers).all():
            words = beside.texts.to_pylist()
            up, down = (np.array(list(map(test, words)), np.bool_) for test in (is_up, is_down))
            only_up = f"{name}={min(filter(is_up, words), default='up')}"
        else:
            middle = 1 if beside.is_ratio else 0
            up, down, only_up = numbers > middle, numbers < middle, f"{name}>{middle}"
        return cls(up[beside.which], down[beside.which], only_up)


def _split(reading: Reading, members: Members, name: str) -> Members:
    ways = Directions.of(reading, members, name)
    beside = Beside.of(reading, members, name)
    if not np.isnan(numbers_in(beside.texts)).all():
        beside.numbers()  # It refuses a cell that is no number, which would be left out in silence.
    elif not (ways.up | ways.down).any():
        message = f"The column {quote(name)} holds neither numbers nor words such as up and down."
        raise InputError(message, "Split by a column of fold changes.")
    return replace(
        members,
        names=[f"{name} {way}" for name in members.names for way in ("up", "down")],
        descriptions=[text for text in members.descriptions for _ in range(2)],
        owners=members.owners * 2 + ways.down,
    ).take(ways.up | ways.down)


def _top(reading: Reading, members: Members, most: int, choices: Choices) -> Members:
    """Of equal values, the first in the table wins. A row without a value is not ranked."""
    keys = np.zeros(len(members.owners))
    if by := choices.by or choices.by_lowest:
        name, is_absolute = column_in(by, reading.table.header)
        beside = Beside.of(reading, members, name)
        keys = beside.numbers()
        if choices.split and beside.is_ratio:
            # A half is as large a change as a doubling.
            keys = np.maximum(keys, 1 / np.maximum(keys, np.finfo(float).tiny))
        keys = np.abs(keys) if is_absolute or choices.split else keys
        keys = -keys if choices.by else keys
    ranked = np.flatnonzero(~np.isnan(keys))
    order = ranked[np.lexsort((keys[ranked], members.owners[ranked]))]
    owners = members.owners[order]
    return members.take(order[np.arange(len(order)) - np.searchsorted(owners, owners) < most])


def rows_in(reading: Reading, members: Members) -> int:
    """Counts the rows that gave these genes. Where each set has its own, those count apart."""
    if any(reading.statistics.values()):
        return len(members.rows)
    return int(np.count_nonzero(np.bincount(members.rows)))


def _require_a_value_in_each_row(reading: Reading, condition: Condition, position: int) -> None:
    """Refuses to select by a column whose values may hold for the blank cells below them.

    A column of remarks looks the same, so neither reading can be taken.
    """
    table = reading.table
    column = table.columns[position]
    if column.distinct < 2 or not outline.is_mostly_blank_below_first(table, position):
        return
    # Statistics all differ and are often missing, so they must also start with the groups.
    is_shown_once = not condition.orders and column.distinct == column.filled
    if is_shown_once or outline.starts_with_outer_groups(table, position):
        place = table.body.place(int(np.argmax(table.values(position) == EMPTY)), position)
        raise InputError(
            f"The {table.label(position)} is blank in {place}, so it is not clear whether the "
            "value above holds there too.",
            outline.FILL_IN,
        )
