"""Holds a parsed manifest, with the place in the text of each entry, field and value."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from validator.core.finding import Finding
from validator.core.fix import Edit
from validator.core.location import Location


class Span(NamedTuple):
    """A part of the text, by the offsets of its first character and of the one after its last."""

    start: int
    end: int


@dataclass
class Item:
    """One entry as it is written. Positions are offsets into the text."""

    value: Any
    start: int
    end: int
    keys: dict[str, Span] = field(default_factory=dict)
    values: dict[str, Span] = field(default_factory=dict)

    def start_of(self, name: str) -> int:
        """Returns where a field's value starts, or the entry if that field is not written."""
        return self.values[name].start if name in self.values else self.start


@dataclass
class Document:
    """A manifest's or entry file's text with LF line ends, and what the parser made of it."""

    text: str
    items: list[Item] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    complete: bool = False
    """Whether `items` is the whole file."""

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text)), len(self.text) + 1]

    def _line_and_column(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def location(self, offset: int) -> Location:
        """Returns the line, column and excerpt at an offset."""
        line, column = self._line_and_column(offset)
        start, end = self._line_starts[line - 1], self._line_starts[line] - 1
        return Location.between(self.text, start, end, line, column)

    def edit(self, start: int, end: int, text: str) -> Edit:
        """Returns the edit that puts `text` in place of what lies between two offsets."""
        start_line, start_column = self._line_and_column(start)
        end_line, end_column = self._line_and_column(end)
        return Edit(
            start_line=start_line,
            start_column=start_column,
            end_line=end_line,
            end_column=end_column,
            text=text,
        )
