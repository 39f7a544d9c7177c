"""Reads a list of genes from a file."""

from typing import IO

from builder.query.asked_genes import WORD
from validator.core.errors import InputError
from validator.io.document import marked_encoding

_MOST_BYTES = 16 << 20
_HOW = "Give plain text, with the genes on lines of their own or between commas."


def read_gene_list(file: IO[bytes]) -> list[str]:
    """Returns the lines that hold genes. Those that start with # are comments."""
    data = file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise InputError("The list of genes is over 16 MiB.", "Check that this is the right file.")
    text = data.decode(marked_encoding(data) or "utf-8", "replace")
    if "\0" in text:
        raise InputError("The list of genes is not text. It may be a workbook, or packed.", _HOW)
    lines = [line.strip() for line in text.splitlines()]
    lines = [line for line in lines if WORD.search(line) and not line.startswith("#")]
    if not lines:
        raise InputError("The list of genes is empty.", _HOW)
    return lines
