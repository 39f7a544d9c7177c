"""Looks up what a table says beside each gene, and tests conditions such as avg_log2FC>0 on that.

A condition is never run as code.
"""

import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from builder.convert.groups import positions_of
from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import quote
from validator.core.ragged import Ints, Mask
from validator.io.cells import Texts, mask, matching
from validator.tables.headings import Role, is_logarithm
from validator.tables.members import Members
from validator.tables.profile import Profile
from validator.tables.sheet import FORMULA_ERROR
from validator.tables.values import Floats, as_number, as_numbers, is_blank, meanings_of_comma

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    ">=": operator.ge,
    "<=": operator.le,
    "!=": operator.ne,
    "==": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
}
_SIGN_AND_VALUE = rf"\s*({'|'.join(_OPERATORS)})\s*(.*?)\s*"


@dataclass(frozen=True)
class Condition:
    """A comparison of one column with one value."""

    column: str
    sign: str
    value: str
    is_absolute: bool = False
    """Whether the column is given as abs(COLUMN)."""

    @classmethod
    def parse(cls, text: str, headings: Sequence[str], say: Phrasing) -> "Condition":
        """Reads what --keep was given. One of the `headings` may itself hold a sign."""
        with_signs = [re.escape(one) for one in headings if re.search("[<>=]", one)]
        column = "|".join([*sorted(with_signs, key=len, reverse=True), "\"[^\"]+\"|'[^']+'|.+?"])
        found = re.fullmatch(rf"\s*({column}){_SIGN_AND_VALUE}", text)
        example = say.setting("keep", "avg_log2FC>0")
        form = f"Write a column, one of > >= < <= = !=, and a value, as in {example}."
        if not found or not found[3] or found[3][0] in "<>=":
            raise InputError(f"{quote(text)} is not a condition.", form)
        name, is_absolute = column_in(found[1], headings)
        condition = cls(name, found[2], _unquoted(found[3]), is_absolute)
        if condition.orders and as_number(condition.value) is None:
            message = f"{quote(text)} compares with {quote(condition.value)}, which is no number."
            raise InputError(message, f"{form} For several conditions, {say.repeat('keep')}.")
        return condition

    @property
    def orders(self) -> bool:
        """Whether it asks what only numbers can answer."""
        return self.sign[0] in "<>" or self.is_absolute

    def holds_for(self, beside: "Beside") -> Mask:
        """Tells which genes are kept. Names compare as text: the cluster 1.1 is not 1.10."""
        if self.orders:
            return self.compare(beside.numbers(self))
        same = mask(pc.equal(pc.utf8_lower(beside.texts), self.value.lower()))
        if (wanted := as_number(self.value)) is not None:
            # 1 is also 1.0, and failing that 1,00.
            is_as_large = as_numbers(beside.texts) == wanted
            same |= is_as_large & (matching(beside.texts, r"^-?\d+(\.0)?$") | ~same.any())
        return same[beside.which] ^ (self.sign == "!=")

    def compare(self, numbers: Floats) -> Mask:
        """Tells which numbers meet it. NaN never does."""
        numbers = np.abs(numbers) if self.is_absolute else numbers
        holds: Mask = _OPERATORS[self.sign](numbers, as_number(self.value))
        return holds & ~np.isnan(numbers)

    def stand_in(self, cell: str) -> float | None:
        """Returns a number for a cell such as <0.001, if all that it allows is judged alike."""
        bound, wanted = as_number(cell[1:]), as_number(self.value)
        if bound is None or wanted is None or self.is_absolute:
            return None
        is_beyond = {"<": bound <= wanted, ">": bound >= wanted}.get(cell[0])
        return (-np.inf if cell[0] == "<" else np.inf) if is_beyond else None


class Beside:
    """What one column, or each gene's own column of a group, holds beside each gene."""

    def __init__(self, table: Profile, members: Members, name: str) -> None:
        positions = np.array(positions_of(table, members, name))
        is_shared = members.groups is None or len(positions) == 1
        self.table, self.rows = table, members.rows
        self.columns: Ints = positions[np.zeros_like(self.rows) if is_shared else members.groups]
        coded = pa.array(table.body.codes_at(self.rows, self.columns)).dictionary_encode()
        self.texts: Texts = table.body.texts.take(coded.dictionary)
        self.which: Ints = np.asarray(coded.indices)
        """For each gene, its place in `texts`, which are all different."""

    def numbers(self, test: Condition | None = None) -> Floats:
        """Returns each gene's number, or NaN for a blank. It refuses what leaves a `test` open."""
        numbers, *others = (as_numbers(self.texts, way) for way in meanings_of_comma(self.texts))
        for other in others:
            gaps = test.compare(numbers) ^ test.compare(other) if test else abs(numbers - other)
            for at in np.flatnonzero(gaps > 0).tolist():
                raise InputError(
                    f"The comma of {quote(self.texts[at].as_py())} in {self._place(at)} may set "
                    "off thousands or decimals.",
                    "Save that column without a separator for thousands, and with a decimal point.",
                )
        numbers = numbers.copy()
        for at in np.flatnonzero(np.isnan(numbers)).tolist():
            if not (is_blank(cell := self.texts[at].as_py()) or FORMULA_ERROR.fullmatch(cell)):
                if (number := test.stand_in(cell) if test else None) is None:
                    raise InputError(
                        f"The cell in {self._place(at)} holds {quote(cell)}, which cannot be "
                        "compared with a number.",
                        "Write a number there, or empty the cell to leave its row out.",
                    )
                numbers[at] = number
        return numbers[self.which]

    def _place(self, text: int) -> str:
        at = int(np.argmax(self.which == text))
        return self.table.body.place(self.rows[at], int(self.columns[at]))


def is_ratio(table: Profile, position: int) -> bool:
    """Tells whether a column is a fold change that is no logarithm, so that 1 means no change."""
    column = table.columns[position]
    if column.role is not Role.FOLD_CHANGE or is_logarithm(column.heading):
        return False
    return not (numbers_in(table.body.texts.take(np.unique(table.values(position)))) < 0).any()


def column_in(text: str, headings: Sequence[str]) -> tuple[str, bool]:
    """Returns the column that a text names, and whether it does so as abs(COLUMN)."""
    inner = None if text in headings else re.fullmatch(r"(?i)abs\s*\(\s*(.+?)\s*\)", text)
    return _unquoted(inner[1] if inner else text), bool(inner)


def numbers_in(texts: Texts) -> Floats:
    """Reads a column for advice, where a cell that is no number does not matter."""
    return as_numbers(texts, meanings_of_comma(texts)[-1])


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text
