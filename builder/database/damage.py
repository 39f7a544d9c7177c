"""Explains the many ways in which reading damaged files can fail."""

import gzip
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path

_SIGNS_OF_DAMAGE = (
    ValueError,
    LookupError,
    EOFError,
    ArithmeticError,
    gzip.BadGzipFile,
    struct.error,
    zlib.error,
)


@contextmanager
def damage_explained(path_or_url: str) -> Iterator[None]:
    """Blames the files at `path_or_url` if the block cannot make sense of them."""
    try:
        yield
    except _SIGNS_OF_DAMAGE as error:
        where = quote_path(path_or_url)
        raise InputError(
            f"The files at {where} are damaged, or are no database: {quote(error)}.",
            "Check the folder or URL, or build it again.",
        ) from None
