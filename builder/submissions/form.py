"""Reads either form out of an issue's body, which its author can edit into anything."""

import re

from builder.submissions.values import COLLECTION, FILE, NAMES, REASON, Values, value_of
from validator.core.errors import InputError
from validator.core.quoting import closest, quote

NEW_FORM = {
    "Gene sets": FILE,
    "Collection title": "title",
    "Description": "description",
    "Maintainer": "maintainer",
    "Source": "source",
    "Licence": "license",
    "Species": "species",
}
CHANGE_FORM = {
    "Collection to change": COLLECTION,
    "New gene sets": FILE,
    "New title": "title",
    "New description": "description",
    "New maintainer": "maintainer",
    "New source": "source",
    "New licence": "license",
    "Reason to withdraw it": REASON,
    "Species": "species",
}
# Issues from earlier forms stay open. Their other labels are the names themselves, as "Set column".
_EARLIER = {
    "Gene set file": FILE,
    "Identifier type": "id",
    "Rows to keep": "keep",
    "Split up and down by": "split",
    "Top rows of each set": "top",
    "Largest by": "by",
    "Lowest by": "by_lowest",
    "Before each name": "set_prefix",
    "Unknown identifiers": "drop_unknown",
    "Column 2 holds": "has_descriptions",
    "Text encoding": "encoding",
}
_LABELS = (
    {name.replace("_", " ").capitalize(): name for name in NAMES}
    | _EARLIER
    | CHANGE_FORM
    | NEW_FORM
)
_DROPDOWNS = ("id", "layout", "has_descriptions", "drop_unknown")
_EMPTY = "_No response_"
_MOST_CHARACTERS = 2000
_HEADING = re.compile(r"^### +(.*)$", re.MULTILINE)


def read_form(body: str) -> Values:
    """Returns the values below the headings, or raises an InputError that says what to edit."""
    _, *parts = _HEADING.split(body.replace("\r\n", "\n"))
    texts: dict[str, str] = {}
    for heading, text in zip(map(str.strip, parts[::2]), parts[1::2], strict=True):
        name = _name_of(heading)
        if name in texts:
            raise InputError(
                f"The heading {quote(heading)} stands twice, so it is not clear which is meant.",
                "Edit the issue, and delete one of them.",
            )
        # People write their value below the placeholder as often as in its place.
        texts[name] = text.replace(_EMPTY, "").strip("\n ")
        if name != FILE and len(texts[name]) > _MOST_CHARACTERS:
            message = f"There are over {_MOST_CHARACTERS:,} characters under {quote(heading)}."
            raise InputError(message, "Edit the issue, and shorten it.")
    return {
        name: value_of(name, text)
        for name, text in texts.items()
        if text.strip() and not (name in _DROPDOWNS and text == "None")
    }


def _name_of(heading: str) -> str:
    for label, name in _LABELS.items():
        if heading.lower().replace("-", " ") == label.lower():
            return name
    hint = "Edit the issue, and take the ### from the start of that line."
    if meant := closest(heading, _LABELS):
        hint = f"Edit the issue, and write {quote(meant)}."
    raise InputError(f"The form has no field {quote(heading)}.", hint)
