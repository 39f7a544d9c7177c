"""Lists of integer lists, held in two arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]


def offsets_of(sizes: Ints | Mask) -> Ints:
    """Returns where runs of these sizes start when laid end to end, and where the last ends."""
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


def spans(starts: Ints, sizes: Ints) -> Ints:
    """Joins range(start, start + size) for each pair."""
    offsets = offsets_of(sizes)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], sizes)


@dataclass(frozen=True)
class Ragged:
    """Row `i` is `values[offsets[i]:offsets[i + 1]]`, sorted and free of repeats."""

    offsets: Ints
    values: Ints

    @classmethod
    def from_pairs(cls, rows: Ints, values: Ints, height: int) -> "Ragged":
        """Makes `height` rows from (row, value) pairs in any order."""
        keys, bits = _keys(len(values), height, int(values.max(initial=0)) + 1)
        _pack(keys, rows, values, bits)
        keys.sort()
        repeats = np.flatnonzero(keys[1:] == keys[:-1])
        return cls._from_keys(np.delete(keys, repeats) if len(repeats) else keys, bits, height)

    @classmethod
    def _from_keys(cls, keys: Ints, bits: int, height: int) -> "Ragged":
        starts = np.searchsorted(keys, np.arange(height, dtype=keys.dtype) << bits)
        keys &= (1 << bits) - 1
        return cls(np.append(starts, len(keys)), keys.astype(np.int32))

    @classmethod
    def join(cls, parts: Sequence["Ragged"]) -> "Ragged":
        """Puts the rows of all parts one after another."""
        if len(parts) == 1:
            return parts[0]
        nothing = np.zeros(0, np.int32)
        sizes = np.concatenate([nothing, *(part.sizes for part in parts)])
        return cls(offsets_of(sizes), np.concatenate([nothing, *(part.values for part in parts)]))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int | np.integer[Any]) -> Ints:
        return self.values[self.offsets[row] : self.offsets[row + 1]]

    @property
    def sizes(self) -> Ints:
        """The number of values in each row."""
        return self.offsets[1:] - self.offsets[:-1]

    def rows(self) -> Ints:
        """Returns the row of each value."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes)

    def sums(self, weights: Ints) -> Ints:
        """Adds up the weights of each row's values."""
        totals = np.zeros(len(self), weights.dtype)
        for first, piece in self.pieces():
            running = np.insert(np.cumsum(weights[piece.values]), 0, 0)
            totals[first : first + len(piece)] = np.diff(running[piece.offsets])
        return totals

    def take(self, rows: Ints) -> "Ragged":
        """Returns the chosen rows."""
        sizes = self.sizes[rows]
        return Ragged(offsets_of(sizes), self.values[spans(self.offsets[rows], sizes)])

    def pieces(self, values_each: int = 1 << 19) -> Iterator[tuple[int, "Ragged"]]:
        """Yields runs of whole rows, each with its first row's number.

        They bound the size of temporary arrays.
        """
        cuts = np.searchsorted(self.offsets, np.arange(values_each, len(self.values), values_each))
        for first, end in pairwise(sorted({0, *cuts.tolist(), len(self)})):
            offsets = self.offsets[first : end + 1]
            yield first, Ragged(offsets - offsets[0], self.values[offsets[0] : offsets[-1]])

    def transposed(self, width: int) -> "Ragged":
        """Returns, for each value below `width`, the rows that hold it."""
        keys, bits = _keys(len(self.values), width, len(self))
        for first, piece in self.pieces():
            part = keys[self.offsets[first] : self.offsets[first + len(piece)]]
            _pack(part, piece.values, piece.rows() + first, bits)
        keys.sort()
        return Ragged._from_keys(keys, bits, width)


def _keys(length: int, height: int, width: int) -> tuple[Ints, int]:
    """Makes room for pairs that are packed into one integer each.

    Those sort far faster than by two keys.
    """
    bits = width.bit_length()
    return np.empty(length, np.uint32 if bits + height.bit_length() <= 32 else np.uint64), bits


def _pack(keys: Ints, high: Ints, low: Ints, bits: int) -> None:
    keys[:] = high
    keys <<= bits
    keys |= low.astype(keys.dtype)
