"""Finds the words of set names and descriptions, and the sets that hold each."""

import string

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from builder.database.encode import storage
from validator.core.ragged import Ragged
from validator.io.cells import Texts, lengths

TOKEN_CHARACTERS = string.ascii_letters + string.digits + "-"


def tokenise(texts: Texts, characters: str = TOKEN_CHARACTERS) -> tuple[Texts, Ragged]:
    """Returns the runs of `characters`, and for each the texts that hold it.

    The runs are in lower case and in byte order.
    """
    # Working on bytes keeps Unicode case folding out, which would turn İ and the Kelvin sign into
    # letters.
    keep = bytes(ord(chr(byte).lower() if chr(byte) in characters else " ") for byte in range(256))
    data, offsets = storage(texts)
    spaced = pa.LargeStringArray.from_buffers(
        len(texts), pa.py_buffer(offsets), pa.py_buffer(bytes(data).translate(keep))
    )
    words = pc.ascii_split_whitespace(spaced)
    filled = lengths(words.values) > 0
    words_per_text = np.diff(np.asarray(words.offsets))
    owners = np.repeat(np.arange(len(texts), dtype=np.int32), words_per_text)[filled]
    encoded = words.values.filter(filled).dictionary_encode()
    order = np.asarray(pc.array_sort_indices(encoded.dictionary))
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order))
    holders = Ragged.from_pairs(rank[np.asarray(encoded.indices)], owners, len(order))
    return encoded.dictionary.take(order), holders
