"""Reads a list of genes from a file."""

from typing import IO

from builder.query.pasted import uncommented_lines
from validator.core.errors import InputError
from validator.io.marks import marked_encoding

_MOST_BYTES = 16 << 20
_HOW = "Give plain text, with the genes on lines of their own or between commas."


def read_gene_list(file: IO[bytes], what: str = "The list of genes") -> str:
    """Returns the text of a file, which errors call `what`. It ends with a line break."""
    data = file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise InputError(f"{what} is over 16 MiB.", "Check that this is the right file.")
    text = data.decode(marked_encoding(data) or "utf-8", "replace")
    if "\0" in text:
        raise InputError(f"{what} is not text. It may be a workbook, or packed.", _HOW)
    if not uncommented_lines(text)[0]:
        raise InputError(f"{what} is empty.", _HOW)
    return text + "\n"
