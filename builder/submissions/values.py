"""Names all that a submission can say, and reads each value as a person types it."""

import re
from typing import Any

from builder.authoring.edit import DESCRIBING
from builder.convert.options import Options
from builder.submissions.phrasing import AS_REPLY
from validator.core.errors import InputError
from validator.core.quoting import closest, quote
from validator.genes import organisms

Values = dict[str, Any]
"""By name: the fields of the entry, the options of its table, and those below."""

FILE, COLLECTION, REASON = "file", "collection", "reason"
AFRESH, SEPARATE = "afresh", "separate"
"""Two switches: to ignore the recorded conversion, and to add a collection that is like another."""
NAMES = (FILE, *DESCRIBING, COLLECTION, REASON, AFRESH, SEPARATE, *Options.model_fields)

_SWITCHES = {AFRESH, SEPARATE} | {
    n for n, field in Options.model_fields.items() if field.title == ""
}
_YES = ("", "yes", "true", "on", "drop", "descriptions")
_NO = ("no", "false", "off", "genes")
_QUOTED = re.compile(
    r"""`+([^`]*)`+|["\u201c\u201e]([^"]*)["\u201d\u201c]|['\u2018]([^']*)['\u2019]"""
)


def name_of(text: str) -> str:
    """Returns the name that a text such as "set-column" or "--set_column" stands for."""
    name = unquoted(text).lower().lstrip("-").replace("-", "_").replace("licence", "license")
    if name not in NAMES:
        near = closest(name, NAMES)
        hint = "The names are those in this comment, such as title and keep."
        hint = f"Did you mean {AS_REPLY.field(near)}?" if near else hint
        raise InputError(f"There is nothing called {quote(text)} to set.", hint)
    return name


def takes_several(name: str) -> bool:
    """Tells whether a name has a list of values."""
    return name in Options.model_fields and Options.model_fields[name].default == ()


def unquoted(text: str) -> str:
    """Takes off the quotes or backticks around a text, and those within them."""
    while found := _QUOTED.fullmatch(text):
        text = found[found.lastindex or 0]
    return text


def value_of(name: str, text: str) -> Any:
    """Returns a value as `add` takes it, or raises an InputError. A list has a line for each."""
    if name == FILE:
        return text
    lines = [unquoted(line.strip()) for line in text.splitlines() if line.strip()]
    value: Any = lines if takes_several(name) else " ".join(lines)
    if name in _SWITCHES:
        if value.lower() not in (*_YES, *_NO):
            raise InputError(
                f"{AS_REPLY.field(name)} cannot be {quote(value)}.", "Write yes or no."
            )
        return value.lower() in _YES
    if not value:
        raise InputError(f"{AS_REPLY.field(name)} needs a value.", "Write it after the name.")
    if name == "species":
        return organisms.taxid_of(value)
    if name in ("layout", "id"):
        value = value.lower()
    if name == "set_prefix":
        # GitHub drops the space at the end, which a prefix that ends in a word needs.
        value = re.sub(r"(?<=[^\W_]|:)$", " ", value) if text.strip() == value else value
    if name in Options.model_fields:
        Options.of({name: value}, AS_REPLY)
    return value if name in Options.model_fields else " ".join(value.split())
