"""Parses and tests conditions such as avg_log2FC>0. They are never run as code."""

import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow.compute as pc

from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import quote
from validator.core.ragged import Mask
from validator.io.cells import Texts, mask, matching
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

Place = Callable[[int], str]
"""Names the cell that holds one of the texts, for an error."""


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
        form = (
            "Write a column, one of > >= < <= = !=, and a value, as in "
            f"{say.setting('keep', 'avg_log2FC>0')}."
        )
        if not found or not found[3] or found[3][0] in "<>=":
            raise InputError(f"{quote(text)} is not a condition.", form)
        name, is_absolute = column_in(found[1], headings)
        condition = cls(name, found[2], _unquoted(found[3]), is_absolute)
        if condition.orders and as_number(condition.value) is None:
            raise InputError(
                f"{quote(text)} compares with {quote(condition.value)}, which is no number.",
                f"{form} For several conditions, {say.repeat('keep')}.",
            )
        return condition

    @property
    def orders(self) -> bool:
        """Whether it asks what only numbers can answer."""
        return self.sign[0] in "<>" or self.is_absolute

    def holds_in(self, texts: Texts, place: Place) -> Mask:
        """Tells for each of a column's different texts whether its rows are kept."""
        if not self.orders:
            return self._equals(texts) ^ (self.sign == "!=")
        wanted = as_number(self.value)
        assert wanted is not None
        ways = [as_numbers(texts, comma) for comma in meanings_of_comma(texts)]
        ways = list(map(np.abs, ways)) if self.is_absolute else ways
        holds, *others = (_OPERATORS[self.sign](numbers, wanted) for numbers in ways)
        for at in np.flatnonzero(holds != others[0])[:1] if others else ():
            raise unclear_comma(texts[at].as_py(), place(at))
        for at in np.flatnonzero(np.isnan(ways[0])).tolist():
            holds[at] = self._holds_beyond(texts[at].as_py(), wanted, at, place)
        return holds

    def _equals(self, texts: Texts) -> Mask:
        """Names compare as text: the cluster 1.1 is not 1.10. Else 1 is also 1.0 and 1,00."""
        same = mask(pc.equal(pc.utf8_lower(texts), self.value.lower()))
        wanted = as_number(self.value)
        if wanted is None:
            return same
        is_as_large = as_numbers(texts) == wanted
        return (
            same | (is_as_large & matching(texts, r"^-?\d+(\.0)?$")) if same.any() else is_as_large
        )

    def _holds_beyond(self, cell: str, wanted: float, at: int, place: Place) -> bool:
        """Judges a blank, or a cell such as <0.001 if all that it allows is judged alike."""
        if is_blank(cell):
            return False
        side, bound = cell[:1], as_number(cell[1:])
        if (
            bound is None
            or self.is_absolute
            or not ((side == "<" and bound <= wanted) or (side == ">" and bound >= wanted))
        ):
            raise no_number(cell, place(at))
        return side == self.sign[0]


def column_in(text: str, headings: Sequence[str]) -> tuple[str, bool]:
    """Returns the column that a text names, and whether it does so as abs(COLUMN)."""
    inner = None if text in headings else re.fullmatch(r"(?i)abs\s*\(\s*(.+?)\s*\)", text)
    return _unquoted(inner[1] if inner else text), bool(inner)


def numbers_in(texts: Texts) -> Floats:
    """Reads a column for advice, where a cell that is no number does not matter."""
    return as_numbers(texts, meanings_of_comma(texts)[-1])


def unclear_comma(cell: str, place: str) -> InputError:
    """Returns the error for a number such as 1,234."""
    return InputError(
        f"The comma of {quote(cell)} in {place} may set off thousands or decimals.",
        "Save that column without a separator for thousands, and with a point for decimals.",
    )


def no_number(cell: str, place: str) -> InputError:
    """Returns the error for a cell that cannot be compared."""
    return InputError(
        f"The cell in {place} holds {quote(cell)}, which cannot be compared with a number.",
        "Write a number there, or empty the cell to leave its row out.",
    )


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text
