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
        """Returns the location at `column` of the line `text`."""
        return cls.between(text, 0, len(text), line, column)

    @classmethod
    def between(cls, text: str, start: int, end: int, line: int, column: int | None) -> "Location":
        """Returns the location at `column` of the line `text[start:end]`.

        Of a long line, only the part that matters is copied.
        """
        skipped = column - 30 if column and column > 90 else 0
        first = start + skipped
        last = min(first + 120, end)
        excerpt = ("…" if skipped else "") + text[first:last] + ("…" if last < end else "")
        return cls(line, column, excerpt)

    @classmethod
    def at_offset(cls, text: str, offset: int) -> "Location":
        """Returns the location of a character in a whole file's text."""
        start = text.rfind("\n", 0, offset) + 1
        end = text.find("\n", offset)
        line = text[start : len(text) if end < 0 else end]
        return cls.within(line, text.count("\n", 0, start) + 1, offset - start + 1)


NOWHERE = Location()
