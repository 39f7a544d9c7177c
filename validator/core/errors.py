"""The two kinds of expected failure. Both say what happened and what to do next."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Location:
    """A place in a text file, with the text around it."""

    line: int | None = None
    column: int | None = None
    excerpt: str | None = None

    @classmethod
    def within(cls, text: str, line: int, column: int | None = None) -> "Location":
        """The spot at `column` of the line `text`. A long line is cut down to the part that matters."""
        start = column - 30 if column and column > 90 else 0
        excerpt = ("…" if start else "") + text[start : start + 120]
        return cls(line, column, excerpt + ("…" if len(text) > start + 120 else ""))

    @classmethod
    def at_offset(cls, text: str, offset: int) -> "Location":
        start = text.rfind("\n", 0, offset) + 1
        end = text.find("\n", offset)
        line = text[start : len(text) if end < 0 else end]
        return cls.within(line, text.count("\n", 0, start) + 1, offset - start + 1)


NOWHERE = Location()


class Failure(Exception):
    status: int

    def __init__(self, message: str, hint: str) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint


class InputError(Failure):
    """The input is wrong."""

    status = 1


class ServiceError(Failure):
    """We, this machine or a service failed; the input may well be right."""

    status = 3


class Problem(InputError):
    """A broken rule. Readers raise it when they cannot go on, and rules yield it."""

    def __init__(
        self, rule: str, message: str, hint: str, location: Location = NOWHERE, *, field: str | None = None
    ) -> None:
        super().__init__(message, hint)
        self.rule = rule
        self.location = location
        self.field = field
        """The entry's field to point at, for a problem that has no spot of its own."""


def over_limit(what: str, setting: str, limit: float, location: Location = NOWHERE) -> Problem:
    return Problem(
        "limit-exceeded",
        f"{what}: the limit {setting} is {limit:,}.",
        f"Check that this is the right file. If it is, a maintainer can raise {setting} under [limits] "
        "in feedstock.toml.",
        location,
    )
