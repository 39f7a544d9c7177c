"""Changes parts of a text file, and keeps every other byte."""

import codecs
import re
from collections.abc import Iterable

from validator.core.fix import Edit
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
