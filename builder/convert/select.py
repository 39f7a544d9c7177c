"""Selects among the genes that a reading took, by what the table says beside them."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from builder.convert.conditions import Beside, Condition, column_in, is_ratio, numbers_in
from builder.convert.groups import in_groups
from builder.convert.options import Options
from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import count, quote
from validator.core.ragged import Mask
from validator.tables import outline
from validator.tables.members import Members
from validator.tables.profile import Profile
from validator.tables.reading import Reading
from validator.tables.sheet import EMPTY
from validator.tables.values import is_down, is_up


def selecting_columns(table: Profile, options: Options, say: Phrasing) -> list[str]:
    """Returns the columns that the options select by, as they name them."""
    kept_by = [Condition.parse(text, table.header, say).column for text in options.keep]
    by = options.by or options.by_lowest
    return list(filter(None, [*kept_by, options.split, by and column_in(by, table.header)[0]]))


def select(
    reading: Reading, members: Members, options: Options, say: Phrasing
) -> tuple[Members, Counter[str]]:
    """Returns the genes that the options select, and the counts for `told`.

    The order is: groups, keep, name, split, top.
    """
    table, counts = reading.table, Counter[str]()
    if options.by and options.by_lowest:
        both = f"{say.field('by')} and {say.field('by_lowest')}"
        raise InputError(f"{both} do not go together.", "Leave one out.")
    if (by := options.by or options.by_lowest) and not options.top:
        hint = f"Say how many genes each set gets, as in {say.setting('top', 50)}."
        raise InputError(f"Nothing is to be ranked by {quote(by)}.", hint)
    members = in_groups(reading, members, selecting_columns(table, options, say))
    for text in options.keep:
        counts[f"before {text}"] = rows_in(members)
        condition = Condition.parse(text, table.header, say)
        beside = Beside(table, members, condition.column)
        if len(set(beside.columns[:1000].tolist())) == 1:
            _require_a_value_in_each_row(table, condition, int(beside.columns[0]))
        members = members.take(condition.holds_for(beside))
        counts[f"after {text}"] = rows_in(members)
    if options.set_name is not None and len(members.genes):
        members = _named(members, options.set_name, say)
    if options.split and len(members.genes):
        before, members = members, _split(table, members, options.split)
        counts["neither"] = len(before.genes) - len(members.genes)
    if options.top and len(members.genes):
        members = _top(table, members, options.top, options)
    return members, counts


def told(options: Options, counts: Counter[str]) -> Iterator[str]:
    """Yields a sentence on each step of the selection."""
    for text in options.keep:
        kept, before = counts[f"after {text}"], counts[f"before {text}"]
        yield f"Kept {kept:,} of {count(before, 'row')} by {quote(text)}."
    if options.split:
        rest = f", and left out {count(n, 'gene')} with neither" if (n := counts["neither"]) else ""
        yield f"Split the sets into up and down by {quote(options.split)}{rest}."
    if options.top:
        by = options.by or options.by_lowest
        order = f"{'largest' if options.by else 'lowest'} by {quote(by)}" if by else "first"
        yield f"Took up to {count(options.top, 'row')} of each set, the {order}."


def _named(members: Members, name: str, say: Phrasing) -> Members:
    owners = np.unique(members.owners)
    if len(owners) > 1 or not name.strip():
        fault = f"gives one set a name, but there are {len(owners):,} sets"
        hint = f"To put a text before every name, use {say.field('set_prefix')}."
        raise InputError(f"{say.field('set_name')} {fault if name.strip() else 'is blank'}.", hint)
    return members.regrouped([(name, members.descriptions[owners[0]])], members.owners * 0)


def directions(beside: Beside) -> tuple[Mask, Mask, str]:
    """Tells which genes are up and which are down, and the comparison that keeps the first.

    It reads signs, ratios around 1, or words such as "up".
    """
    numbers = numbers_in(beside.texts)
    if np.isnan(numbers).all():
        words = beside.texts.to_pylist()
        up, down = (np.array(list(map(test, words)), np.bool_) for test in (is_up, is_down))
        return up[beside.which], down[beside.which], f"={min(filter(is_up, words), default='up')}"
    middle = int(is_ratio(beside.table, int(beside.columns[0])))
    return (numbers > middle)[beside.which], (numbers < middle)[beside.which], f">{middle}"


def _split(table: Profile, members: Members, name: str) -> Members:
    beside = Beside(table, members, name)
    up, down, comparison = directions(beside)
    if comparison.startswith(">"):
        beside.numbers()  # It refuses a cell that is no number, which would be left out in silence.
    elif not (up | down).any():
        message = f"The column {quote(name)} holds neither numbers nor words such as up and down."
        raise InputError(message, "Split by a column of fold changes.")
    old = zip(members.names, members.descriptions, strict=True)
    sets = [(f"{name} {way}", text) for name, text in old for way in ("up", "down")]
    return members.regrouped(sets, members.owners * 2 + down).take(up | down)


def _top(table: Profile, members: Members, most: int, options: Options) -> Members:
    """Of equal values, the first in the table wins. A row without a value is not ranked."""
    keys = np.zeros(len(members.owners))
    if by := options.by or options.by_lowest:
        name, is_absolute = column_in(by, table.header)
        beside = Beside(table, members, name)
        keys = beside.numbers()
        if options.split and is_ratio(table, int(beside.columns[0])):
            # A half is as large a change as a doubling.
            keys = np.maximum(keys, 1 / np.maximum(keys, np.finfo(float).tiny))
        keys = np.abs(keys) if is_absolute or options.split else keys
        keys = -keys if options.by else keys
    ranked = np.flatnonzero(~np.isnan(keys))
    order = ranked[np.lexsort((keys[ranked], members.owners[ranked]))]
    owners = members.owners[order]
    return members.take(order[np.arange(len(order)) - np.searchsorted(owners, owners) < most])


def rows_in(members: Members) -> int:
    """Counts the rows that gave these genes. Where each set has its own, those count apart."""
    if any(members.own_columns):
        return len(members.rows)
    return int(np.count_nonzero(np.bincount(members.rows)))


def _require_a_value_in_each_row(table: Profile, condition: Condition, position: int) -> None:
    """Refuses to select by a column whose values may hold for the blank cells below them.

    A column of remarks looks the same, so neither reading can be taken.
    """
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
