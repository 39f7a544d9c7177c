"""Changes parts of a text file, and keeps every other byte."""

import codecs
import os
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from validator.core.errors import ServiceError
from validator.core.fix import Edit
from validator.core.quoting import quote_path
from validator.io.marks import marked_encoding

LINE_END = re.compile(r"\r\n|\r|\n")
_BYTE_ORDER_MARK = "\ufeff"
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_CODECS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def lossless_codec(data: bytes) -> str:
    """Returns the codec that reads a byte-order mark as a character, and so writes it back."""
    for mark, codec in _CODECS.items():
        if data.startswith(mark):
            return codec
    return marked_encoding(data) or "utf-8"


def edited(data: bytes, edits: Iterable[Edit]) -> bytes:
    """Returns a file's bytes with the edits made. They may not overlap."""
    codec = lossless_codec(data)
    text = data.decode(codec)
    first_start = 1 if text.startswith(_BYTE_ORDER_MARK) else 0
    line_ends = list(LINE_END.finditer(text))
    line_starts = [first_start, *(line_end.end() for line_end in line_ends)]
    newlines = [line_end[0] for line_end in line_ends] or ["\n"]

    pieces, copied_up_to = [], 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        start = line_starts[edit.start_line - 1] + edit.start_column - 1
        # New lines end like the line that they are put into, or like the last one that has an end.
        newline = newlines[min(edit.start_line, len(newlines)) - 1]
        pieces += [text[copied_up_to:start], edit.text.replace("\n", newline)]
        copied_up_to = line_starts[edit.end_line - 1] + edit.end_column - 1
    pieces.append(text[copied_up_to:])
    return "".join(pieces).encode(codec)


def replace_file(path: Path, expected: bytes, data: bytes) -> None:
    """Writes a file in one step, unless it no longer holds the `expected` bytes.

    The file keeps its permissions, and a symbolic link to it stays a link.
    """
    path = Path(os.path.realpath(path))
    temporary = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        temporary.write_bytes(data)
        shutil.copymode(path, temporary)
        if path.read_bytes() != expected:
            raise edited_meanwhile(path)
        temporary.replace(path)
    except OSError as error:
        # Python would name the temporary file, or none.
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        temporary.unlink(missing_ok=True)


def edited_meanwhile(path: Path) -> ServiceError:
    """Returns the error for a file that somebody has changed since it was read."""
    return ServiceError(f"{quote_path(path.name)} was edited meanwhile.", "Run the command again.")
