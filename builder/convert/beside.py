"""Looks up what a table says beside each gene that a reading took."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from builder.convert.conditions import no_number, numbers_in, unclear_comma
from builder.convert.groups import positions_of
from validator.core.ragged import Ints
from validator.io.cells import Texts
from validator.tables.headings import Role, is_logarithm
from validator.tables.members import Members
from validator.tables.profile import Profile
from validator.tables.values import Floats, as_numbers, is_blank, meanings_of_comma


@dataclass(frozen=True)
class Beside:
    """What one column, or each gene's own column of a group, holds beside each gene."""

    texts: Texts
    """The different texts."""
    which: Ints
    """For each gene, its place in `texts`."""
    table: Profile
    rows: Ints
    columns: Ints

    @classmethod
    def of(cls, table: Profile, members: Members, name: str) -> "Beside":
        """Finds the column by what an option calls it."""
        positions = np.array(positions_of(table, members, name))
        is_shared = members.groups is None or len(positions) == 1
        columns = positions[np.zeros_like(members.rows) if is_shared else members.groups]
        coded = pa.array(table.body.codes_at(members.rows, columns)).dictionary_encode()
        texts = table.body.texts.take(coded.dictionary)
        return cls(texts, np.asarray(coded.indices), table, members.rows, columns)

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
        return self.table.body.place(self.rows[at], int(self.columns[at]))


def is_ratio(table: Profile, position: int) -> bool:
    """Tells whether a column is a fold change that is no logarithm, so that 1 means no change."""
    column = table.columns[position]
    if column.role is not Role.FOLD_CHANGE or is_logarithm(column.heading):
        return False
    return not (numbers_in(table.body.texts.take(np.unique(table.values(position)))) < 0).any()
