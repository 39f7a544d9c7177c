"""Defines the finding: the record of one broken rule."""

from typing import Literal, Protocol

from pydantic import Field

from validator.core.fix import Fix
from validator.core.location import NOWHERE, Location
from validator.core.model import Model

Severity = Literal["error", "warning", "note"]


class Named(Protocol):
    """All that a finding knows of a rule."""

    @property
    def name(self) -> str:
        """What reports call it."""


class Finding(Model):
    """One thing to fix or to know."""

    rule: str = Field(description="The rule's name, as listed in docs/rules.md.")
    severity: Severity = Field(
        description="Errors fail the check; warnings do so only with --strict."
    )
    message: str = Field(description="What is wrong.")
    hint: str = Field(description="What to do about it.")
    file: str | None = Field(None, description="The path or URL of the file that holds the fault.")
    line: int | None = Field(None, description="The line in that file, from 1.")
    column: int | None = Field(None, description="The character in that line, from 1.")
    entry: int | None = Field(
        None,
        description="The entry concerned, from 0. Entry files follow the manifest's own entries.",
    )
    entry_file: str | None = Field(
        None, description="The entry file concerned; null for an entry of the manifest itself."
    )
    entry_line: int | None = Field(
        None,
        description="The line that holds that entry's url, in entry_file or else in the manifest. "
        "For an entry without a url, its first line.",
    )
    excerpt: str | None = Field(
        None, description="The offending line, shortened with … where it is long."
    )
    field: str | None = Field(
        None, description="The entry's field that is at fault, where one is known to be."
    )
    fix: Fix | None = Field(None, description="What mends it, where exactly one change is right.")

    @property
    def location(self) -> Location:
        """The line, column and excerpt together."""
        return Location(self.line, self.column, self.excerpt)

    def breaks(self, *rules: Named) -> bool:
        """Tells whether it is a finding of any of these rules."""
        return any(self.rule == rule.name for rule in rules)

    def at(self, location: Location) -> "Finding":
        """Returns the finding with another line, column and excerpt."""
        excerpt = location.excerpt and storable(location.excerpt)
        return self.model_copy(
            update={"line": location.line, "column": location.column, "excerpt": excerpt}
        )

    def in_file(self, file: str | None, stand_in: Location = NOWHERE) -> "Finding":
        """Returns the finding as one about `file`.

        It gets the location `stand_in` if it has none of its own. With no file, there is nothing
        to edit, so it loses its fix.
        """
        located = self.at(stand_in) if self.location == NOWHERE else self
        if file is None:
            return located.model_copy(update={"file": None, "fix": None})
        return located.model_copy(update={"file": storable(file)})

    def with_fix(self, fix: Fix | None) -> "Finding":
        """Returns the finding with another fix, or with none."""
        return self.model_copy(update={"fix": fix})

    def reworded(self, message: str | None = None, hint: str | None = None) -> "Finding":
        """Returns the finding with another message or hint."""
        texts = {"message": storable(message or self.message), "hint": storable(hint or self.hint)}
        return self.model_copy(update=texts)


def storable(text: str) -> str:
    """Replaces lone surrogates, which JSON output refuses.

    File names that are not UTF-8 reach Python with them.
    """
    return text.encode(errors="replace").decode()
