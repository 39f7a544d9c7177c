"""Says where in a text file something is."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Location:
    """A place in a text file, with the text around it."""

    line: int | None = None
    column: int | None = None
    excerpt: str | None = None

    @classmethod
    def within(cls, text: str, line: int, column: int | None = None) -> "Location":
        """Returns the location at `column` of the line `text`.

        A long line is cut down to the part that matters.
        """
        start = column - 30 if column and column > 90 else 0
        excerpt = ("…" if start else "") + text[start : start + 120]
        return cls(line, column, excerpt + ("…" if len(text) > start + 120 else ""))

    @classmethod
    def at_offset(cls, text: str, offset: int) -> "Location":
        """Returns the location of a character in a whole file's text."""
        start = text.rfind("\n", 0, offset) + 1
        end = text.find("\n", offset)
        line = text[start : len(text) if end < 0 else end]
        return cls.within(line, text.count("\n", 0, start) + 1, offset - start + 1)


NOWHERE = Location()
