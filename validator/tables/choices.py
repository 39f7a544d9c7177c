"""Holds what the user has said about a table, and what is still to be asked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from validator.core.errors import InputError
from validator.core.phrasing import Phrasing

Flag = tuple[str, str | int | bool]
"""A field of Choices, and a value for it."""


@dataclass(frozen=True)
class Choices:
    """The flags that bear on a conversion. A column is a heading, or a number from 1."""

    layout: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    """0 says that there is no header."""
    set_column: tuple[str, ...] = ()
    """With several, a set's name is their cells together."""
    gene_column: str | None = None
    description_column: str | None = None
    keep: tuple[str, ...] = ()
    split: str | None = None
    top: int | None = None
    by: str | None = None
    by_lowest: str | None = None
    set_name: str | None = None
    set_prefix: str | None = None
    drop_unknown: bool = False
    encoding: str | None = None
    has_descriptions: bool | None = None

    @property
    def named_columns(self) -> list[str]:
        """The columns that are given a role."""
        return list(filter(None, [*self.set_column, self.gene_column, self.description_column]))

    @property
    def selects(self) -> bool:
        """Whether it takes only some of the rows, or divides them."""
        return bool(self.keep or self.split or self.top)

    def flags(self) -> Iterator[Flag]:
        """Yields each value that is given."""
        for field in fields(self):
            given = getattr(self, field.name)
            if given != field.default:
                for value in given if isinstance(given, tuple) else [given]:
                    yield field.name, value

    def plus(self, flags: Sequence[Flag]) -> "Choices":
        """Returns the choices with more flags, as if those were typed after them."""
        changes: dict[str, Any] = {}
        for name, value in flags:
            given = changes.get(name, getattr(self, name))
            changes[name] = (*given, value) if isinstance(given, tuple) else value
        return replace(self, **changes)


@dataclass(frozen=True)
class Option:
    """One answer to an open question."""

    flags: tuple[Flag, ...]
    meaning: str = ""
    """What comes of it, such as its first sets."""

    def worded(self, say: Phrasing) -> str:
        """Returns what to type for this answer, and what it means."""
        return say.settings(self.flags) + (f"  ({self.meaning})" if self.meaning else "")


@dataclass(frozen=True)
class Question:
    """Something that the table leaves open, and that changes the sets."""

    message: str
    options: tuple[Option, ...] = ()
    hint: str = ""
    """What else can be done."""


class ChoiceNeeded(InputError):
    """Stops a conversion with all that is open. A terminal can ask for the answers."""

    def __init__(self, questions: Sequence[Question], say: Phrasing) -> None:
        first, *others = self.questions = list(questions)
        lines = list(_answers(first, say))
        for question in others:
            lines += [f"Also: {question.message}", *_answers(question, say)]
        super().__init__(first.message, lines[0])
        self.details = lines[1:]


def _answers(question: Question, say: Phrasing) -> Iterator[str]:
    if question.options:
        yield (
            "Say what is meant, with one of these:"
            if question.options[1:]
            else "If that is meant, add:"
        )
        yield from (f"  {option.worded(say)}" for option in question.options)
    if question.hint or not question.options:
        yield question.hint
