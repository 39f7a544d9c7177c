"""Looks up what a table says beside each gene that a reading took."""

from dataclasses import dataclass

import numpy as np

from builder.convert.conditions import no_number, numbers_in, unclear_comma
from validator.core.ragged import Ints
from validator.io.cells import Texts
from validator.tables.headings import Role, is_logarithm, role_of
from validator.tables.members import Members
from validator.tables.reading import Reading
from validator.tables.values import Floats, as_numbers, is_blank, meanings_of_comma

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

    @property
    def is_ratio(self) -> bool:
        """Whether it is a fold change that is no logarithm, so that 1 means no change."""
        table = self.reading.table
        column = table.columns[int(self.columns[0])]
        if column.role is not Role.FOLD_CHANGE or is_logarithm(column.heading):
            return False
        everywhere = table.body.texts.take(np.unique(table.values(column.position)))
        return not (numbers_in(everywhere) < 0).any()

    def numbers(self) -> Floats:
        """Returns the number beside each gene, or NaN for a blank. It refuses any other text."""
        numbers, *others = (as_numbers(self.texts, way) for way in meanings_of_comma(self.texts))
        for at in np.flatnonzero(np.abs(numbers - others[0]) > 0)[:1] if others else ():
            raise unclear_comma(self.texts[at].as_py(), self.place(at))
        for at in np.flatnonzero(np.isnan(numbers)).tolist():
            if not is_blank(cell := self.texts[at].as_py()):
                raise no_number(cell, self.place(at))
        return numbers[self.which]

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
