"""Makes fixes, and works out the edits of those that are about a field."""

import json
import re

from validator.core.finding import Finding
from validator.core.fix import Edit, Fix
from validator.core.quoting import quote
from validator.manifest.document import Document, Item

_ESCAPE = re.compile(
    r'\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}|\\u[0-9a-fA-F]{4}|\\["\\/]'
)


def set_field(name: str, value: str | bool) -> Fix:
    """Returns the fix that gives a field another value."""
    shown = quote(value, 400) if isinstance(value, str) else json.dumps(value)
    return Fix(action="set", description=f"Set {quote(name)} to {shown}.", field=name, value=value)


def rename_field(name: str, new_name: str) -> Fix:
    """Returns the fix that gives a field another name."""
    description = f"Rename {quote(name)} to {quote(new_name)}."
    return Fix(action="rename", description=description, field=name, value=new_name)


def replace_text(description: str, *edits: Edit) -> Fix:
    """Returns the fix that consists of these edits."""
    return Fix(action="replace", description=description, edits=edits)


def with_edits(finding: Finding, document: Document, item: Item) -> Finding:
    """Returns the finding with the edits that set or rename a field of this entry."""
    fix = finding.fix
    if fix is None or fix.edits or fix.field is None:
        return finding
    spans = item.keys if fix.action == "rename" else item.values
    if fix.field not in spans:
        # A default url is not in the text.
        return finding.with_fix(None)
    start, end = spans[fix.field]
    edit = document.edit(start, end, _spelt_like(fix.value, document.text[start:end]))
    return finding.with_fix(fix.model_copy(update={"edits": (edit,)}))


def _spelt_like(value: str | bool | None, old_json: str) -> str:
    """Writes a value as JSON, and escapes the characters that the old value escaped."""
    if not isinstance(value, str):
        return json.dumps(value)
    escapes = {json.loads(f'"{escape}"'): escape for escape in _ESCAPE.findall(old_json)}
    characters = (escapes.get(char) or json.dumps(char, ensure_ascii=False)[1:-1] for char in value)
    return '"' + "".join(characters) + '"'
