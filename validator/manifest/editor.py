"""Appends, replaces and removes entries. Its callers need not know where an entry is stored."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from validator.core.fix import Edit
from validator.core.settings import Limits
from validator.manifest.append import appended
from validator.manifest.document import Document, Item, Span
from validator.manifest.edits import edited, replace_file
from validator.manifest.manifest import Manifest


@dataclass(frozen=True)
class Editor:
    """Edits manifests that have no syntax errors, and keeps every byte that it need not change.

    Each edit returns a new manifest, which can be checked. Only `save` writes.
    """

    limits: Limits

    def append(self, manifest: Manifest, fields: Mapping[str, Any]) -> Manifest:
        """Returns the manifest with one more entry, at its end."""
        return self._parsed(manifest, appended(manifest.data, dict(fields)))

    def replace(self, manifest: Manifest, entry: int, fields: Mapping[str, Any]) -> Manifest:
        """Returns the manifest with exactly these fields in an entry that has some already."""
        before = manifest.document.items[entry].value
        for name, value in fields.items():
            if name not in before or before[name] != value:
                edit = _setting(manifest.document, manifest.document.items[entry], name, value)
                manifest = self._edited(manifest, edit)
        for name in before.keys() - fields.keys():
            item = manifest.document.items[entry]
            spans = [Span(key.start, item.values[other].end) for other, key in item.keys.items()]
            edit = _cutting(manifest.document, spans, list(item.keys).index(name))
            manifest = self._edited(manifest, edit)
        return manifest

    def remove(self, manifest: Manifest, entry: int) -> Manifest:
        """Returns the manifest without an entry."""
        document = manifest.document
        if len(manifest) == 1:
            inside = document.text.index("[") + 1, document.text.rindex("]")
            return self._edited(manifest, document.edit(*inside, ""))
        spans = [Span(item.start, item.end) for item in document.items]
        return self._edited(manifest, _cutting(document, spans, entry))

    def save(self, old: Manifest, new: Manifest) -> list[str]:
        """Writes what differs, and returns those files. It refuses if `old` was edited since."""
        changed = [path for path, data in new.files.items() if data != old.files[path]]
        for path in changed:
            replace_file(Path(path), old.files[path], new.files[path])
        return changed

    def _edited(self, manifest: Manifest, edit: Edit) -> Manifest:
        return self._parsed(manifest, edited(manifest.data, [edit]))

    def _parsed(self, manifest: Manifest, data: bytes) -> Manifest:
        return Manifest.from_bytes(manifest.path, data, manifest.folder, self.limits)


def _setting(document: Document, item: Item, name: str, value: Any) -> Edit:
    """Returns the edit that gives a field a value. A new field is laid out like the last one."""
    written = json.dumps(value, ensure_ascii=False).encode(errors="backslashreplace").decode()
    if name in item.values:
        return document.edit(*item.values[name], written)
    last = list(item.keys)[-1]
    last_key, last_value = item.keys[last], item.values[last]
    before_key = document.text[item.start : last_key.start]
    margin = before_key[len(before_key.rstrip()) :]
    colon = document.text[last_key.end : last_value.start]
    return document.edit(last_value.end, last_value.end, f',{margin}"{name}"{colon}{written}')


def _cutting(document: Document, parts: list[Span], at: int) -> Edit:
    """Returns the edit that takes out one of several parts, and one comma with it."""
    if at == 0:
        return document.edit(parts[0].start, parts[1].start, "")
    return document.edit(parts[at - 1].end, parts[at].end, "")
