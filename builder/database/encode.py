"""Encodes columns and integer lists as the lines of gesel's files."""

from dataclasses import dataclass

import deflate
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.ragged import Ints, Ragged, offsets_of
from validator.io.cells import Texts

# The lowest level at which libdeflate's files are no larger than zlib's at its default level.
_GZIP_LEVEL = 3
_TAB, _NEWLINE = (pa.scalar(text, pa.large_string()) for text in "\t\n")


@dataclass(frozen=True)
class Lines:
    """The text of a file, and the length of each line."""

    data: bytes | bytearray | memoryview
    lengths: Ints
    """The length of each line, in bytes, without its newline."""


def gzipped(data: bytes | bytearray | memoryview) -> bytearray:
    """Packs data with no name or time in the header, so equal input gives equal bytes."""
    packed: bytearray = deflate.gzip_compress(data, _GZIP_LEVEL)
    return packed


def as_text(column: Texts | Ints | list[str]) -> Texts:
    """Returns any column as an Arrow large_string array."""
    return (column if isinstance(column, pa.Array) else pa.array(column)).cast(pa.large_string())


def storage(texts: Texts) -> tuple[memoryview, Ints]:
    """Returns the strings of a large_string array laid end to end, and their offsets.

    The offsets say where each string starts, and where the last one ends.
    """
    if not len(texts):
        return memoryview(b""), np.zeros(1, np.int64)
    _, starts, data = texts.buffers()
    offsets = np.frombuffer(starts, np.int64)[texts.offset : texts.offset + len(texts) + 1]
    return memoryview(data or b"")[offsets[0] : offsets[-1]], offsets - offsets[0]


def table(*columns: Texts | Ints | list[str]) -> Lines:
    """Joins columns into tab-separated lines."""
    rows = pc.binary_join_element_wise(*map(as_text, columns), _TAB)
    data, offsets = storage(_ended(rows, _NEWLINE))
    return Lines(data, np.diff(offsets) - 1)


def _ended(texts: Texts, ending: pa.Scalar) -> Texts:
    return pc.binary_join_element_wise(texts, pa.scalar("", pa.large_string()), ending)


def grouped(texts: Texts, rows: Ints, height: int) -> Lines:
    """Makes `height` lines, each with the texts of its row. `rows` is ascending."""
    lists = pa.LargeListArray.from_arrays(
        offsets_of(np.bincount(rows, minlength=height)), as_text(texts)
    )
    return table(pc.binary_join(lists, _TAB))


def delta_lines(lists: Ragged) -> Lines:
    """Writes each list as its first value and then the steps between values."""
    # Looking each number up as text is four times as fast as formatting it.
    size = int(lists.values.max(initial=0)) + 1
    numerals = as_text(np.arange(size))
    fields = pa.concat_arrays([_ended(numerals, _TAB), _ended(numerals, _NEWLINE), as_text(["\n"])])

    data, lengths = bytearray(), [np.zeros(0, np.int64)]
    for _, piece in lists.pieces():
        filled = piece.sizes > 0
        firsts, lasts = piece.offsets[:-1][filled], piece.offsets[1:][filled] - 1
        steps = np.diff(piece.values, prepend=np.int32(0))
        steps[firsts] = piece.values[firsts]
        steps[lasts] += size
        text, ends = storage(fields.take(np.insert(steps, piece.offsets[:-1][~filled], 2 * size)))
        data += text
        lengths.append(np.diff(ends[offsets_of(np.maximum(piece.sizes, 1))]) - 1)
    return Lines(data, np.concatenate(lengths))
