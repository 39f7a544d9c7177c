"""Makes the index files of a flat file."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from builder.database.encode import as_text
from builder.database.tokens import tokenise
from builder.emblcd import layout
from builder.emblcd.flatfile import FlatFile
from validator.core.errors import InputError
from validator.core.ragged import Ints, Ragged, offsets_of

# YY MM DD 0. A fixed date keeps the files reproducible.
_DATE = bytes([0, 1, 1, 0])
_FILE_NAME_WIDTH = 20

Records = NDArray[Any]


def require_32_bits(name: str, size: int) -> None:
    """Refuses a file that is too large for the format's offsets."""
    if size > layout.MOST_BYTES:
        raise InputError(
            f"{name} would have {size:,} bytes, "
            f"and the format's 32-bit offsets end at {layout.MOST_BYTES:,}.",
            "Export a smaller database, such as a view of some collections.",
        )


def header(name: str, records: Records, species: str) -> bytes:
    """Returns the header of the index file called `name`."""
    size = layout.HEADER.size + records.nbytes
    require_32_bits(name, size)
    fields = (layout.DATABASE_NAME, species.encode(), _DATE, b" " * 256)
    return layout.HEADER.pack(size, len(records), records.itemsize, *fields)


def index_files(flat: FlatFile, sizes: Ints) -> Iterator[tuple[str, Records]]:
    """Yields each index file's name and records. `sizes` are those of the flat file's records."""
    ids = _upper(flat.ids)
    order = np.argsort(ids, kind="stable")
    entry_of_set = np.argsort(order).astype(np.int32)
    yield (
        layout.DIVISIONS,
        np.array([(1, layout.DATA)], [("file", "<u2"), ("name", f"S{_FILE_NAME_WIDTH}")]),
    )
    entries = np.zeros(
        len(ids), [("id", ids.dtype), ("offset", "<u4"), ("unused", "<u4"), ("file", "<u2")]
    )
    entries["id"], entries["offset"], entries["file"] = ids[order], offsets_of(sizes)[order], 1
    yield layout.ENTRIES, entries

    sets, everyone = flat.sets, np.arange(len(ids))
    yield from _field(
        "acnum", flat.accessions, Ragged(np.arange(len(ids) + 1), everyone), entry_of_set
    )
    yield from _field(
        "taxon", [sets.species], Ragged(np.array([0, len(ids)]), everyone), entry_of_set
    )
    words, holders = tokenise(as_text(sets.descriptions), layout.WORD_CHARACTERS)
    yield from _field(
        "des", [layout.term(w, layout.TERM_WIDTH) for w in words.to_pylist()], holders, entry_of_set
    )
    owners = np.repeat(np.arange(len(flat.keywords)), [len(words) for words in flat.keywords])
    holders = sets.members.transposed(len(flat.keywords)).take(owners)
    yield from _field(
        "keyword", [word for words in flat.keywords for word in words], holders, entry_of_set
    )


def _upper(terms: list[str]) -> Records:
    """Returns the terms in upper case, in an array that pads and sorts them as the format asks."""
    return np.array([term.upper().encode() for term in terms], "S")


def _field(
    name: str, terms: list[str], holders: Ragged, entry_of_set: Ints
) -> Iterator[tuple[str, Records]]:
    """Yields the two index files of one field.

    `holders` gives the sets of each term. Terms may repeat, and those of no set are left out.
    """
    used = np.flatnonzero(holders.sizes)
    distinct, rank = np.unique(_upper([terms[at] for at in used]), return_inverse=True)
    rows = np.repeat(rank.astype(np.int32), holders.sizes[used])
    hits = Ragged.from_pairs(rows, entry_of_set[holders.values], len(distinct))
    targets = np.zeros(
        len(distinct),
        [("hits", "<u4"), ("first", "<u4"), ("term", distinct.dtype if len(used) else "S0")],
    )
    targets["hits"], targets["first"], targets["term"] = hits.sizes, hits.offsets[:-1] + 1, distinct
    yield f"{name}.trg", targets
    yield f"{name}.hit", (hits.values + 1).astype("<u4")
