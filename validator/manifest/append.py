"""Puts an entry at the end of a manifest, and changes no byte of the rest."""

import json
import re
from typing import Any

from validator.manifest.edits import LINE_END, lossless_codec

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


def _last_line(text: str) -> str:
    return LINE_END.split(text)[-1]
