"""What is noted about a file's gene cells while it is read.

None of it depends on where the blocks end.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.location import Location
from validator.core.quoting import listing, quote
from validator.core.ragged import Ints, offsets_of
from validator.core.tally import Tallies
from validator.genes.index import UNKNOWN, GeneIndex
from validator.gmt.identifiers import Identifiers
from validator.gmt.spellings import GUESSES, Mark
from validator.io.cells import NO_TEXTS, Grid, Texts

SAMPLE_CELLS = 20_000
_MOST_UNMATCHED = 100_000
# Far more than a species has symbols and synonyms. It bounds the memory that a made-up file can
# take.
_MOST_GUESSES = 1_000_000


@dataclass
class Guessed:
    """One spelling that was taken for a gene."""

    kind: str
    gene: str
    line: int
    """Where it first occurs."""
    times: int = 0


class Sample:
    """Gene cells from all over a file: every one, then every second, then every fourth, as the file
    grows.
    """

    def __init__(self) -> None:
        self._seen, self._step = 0, 1
        self._positions: Ints = np.zeros(0, np.int64)
        self.cells: Texts = NO_TEXTS

    def add(self, grid: Grid, rows: Ints, first_column: int) -> None:
        """Takes its share of the cells of `rows`, from `first_column` on."""
        offsets = self._seen + offsets_of(np.maximum(grid.widths[rows] - first_column, 0))
        first, self._seen = self._seen, int(offsets[-1])
        while self._seen > self._step * SAMPLE_CELLS:
            self._step *= 2
        positions = np.arange(first + -first % self._step, self._seen, self._step)
        owners = np.searchsorted(offsets, positions, "right") - 1
        cells = grid.starts[rows[owners]] + first_column + positions - offsets[owners]
        texts = grid.cells.take(cells)
        if first:
            kept = self._positions % self._step == 0
            positions = np.concatenate([self._positions[kept], positions])
            texts = pa.concat_arrays([self.cells.filter(kept), texts])
        self._positions, self.cells = positions, texts


class Census:
    """Counts the identifiers that were not known as they stood: repaired, guessed or left out."""

    def __init__(self, index: GeneIndex, tallies: Tallies) -> None:
        self._index, self._tallies = index, tallies
        self.unmatched: Counter[str] = Counter()
        self.guesses: dict[str, Guessed] = {}

    def add(self, grid: Grid, distinct: Identifiers, which: Ints, cells: Ints) -> None:
        """Notes one block.

        For each occurrence, `which` is its place in `distinct` and `cells` its cell.
        """
        if not len(which):
            return
        used, firsts, times = np.unique(which, return_index=True, return_counts=True)
        order = np.argsort(firsts)
        found, first_cells, times = distinct.take(used[order]), cells[firsts[order]], times[order]

        marks = distinct.marks[which]
        for mark in Mark(int(np.bitwise_or.reduce(marks))):
            marked = cells[marks & mark.value != 0]
            number = len(np.unique(marked)) if mark is Mark.SPLIT else len(marked)
            self._tallies[mark.kind].add_distinct(
                number, self._cases(grid, found, first_cells, mark)
            )
        self._count_unmatched(found, times)
        self._count_guesses(
            found, times, grid.first_line + np.searchsorted(grid.starts, first_cells, "right") - 1
        )

    def _count_unmatched(self, found: Identifiers, times: Ints) -> None:
        lost = np.flatnonzero(found.counted & ~found.known)
        texts = [text[:100] for text in found.texts.take(lost).to_pylist()]
        for text, number in zip(texts, times[lost].tolist(), strict=True):
            if text in self.unmatched or len(self.unmatched) < _MOST_UNMATCHED:
                self.unmatched[text] += number

    def _count_guesses(self, found: Identifiers, times: Ints, lines: Ints) -> None:
        guessed = np.flatnonzero(found.marked(GUESSES))
        for at, text in zip(guessed.tolist(), found.texts.take(guessed).to_pylist(), strict=True):
            if text not in self.guesses:
                if len(self.guesses) == _MOST_GUESSES:
                    continue
                kind = (GUESSES & int(found.marks[at])).kind
                self.guesses[text] = Guessed(
                    kind, self._index.label(found.codes[at]), int(lines[at])
                )
            self.guesses[text].times += int(times[at])

    def _cases(
        self, grid: Grid, found: Identifiers, cells: Ints, mark: Mark
    ) -> Iterator[tuple[Location, str]]:
        for at in np.flatnonzero(found.marked(mark)):
            text = found.texts[at].as_py()
            if mark in GUESSES:
                words = f"{quote(text)} as {quote(self._index.label(found.codes[at]))}"
            elif mark is Mark.AMBIGUOUS:
                words = f"{quote(text)} may be {self._candidates(text)}"
            elif mark in (Mark.DATE, Mark.SIGN, Mark.SHORTHAND, Mark.COMMA):
                words = quote(text, 40)
            else:
                words = quote(grid.cells[cells[at]].as_py(), 40)
            yield grid.location_of_cell(cells[at]), words

    def _candidates(self, synonym: str) -> str:
        assert self._index.synonyms
        names, asked = self._index.synonyms, pa.array([synonym])
        if (code := names.find(asked)[0]) == UNKNOWN:
            names = names.caseless
            code = names.find(pc.ascii_upper(asked))[0]
        return listing(
            (quote(self._index.label(gene)) for gene in names.genes_named(code)), 12, "or"
        )
