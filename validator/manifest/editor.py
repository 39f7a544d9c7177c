"""Appends, replaces and removes entries. Its callers need not know where an entry is stored."""

import json
import posixpath
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from validator.core.fix import Edit
from validator.core.settings import Limits
from validator.manifest.append import appended, new_entry_file
from validator.manifest.document import Document, Item, Span
from validator.manifest.edits import edited
from validator.manifest.entry_files import EntryFile, byte_order, require_room
from validator.manifest.manifest import Manifest


@dataclass(frozen=True)
class Editor:
    """Edits manifests that have no syntax errors, and keeps every byte that it need not change.

    Each edit returns a new manifest, which can be checked. None is written.
    """

    limits: Limits

    def append(
        self, manifest: Manifest, fields: Mapping[str, Any], in_manifest: bool = False
    ) -> Manifest:
        """Returns the manifest with one more entry: in a new entry file, or else at its end."""
        if manifest.entry_folder is None or in_manifest:
            return self._with_data(manifest, appended(manifest.data, dict(fields)))
        entries, url = manifest.entry_folder, fields.get("url", "")
        if posixpath.dirname(url) == entries.name:
            # The GMT file may have been put there since the folder was read.
            entries = replace(entries, other_files=entries.other_files | {url})
        name, data = new_entry_file(entries, fields)
        return self._with_file(replace(manifest, entry_folder=entries), name, data)

    def replace(self, manifest: Manifest, entry: int, fields: Mapping[str, Any]) -> Manifest:
        """Returns the manifest with exactly these fields in an entry that has some already."""
        before = manifest.fields(entry)
        for name, value in fields.items():
            if name not in before or before[name] != value:
                document, item, _ = manifest.entries[entry]
                manifest = self._edited(manifest, entry, _setting(document, item, name, value))
        for name in manifest.entries[entry].item.keys.keys() - fields.keys():
            document, item, _ = manifest.entries[entry]
            spans = [Span(key.start, item.values[other].end) for other, key in item.keys.items()]
            edit = _cutting(document, spans, list(item.keys).index(name))
            manifest = self._edited(manifest, entry, edit)
        return manifest

    def remove(self, manifest: Manifest, entry: int) -> Manifest:
        """Returns the manifest without an entry."""
        document, _, file = manifest.entries[entry]
        if file:
            return self._with_file(manifest, file.name, None)
        if len(document.items) == 1:
            inside = document.text.index("[") + 1, document.text.rindex("]")
            return self._edited(manifest, entry, document.edit(*inside, ""))
        spans = [Span(item.start, item.end) for item in document.items]
        return self._edited(manifest, entry, _cutting(document, spans, entry))

    def _edited(self, manifest: Manifest, entry: int, edit: Edit) -> Manifest:
        if file := manifest.entries[entry].file:
            return self._with_file(manifest, file.name, edited(file.data, [edit]))
        return self._with_data(manifest, edited(manifest.data, [edit]))

    def _with_data(self, manifest: Manifest, data: bytes) -> Manifest:
        return self._within_limits(manifest.with_contents({manifest.path: data}, self.limits))

    def _with_file(self, manifest: Manifest, name: str, data: bytes | None) -> Manifest:
        """Returns the manifest with these bytes in an entry file. None takes the file out."""
        entries = manifest.entry_folder
        assert entries is not None
        files = [file for file in entries.files if file.name != name]
        if data is not None:
            files.append(EntryFile.from_bytes(name, data, entries.other_files, self.limits))
            files.sort(key=lambda file: byte_order(file.name))
        entries = replace(entries, files=tuple(files))
        return self._within_limits(replace(manifest, entry_folder=entries))

    def _within_limits(self, manifest: Manifest) -> Manifest:
        """Refuses an edit after which the files together could no longer be read."""
        if manifest.entry_files:
            size = len(manifest.data) + sum(len(file.data) for file in manifest.entry_files)
            require_room(self.limits, len(manifest), size)
        return manifest


def added_entry(old: Manifest, new: Manifest) -> int:
    """Returns the number of the entry that `Editor.append` put into `new`."""
    old_names = {file.name for file in old.entry_files}
    for number, written in enumerate(new.entries):
        if written.file and written.file.name not in old_names:
            return number
    return len(old.document.items)


def _setting(document: Document, item: Item, name: str, value: Any) -> Edit:
    """Returns the edit that gives a field a value. A new field is laid out like the last one."""
    last = list(item.keys)[-1]
    last_key, last_value = item.keys[last], item.values[last]
    before_key = document.text[item.start : last_key.start]
    margin = before_key[len(before_key.rstrip()) :]
    # An object is spread over lines like the entry itself, and indented below its field.
    indent = margin.replace("\r", "\n").rpartition("\n")[2] if margin.strip(" \t") else None
    step = None if indent is None else indent[:1] * (1 if "\t" in indent else 4)
    text = json.dumps(value, ensure_ascii=False, indent=step).replace("\n", f"\n{indent}")
    written = text.encode(errors="backslashreplace").decode()
    if name in item.values:
        return document.edit(*item.values[name], written)
    colon = document.text[last_key.end : last_value.start]
    return document.edit(last_value.end, last_value.end, f',{margin}"{name}"{colon}{written}')


def _cutting(document: Document, parts: list[Span], at: int) -> Edit:
    """Returns the edit that takes out one of several parts, and one comma with it."""
    if at == 0:
        return document.edit(parts[0].start, parts[1].start, "")
    return document.edit(parts[at - 1].end, parts[at].end, "")
