"""Speaks of a conversion's options as Python's keyword arguments."""

from collections.abc import Iterable

from builder.convert.options import arguments_of
from validator.core.phrasing import FlagPhrasing, Value
from validator.core.quoting import printable


class KeywordPhrasing(FlagPhrasing):
    """Speaks of fields and options as keyword arguments."""

    holder = "the call"
    json_report = "see the entry"

    def field(self, name: str) -> str:
        """Returns the keyword."""
        return f"{name}="

    def setting(self, name: str, value: Value) -> str:
        """Returns the keyword with its value."""
        return self.settings([(name, value)])

    def settings(self, flags: Iterable[tuple[str, Value]]) -> str:
        """Returns the arguments of a call."""
        return printable(", ".join(f"{k}={v!r}" for k, v in arguments_of(flags).items()))

    def repeat(self, name: str) -> str:
        """Says that several values are a list."""
        return f"give {name}= a list"


AS_KEYWORDS = KeywordPhrasing()
