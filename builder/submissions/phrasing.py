"""Speaks of fields and options to someone who has only the form."""

from collections.abc import Iterable

from builder.submissions.form import LABELS, label
from validator.core.phrasing import Phrasing, Value
from validator.core.quoting import listing, quote


class FormPhrasing(Phrasing):
    """Speaks of fields by their headings in the form."""

    holder = "the form"
    json_report = "ask a maintainer"
    converts = True

    def field(self, name: str) -> str:
        """Returns the field's heading."""
        return label(name) if name in LABELS else super().field(name)

    def setting(self, name: str, value: Value) -> str:
        """Returns what to write, and under which heading."""
        if name == "has_descriptions":
            value = "descriptions" if value else "genes"
        elif name == "drop_unknown":
            value = "drop"
        return f"{quote(value, 400)} under {self.field(name)}"

    def settings(self, flags: Iterable[tuple[str, Value]]) -> str:
        """Returns what to write under several headings."""
        return listing((self.setting(name, value) for name, value in flags), 20)

    def repeat(self, name: str) -> str:
        """Says that each value has a line."""
        return f"write each on a line under {self.field(name)}"

    def conversion(self, path_or_url: str, layout: str | None = None) -> str:
        """Returns what to write to have a table converted."""
        return self.setting("layout", layout) if layout else "the table itself, in no archive"

    def value(self, name: str, value: str | bool) -> str:
        """Returns what to write in place of a wrong value, and under which heading."""
        return self.setting(name, value)


AS_FORM = FormPhrasing()
