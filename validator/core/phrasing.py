"""Words hints about an entry's fields, for someone who edits the entry or who gives flags."""

import json
from collections.abc import Callable, Iterable
from copy import copy
from typing import Self

from validator.core import shell
from validator.core.fix import Fix
from validator.core.location import Location
from validator.core.quoting import printable, quote, quote_path, shortened

Value = str | int | bool


class Phrasing:
    """Speaks of fields as they stand in the manifest."""

    holder = "the entry"
    """What the fields are in."""
    json_report = "run validate with --format json"
    """How to get the long lists."""
    converts = False
    """Whether the file is on its way in, so that a conversion can still change it."""
    most_examples = 5
    """How many cases a message names."""
    _place: Callable[[Location], str] | None = None

    def field(self, name: str) -> str:
        """Returns what to call a field."""
        return f'"{name}"'

    def setting(self, name: str, value: Value) -> str:
        """Returns what to type to give a field this value."""
        return f'"{name}": {json.dumps(value)}'

    def settings(self, flags: Iterable[tuple[str, Value]]) -> str:
        """Returns what to type to give several fields their values."""
        return " ".join(self.setting(name, value) for name, value in flags)

    def repeat(self, name: str) -> str:
        """Says how to give a field several values."""
        return f"give {self.field(name)} for each"

    def conversion(self, path_or_url: str, layout: str | None = None) -> str:
        """Returns what to type to convert a table."""
        if self._place and layout:
            # The file is one that we made, and is gone again.
            return self.setting("layout", layout)
        command = f"feedstock add {shell.word(shortened(path_or_url, 400))}"
        return f"{command} --layout {layout}" if layout else command

    def place(self, location: Location) -> str:
        """Returns what to call a place in the GMT file."""
        return self._place(location) if self._place else f"line {location.line}"

    def of_a_table(self, place: Callable[[Location], str]) -> Self:
        """Returns this phrasing for a GMT file that was made of a table, whose cells it names."""
        other = copy(self)
        other._place, other.most_examples = place, 2
        return other

    def value(self, name: str, value: str | bool) -> str:
        """Returns what to type in place of a field's wrong value."""
        return quote_path(value) if isinstance(value, str) else self.setting(name, value)

    def hint(self, fix: Fix, meaning: str | None = None) -> str:
        """Returns the hint that tells how to make a fix by hand. `meaning` explains a new value."""
        if fix.action == "set" and fix.field and fix.value is not None:
            explained = f" ({meaning})" if meaning else ""
            return f"Use {self.value(fix.field, fix.value)}{explained}."
        if fix.action == "rename":
            return f"Write {quote(fix.value)}."
        return fix.description


class FlagPhrasing(Phrasing):
    """Speaks of fields as the flags of `feedstock add`, whose entry is not written yet."""

    holder = "the command"
    json_report = "add --explain"
    converts = True

    def field(self, name: str) -> str:
        """Returns the field's flag."""
        return "--no-descriptions" if name == "has_descriptions" else f"--{name.replace('_', '-')}"

    def setting(self, name: str, value: Value) -> str:
        """Returns the flag with its value."""
        if name == "has_descriptions":
            return "--has-descriptions" if value else "--no-descriptions"
        if isinstance(value, bool):
            return self.field(name if value else f"no_{name}")
        return f"{self.field(name)} {printable(shell.word(shortened(str(value), 400)))}"

    def value(self, name: str, value: str | bool) -> str:
        """Returns the flag with its value. The url has no flag: it is the command's argument."""
        return super().value(name, value) if name == "url" else self.setting(name, value)


AS_FIELDS, AS_FLAGS = Phrasing(), FlagPhrasing()
