"""Puts an entry at the end of a manifest, and changes no byte of the rest."""

import codecs
import json
import os
import re
import shutil
from pathlib import Path
from typing import Any

from validator.core.errors import ServiceError
from validator.core.quoting import quote_path
from validator.io.document import marked_encoding

_CODECS = {codecs.BOM_UTF32_LE: "utf-32-le", codecs.BOM_UTF32_BE: "utf-32-be"}
_CODECS |= {
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def appended(manifest: bytes, entry: dict[str, Any]) -> bytes:
    """`manifest` must be a valid JSON array. The entry is laid out like the first one."""
    # These codecs keep a byte-order mark as a character, so it is written back as it was.
    named = (codec for mark, codec in _CODECS.items() if manifest.startswith(mark))
    codec = next(named, None) or marked_encoding(manifest) or "utf-8"
    text = manifest.decode(codec)
    newline = found[0] if (found := re.search(r"\r\n|\r|\n", text)) else "\n"
    before = text[: text.rindex("]")].rstrip(" \t\r\n")
    after = text[len(before) :]
    first = re.match(r"\ufeff?\s*\[(\s*)\{(\s*)", text)
    if first is None:
        margin, step, after = "    ", "    ", newline + after.lstrip(" \t\r\n")
    else:
        margin, inner = (re.split("[\r\n]", space)[-1] for space in first.groups())
        step = inner.removeprefix(margin)
    one_line = first is not None and not re.search("[\r\n]", first[2])
    lines = json.dumps(entry, indent=None if one_line else step, ensure_ascii=False).split("\n")
    block = "".join(newline + margin + line for line in lines)
    return f"{before}{',' * bool(first)}{block}{after}".encode(codec, "backslashreplace")


def replace_file(path: Path, expected: bytes, data: bytes) -> None:
    path = Path(os.path.realpath(path))
    temporary = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        temporary.write_bytes(data)
        shutil.copymode(path, temporary)
        if path.read_bytes() != expected:
            raise ServiceError(
                f"{quote_path(path.name)} was edited meanwhile.", "Run the command again."
            )
        temporary.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        temporary.unlink(missing_ok=True)
