"""Selects rows by conditions such as avg_log2FC>0. They are parsed, and never evaluated."""

import math
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.gmt.columns import is_blank

_OPERATORS: dict[str, Callable[[Any, Any], bool]] = {
    ">=": operator.ge,
    "<=": operator.le,
    "!=": operator.ne,
    "==": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
}
_CONDITION = re.compile(rf"""\s*("[^"]+"|'[^']+'|.+?)\s*({"|".join(_OPERATORS)})\s*(.*?)\s*""")
_FORM = "Write a column, one of > >= < <= = !=, and a value, in quotes: --keep 'avg_log2FC>0'."


def as_number(cell: str) -> float | None:
    """Reads a number with a decimal point or comma. Returns None for anything else."""
    try:
        number = float(cell.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        return None
    return None if math.isnan(number) or "_" in cell else number


@dataclass(frozen=True)
class Condition:
    """A comparison of one column with one value."""

    column: str
    sign: str
    value: str

    @classmethod
    def parse(cls, text: str) -> "Condition":
        """Reads what --keep was given."""
        found = _CONDITION.fullmatch(text)
        if not found or not found[3] or found[3][0] in "<>=":
            raise InputError(f"--keep {quote(text)} is not a condition.", _FORM)
        condition = cls(_unquoted(found[1]), found[2], _unquoted(found[3]))
        if condition.orders and as_number(condition.value) is None:
            raise InputError(
                f"--keep {quote(text)} compares with {quote(condition.value)}, which is no number.",
                f"{_FORM} For several conditions, give --keep several times.",
            )
        return condition

    @property
    def orders(self) -> bool:
        """Whether it asks for more or less, which only numbers can be."""
        return self.sign[0] in "<>"

    def holds_in(self, cells: Sequence[str], place: Callable[[int], str]) -> list[bool]:
        """Tells for each cell whether its row is kept. `place` names a cell, for an error."""
        compare, wanted = _OPERATORS[self.sign], as_number(self.value)
        if wanted is None:
            return [compare(cell.casefold(), self.value.casefold()) for cell in cells]
        kept = []
        for at, cell in enumerate(cells):
            number = as_number(cell)
            if number is not None:
                kept.append(compare(number, wanted))
            elif (verdict := self._holds_beyond(cell, wanted)) is not None:
                kept.append(verdict)
            elif self.orders and not is_blank(cell):
                raise InputError(
                    f"{place(at)} holds {quote(cell)}, which --keep cannot compare with a number.",
                    "Write a number there, or empty the cell to leave its row out.",
                )
            else:
                kept.append(self.sign == "!=")
        return kept

    def _holds_beyond(self, cell: str, wanted: float) -> bool | None:
        """Judges a cell such as <0.001, if all the numbers that it allows are judged alike."""
        side, bound = cell[:1], as_number(cell[1:])
        if bound is None or not self.orders:
            return None
        is_settled = (side == "<" and bound <= wanted) or (side == ">" and bound >= wanted)
        return side == self.sign[0] if is_settled else None


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text
