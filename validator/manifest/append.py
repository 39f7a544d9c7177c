"""Writes a new entry: as a file of its own, or at the end of a manifest."""

import json
import re
from collections.abc import Mapping
from typing import Any

from validator.core.file_names import folded, portable_stem
from validator.core.terms import is_remote
from validator.manifest.edits import LINE_END, lossless_codec
from validator.manifest.entry import stem
from validator.manifest.entry_files import SUFFIX, EntryFolder, default_urls

_FIRST_ENTRY = re.compile(r"\ufeff?\s*\[(?P<before_brace>\s*)\{(?P<after_brace>\s*)")
_SPACE = " \t\r\n"
_USUAL_INDENT = "    "


def appended(manifest: bytes, entry: dict[str, Any]) -> bytes:
    """Returns a valid manifest with one more entry, which is laid out like the first one."""
    codec = lossless_codec(manifest)
    text = manifest.decode(codec)
    line_end = LINE_END.search(text)
    newline = line_end[0] if line_end else "\n"
    before = text[: text.rindex("]")].rstrip(_SPACE)
    after = text[len(before) :]
    indent: str | None
    if first := _FIRST_ENTRY.match(text):
        before += ","
        margin = _last_line(first["before_brace"])
        is_one_line = not LINE_END.search(first["after_brace"])
        indent = None if is_one_line else _last_line(first["after_brace"]).removeprefix(margin)
    else:
        margin = indent = _USUAL_INDENT
        after = newline + after.lstrip(_SPACE)
    lines = json.dumps(entry, indent=indent, ensure_ascii=False).split("\n")
    block = "".join(newline + margin + line for line in lines)
    return (before + block + after).encode(codec, "backslashreplace")


def new_entry_file(entries: EntryFolder, fields: Mapping[str, Any]) -> tuple[str, bytes]:
    """Returns a free name for an entry's file, and its bytes. A default url is left out."""
    name = _free_name(entries, _file_stem(entries, fields))
    beside = [url for url in default_urls(name) if url in entries.other_files]
    written = dict(fields)
    if beside == [fields.get("url")]:
        del written["url"]
    text = json.dumps(written, indent=_USUAL_INDENT, ensure_ascii=False) + "\n"
    return name, text.encode(errors="backslashreplace")


def _file_stem(entries: EntryFolder, fields: Mapping[str, Any]) -> str:
    """Names an entry file after its GMT file, or else after its title."""
    url = fields.get("url", "")
    name = stem(url)
    if url in default_urls(f"{entries.name}/{name}{SUFFIX}") and not name.startswith("."):
        return name
    # Many links end alike, as in /download, and two pull requests must not choose one name.
    if is_remote(url) and ".gmt" not in url.lower().partition("?")[0].rpartition("/")[2]:
        name = str(fields.get("title", "")).lower()
    return portable_stem(name)


def _free_name(entries: EntryFolder, file_stem: str) -> str:
    taken = {folded(path) for path in entries.other_files}
    taken.update(folded(file.name) for file in entries.files)
    name, number = f"{entries.name}/{file_stem}{SUFFIX}", 1
    while folded(name) in taken:
        number += 1
        name = f"{entries.name}/{file_stem}-{number}{SUFFIX}"
    return name


def _last_line(text: str) -> str:
    return LINE_END.split(text)[-1]
