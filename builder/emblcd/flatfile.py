"""Writes the sets as records in the style of EMBL."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from builder.database.encode import as_text, storage
from builder.emblcd.layout import NAME_WIDTH, TERM_WIDTH, term
from validator.core.quoting import CONTROL
from validator.core.ragged import Ints, Ragged

_END = b"//\n"
_CONTROL = re.compile(f"[{CONTROL}]")


@dataclass(frozen=True)
class Sets:
    """All that the export needs to know of one species' sets."""

    species: str
    names: list[str]
    descriptions: list[str]
    collections: list[str]
    """The title for each set."""
    members: Ragged
    genes: list[list[str]]
    """Each gene's symbols and IDs."""


class FlatFile:
    """The records of sets.dat, and the terms under which they are indexed."""

    def __init__(self, sets: Sets) -> None:
        self.sets = sets
        self.ids = _unique_ids(sets.names)
        self.accessions = [f"GS{number:08}" for number in range(len(sets.names))]
        self.keywords = [
            list(dict.fromkeys(term(name, TERM_WIDTH) for name in names)) for names in sets.genes
        ]
        self._gene_lines = as_text(
            [f"KW   {'; '.join(words)};\n" if words else "" for words in self.keywords]
        )
        self._heads = [
            self._head(number, size) for number, size in enumerate(sets.members.sizes.tolist())
        ]

    def _head(self, number: int, size: int) -> bytes:
        """Returns a record without its genes, which come last so that a reader can stop early."""
        sets = self.sets
        lines = [
            ("ID", self.ids[number]),
            ("AC", f"{self.accessions[number]};"),
            ("DE", sets.descriptions[number]),
            ("OS", sets.species),
            ("CC", f"Name: {sets.names[number]}" if sets.names[number] != self.ids[number] else ""),
            ("CC", f"Collection: {sets.collections[number]}"),
            ("CC", f"Size: {size}"),
        ]
        return "".join(
            f"{code}   {_CONTROL.sub(' ', text)}\n" for code, text in lines if text
        ).encode()

    def sizes(self) -> Ints:
        """Returns the size of each record, in bytes."""
        line_sizes = np.diff(storage(self._gene_lines)[1])
        return self.sets.members.sums(line_sizes) + np.array(
            [len(head) + len(_END) for head in self._heads]
        )

    def chunks(self) -> Iterator[bytes | memoryview]:
        """Yields the file's bytes, piece by piece."""
        for first, piece in self.sets.members.pieces():
            text, starts = storage(self._gene_lines.take(piece.values))
            bounds = starts[piece.offsets].tolist()
            for row in range(len(piece)):
                yield from (self._heads[first + row], text[bounds[row] : bounds[row + 1]], _END)


def _unique_ids(names: list[str]) -> list[str]:
    """Returns an ID for each name. A repeat gets ~2, ~3 and so on.

    No name can clash with those, as `term` takes ~ out of names.
    """
    seen: Counter[str] = Counter()
    ids = []
    for name in names:
        text = term(name, NAME_WIDTH)
        seen[text.upper()] += 1
        ids.append(text if seen[text.upper()] == 1 else f"{text}~{seen[text.upper()]}")
    return ids
