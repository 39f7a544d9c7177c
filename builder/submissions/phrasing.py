"""Speaks of fields and options to someone who answers the bot."""

from collections.abc import Iterable

from validator.core.phrasing import Phrasing, Value
from validator.core.quoting import listing, quote


class ReplyPhrasing(Phrasing):
    """Words a setting as the command that makes it."""

    holder = "a reply"
    json_report = "see the full report"
    converts = True

    def field(self, name: str) -> str:
        """Returns the name that /set takes."""
        return quote("file" if name == "url" else name.replace("_", "-"))

    def setting(self, name: str, value: Value) -> str:
        """Returns the command, in quotes."""
        text = {True: "", False: " no"}[value] if isinstance(value, bool) else f" {value}"
        text = f" '{value}'" if text != text.rstrip() else text
        return quote(f"/set {self.field(name)[1:-1]}{text}", 400)

    def settings(self, flags: Iterable[tuple[str, Value]]) -> str:
        """Returns several commands."""
        return listing((self.setting(name, value) for name, value in flags), 20)

    def repeat(self, name: str) -> str:
        """Says that each value has a line."""
        return f"write a line {self.setting(name, 'NAME')} for each, in one reply"

    def conversion(self, path_or_url: str, layout: str | None = None) -> str:
        """Returns what to write to have a table converted."""
        return self.setting("layout", layout) if layout else "the table itself, in no archive"

    def value(self, name: str, value: str | bool) -> str:
        """Returns what to write in place of a wrong value."""
        return self.setting(name, value)


AS_REPLY = ReplyPhrasing()
