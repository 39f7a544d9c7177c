"""Defines what the writer and the reader of an EMBLCD folder agree on."""

import hashlib
import re
import string
import struct

DATA, DIVISIONS, ENTRIES = "sets.dat", "division.lkp", "entrynam.idx"
FIELDS = ("acnum", "keyword", "des", "taxon")
FILES = {
    DATA,
    DIVISIONS,
    ENTRIES,
    *(f"{field}.{kind}" for field in FIELDS for kind in ("trg", "hit")),
}
DATABASE_NAME = b"GESEL"
HEADER_START = struct.Struct("<IIH20s10s")
"""All that a reader needs: file size, records, record size, name and release (the taxonomy ID)."""
HEADER = struct.Struct(HEADER_START.format + "4s256s")
"""The whole header, with the date and padding."""
MOST_BYTES = (1 << 32) - 1

WORD_CHARACTERS = string.ascii_letters + string.digits + "_"
NAME_WIDTH, TERM_WIDTH = 80, 32
"""Every record of an index is as wide as its longest term, so terms are cut down to these."""
HASH_WIDTH = 9

# What is left out ends a field of the flat file, or has a meaning in EMBOSS's queries.
_UNSAFE = re.compile(r"[^A-Za-z0-9#$%'()+./:<>@\[\]_-]")
_UNSAFE_IN_PATTERN = re.compile(_UNSAFE.pattern.replace("^", "^*?"))


def safe(text: str) -> str:
    """Replaces each character that an ID or term cannot hold with _."""
    return _UNSAFE.sub("_", text) or "_"


def term(text: str, width: int) -> str:
    """Returns `text` as it is indexed, but for letter case.

    A long one keeps its start and gets a hash of the whole.
    """
    text = safe(text)
    if len(text) <= width:
        return text
    digest = hashlib.sha256(text.upper().encode()).hexdigest()
    return f"{text[: width - HASH_WIDTH]}~{digest[: HASH_WIDTH - 1].upper()}"


def pattern(text: str, width: int) -> str:
    """Returns a query in the form of the index. It may hold the wildcards * and ?."""
    if re.search("[*?]", text):
        return _UNSAFE_IN_PATTERN.sub("_", text).upper()
    return term(text, width).upper()
