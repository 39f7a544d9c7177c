"""Defines the fix: the one right change for a finding, as data."""

from typing import Literal

from pydantic import Field

from validator.core.model import Model


class Edit(Model):
    """A span of a file's text, and what takes its place."""

    start_line: int = Field(description="The line where the span starts, from 1.")
    start_column: int = Field(description="Its first character in that line, from 1.")
    end_line: int = Field(description="The line where the span ends.")
    end_column: int = Field(description="The first character after it. An empty span inserts.")
    text: str = Field(description="The new text. A newline stands for the file's own line end.")

    @property
    def start(self) -> tuple[int, int]:
        """The line and column where the span starts."""
        return self.start_line, self.start_column

    @property
    def end(self) -> tuple[int, int]:
        """The line and column after the span."""
        return self.end_line, self.end_column

    def overlaps(self, other: "Edit") -> bool:
        """Tells whether the two edits change some of the same text."""
        return self.start < other.end and other.start < self.end


class Fix(Model):
    """The change that mends a finding, where exactly one is right."""

    action: Literal["set", "rename", "remove", "replace"] = Field(
        description="Set, rename or remove a field of the entry, or replace text."
    )
    description: str = Field(description="The change, in a sentence.")
    field: str | None = Field(None, description="The field as it is spelt now; null for replace.")
    value: str | bool | None = Field(
        None, description="The new value for set, and the new name for rename; otherwise null."
    )
    edits: tuple[Edit, ...] = Field(
        (),
        description="The change to the finding's file. The edits are in order, do not overlap, "
        "and all count lines and columns in the unchanged file.",
    )
