"""Holds what the user has said about a table, and asks for what is still open."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace

from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.gmt.shape import Layout


@dataclass(frozen=True)
class Choices:
    """The flags that bear on a conversion. A column is a heading, or a number from 1."""

    layout: Layout | None = None
    sheet: str | None = None
    set_column: tuple[str, ...] = ()
    """With several, a set's name is their cells together."""
    gene_column: str | None = None
    description_column: str | None = None
    keep: tuple[str, ...] = ()

    def as_flags(self) -> str:
        """Returns the flags, ready to paste into a shell."""
        words = []
        for name in vars(Choices()):
            given = getattr(self, name)
            for value in given if isinstance(given, tuple) else [given]:
                if value is not None:
                    words.append(Option(name, value).as_flag())
        return " ".join(words)


@dataclass(frozen=True)
class UsedChoices(Choices):
    """The choices of a finished conversion, with the entry's fields that bore on it."""

    encoding: str | None = None
    has_descriptions: bool | None = None

    def as_flags(self) -> str:
        """Returns the flags that repeat the conversion."""
        words = [super().as_flags()]
        if self.encoding:
            words.append(Option("encoding", self.encoding).as_flag())
        if self.layout is Layout.GMT and self.has_descriptions is not None:
            words.append("--has-descriptions" if self.has_descriptions else "--no-descriptions")
        return " ".join(words)


@dataclass(frozen=True)
class Option:
    """One answer to an open question: a value for one field of Choices."""

    field: str
    value: str
    meaning: str = ""

    def as_flag(self) -> str:
        """Returns the flag that gives this answer."""
        return f"--{self.field.replace('_', '-')} {shlex.quote(self.value)}"

    def applied_to(self, choices: Choices) -> Choices:
        """Returns the choices with this answer."""
        if self.field == "layout":
            return replace(choices, layout=Layout(self.value))
        if self.field == "set_column":
            return replace(choices, set_column=(*choices.set_column, self.value))
        if self.field == "sheet":
            return replace(choices, sheet=self.value)
        return replace(choices, gene_column=self.value)


class ChoiceNeeded(InputError):
    """The table can be read in ways that give different sets. A terminal can ask which is meant."""

    def __init__(self, message: str, options: Sequence[Option]) -> None:
        shown = [
            option.as_flag() + (f" ({option.meaning})" if option.meaning else "")
            for option in options
        ]
        super().__init__(message, f"Say what is meant with {listing(shown, 12, 'or')}.")
        self.options = list(options)


def examples(cells: Sequence[str]) -> str:
    """Quotes the first different cells of a column, so that a person can recognise it."""
    distinct = list(dict.fromkeys(cell for cell in cells[:5000] if cell))
    return ", ".join(quote(cell, 30) for cell in distinct[:2]) + (", …" if distinct[2:] else "")
