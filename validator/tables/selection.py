"""Selects among the genes that a reading took, by what the table says beside them."""

from dataclasses import dataclass

import numpy as np

from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import count, quote
from validator.core.ragged import Ints
from validator.io.cells import Texts
from validator.tables import outline
from validator.tables.choices import Choices
from validator.tables.conditions import Condition
from validator.tables.headings import Role, role_of
from validator.tables.members import Members
from validator.tables.reading import Reading
from validator.tables.sheet import EMPTY

_SCANPYS_ENDINGS = {"l": Role.FOLD_CHANGE, "p": Role.P_VALUE}


@dataclass(frozen=True)
class Beside:
    """What one column holds beside each gene."""

    texts: Texts
    """The different texts."""
    which: Ints
    """For each gene, its place in `texts`."""
    reading: Reading
    rows: Ints
    columns: Ints

    @classmethod
    def of(cls, reading: Reading, members: Members, name: str) -> "Beside":
        """Finds the column by what a flag calls it. In a wide table, each set may have its own."""
        own = [found.get(name.lstrip("_")) for found in reading.statistics.values()]
        if own and None not in own:
            columns = np.array(own)[np.searchsorted(list(reading.statistics), members.columns)]
        else:
            columns = np.full(len(members.rows), reading.table.position_of(name))
        body = reading.table.body
        codes = body.codes_at(members.rows, columns)
        used, which = np.unique(codes, return_inverse=True)
        return cls(body.texts.take(used), which, reading, members.rows, columns)

    def place(self, text: int) -> str:
        """Names the first cell that holds one of the texts."""
        at = int(np.argmax(self.which == text))
        return self.reading.table.body.place(self.rows[at], int(self.columns[at]))


def columns_with_role(reading: Reading, *roles: Role) -> list[str]:
    """Returns what a flag calls each spare column that has one of these roles, in their order."""
    table = reading.table
    if any(reading.statistics.values()):
        first, *others = reading.statistics.values()
        shared = [name for name in first if all(name in own for own in others)]
        found = {name: _SCANPYS_ENDINGS.get(name) or role_of(name) for name in shared}
    else:
        used = {*reading.gene_columns, *reading.set_columns}
        spare = [c for c in table.columns if c.position not in used and c.filled]
        found = {table.flag_value(c.position): c.role for c in spare if c.role in roles}
    return [name for role in roles for name in found if found[name] is role]


def select(
    reading: Reading, members: Members, choices: Choices, say: Phrasing
) -> tuple[Members, list[str]]:
    """Returns the genes that the flags select, and a sentence on each step."""
    steps = []
    for text in choices.keep:
        condition = Condition.parse(text, reading.table.header, say)
        beside, before = Beside.of(reading, members, condition.column), members
        if len(set(beside.columns[:1000].tolist())) == 1:
            _require_a_value_in_each_row(reading, condition, int(beside.columns[0]))
        members = members.take(condition.holds_in(beside.texts, beside.place)[beside.which])
        kept, of = (rows_in(reading, some) for some in (members, before))
        steps.append(f"Kept {kept:,} of {count(of, 'row')} by {quote(text)}.")
    return members, steps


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
