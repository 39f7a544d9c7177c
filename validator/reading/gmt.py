"""Reads a GMT file into arrays, block by block, and counts what it had to repair."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.errors import Spot, over_limit
from validator.genes.index import UNKNOWN, GeneIndex
from validator.quoting import listing, quote
from validator.ragged import Ints, Ragged, spans
from validator.reading.cells import Grid, Texts, mask, matching, tidy
from validator.reading.identifiers import Identifiers, Mark, resolve
from validator.reading.lines import read_blocks
from validator.reading.rows import Rows, select_sets
from validator.reading.tally import Tallies, new_tallies
from validator.settings import Limits

_CONTROL = r"[\x00-\x1f\x7f-\x9f\x{2028}\x{2029}]"
_SAMPLE_CELLS = 10_000
_UNMATCHED_KEPT = 5000


@dataclass(frozen=True)
class GeneSets:
    names: Texts
    descriptions: Texts
    members: Ragged

    def __len__(self) -> int:
        return len(self.members)

    @classmethod
    def join(cls, parts: list["GeneSets"]) -> "GeneSets":
        def joined(arrays: list[Texts]) -> Texts:
            return pa.concat_arrays([pa.array([], pa.large_string()), *(a.cast(pa.large_string()) for a in arrays)])

        return cls(
            joined([part.names for part in parts]),
            joined([part.descriptions for part in parts]),
            Ragged.join([part.members for part in parts]),
        )


@dataclass
class Reading:
    """The sets of one file, and all that the rules need to know about how it read."""

    sets: GeneSets = field(init=False)
    lines: Ints = field(init=False)
    """The line of each set."""
    sample: Texts = field(init=False)
    """Gene cells from all over the file, as they stand there."""
    described: bool = True
    """Whether column 2 was read as descriptions."""
    identifiers: int = 0
    matched: int = 0
    tabbed_sets: int = 0
    """Sets with more than a first cell."""
    counted_sets: int = 0
    """Sets of Entrez IDs whose first is the number of the others."""
    unmatched: Counter[str] = field(default_factory=Counter)
    """The commonest unknown identifiers."""
    tallies: Tallies = field(default_factory=new_tallies)

    def count(self, kind: str) -> int:
        return self.tallies[kind].count if kind in self.tallies else 0

    def spot(self, position: int | np.integer[Any]) -> Spot:
        """The start of a set's line."""
        start = f"{self.sets.names[position].as_py()}\t{self.sets.descriptions[position].as_py()}"
        return Spot.within(start + ("\t…" if len(self.sets.members[position]) else ""), int(self.lines[position]), 1)


def read_gmt(
    file: IO[bytes], index: GeneIndex, limits: Limits, encoding: str | None = None, descriptions: bool = True
) -> Reading:
    reader = _Reader(index, limits, descriptions)
    for block in read_blocks(file, limits, encoding, reader.reading.tallies["encoding"]):
        reader.add(Grid.cut(block))
    return reader.finish()


def _spread(size: int, most: int) -> Ints:
    """Up to `most` positions, evenly spaced."""
    return np.arange(size) if size <= most else np.arange(most) * size // most


class _Reader:
    def __init__(self, index: GeneIndex, limits: Limits, descriptions: bool) -> None:
        self.index, self.limits, self.descriptions = index, limits, descriptions
        self.reading = Reading(described=descriptions)
        self.parts: list[GeneSets] = []
        self.lines: list[Ints] = [np.zeros(0, np.int64)]
        self.samples = [pa.array([], pa.string())]
        self.cells = self.text_bytes = 0

    def add(self, grid: Grid) -> None:
        self._spend(cells=len(grid.cells))
        row_of = grid.rows()
        holds_gene = np.ones(len(grid.cells), np.bool_)
        holds_gene[grid.starts[:-1]] = False
        if self.descriptions:
            holds_gene[grid.starts[:-1][grid.widths > 1] + 1] = False

        # Nearly every cell is a known identifier as it stands. The rest are repaired, each distinct one once.
        codes = self.index.names.find(grid.cells)
        exact = holds_gene & (codes != UNKNOWN)
        others = np.flatnonzero(holds_gene ^ exact)
        distinct, which, other_cells = self._resolve(grid, others)
        self._spend(cells=max(0, len(which) - len(others)))
        other_rows, repaired = row_of[other_cells], distinct.known[which]

        exact_counts = np.add.reduceat(exact, grid.starts[:-1], dtype=np.int64)
        rows = Rows(
            grid,
            tidy(grid.column(0)),
            tidy(grid.column(1)) if self.descriptions else pa.repeat("", len(grid)),
            exact_counts + np.bincount(other_rows[distinct.counted[which]], minlength=len(grid)),
            exact_counts + np.bincount(other_rows[repaired], minlength=len(grid)),
        )
        is_set = select_sets(rows, not self.parts, self.index, self.reading.tallies)
        kept = np.flatnonzero(is_set)
        if not len(kept):
            return

        owners, genes = self.index.names.genes(
            np.concatenate([row_of[exact], other_rows[repaired]]),
            np.concatenate([codes[exact], distinct.codes[which[repaired]]]),
        )
        members = Ragged.from_pairs(owners, genes, len(grid))
        part = GeneSets(
            self._one_line(rows.names, grid, kept, 0),
            self._one_line(rows.descriptions, grid, kept, 1),
            members if is_set.all() else members.take(kept),
        )
        self._spend(text_bytes=part.names.nbytes + part.descriptions.nbytes)
        self.parts.append(part)
        self.lines.append(kept + grid.first_line)
        self.reading.identifiers += int(rows.identifiers[kept].sum())
        self.reading.matched += int(rows.known[kept].sum())
        self.reading.tabbed_sets += int((is_set & ~rows.lone).sum())
        if self.index.id_type == "entrez":
            others_counted = pa.array(rows.identifiers - 1).cast(pa.string())
            is_counted = mask(pc.equal(grid.column(1 + self.descriptions), others_counted))
            self.reading.counted_sets += int((is_set & is_counted).sum())
        self._tally(grid, distinct, which[is_set[other_rows]], other_cells[is_set[other_rows]])
        probes = _spread(len(grid.cells), _SAMPLE_CELLS)
        self.samples.append(grid.cells.take(probes[holds_gene[probes] & is_set[row_of[probes]]]))

    def _spend(self, cells: int = 0, text_bytes: int = 0) -> None:
        self.cells += cells
        self.text_bytes += text_bytes
        if self.cells > self.limits.cells:
            raise over_limit("The file has too many cells", "cells", self.limits.cells)
        if self.text_bytes > self.limits.set_text_bytes:
            what = "The sets' names and descriptions are too long"
            raise over_limit(what, "set_text_bytes", self.limits.set_text_bytes)

    def _resolve(self, grid: Grid, cells: Ints) -> tuple[Identifiers, Ints, Ints]:
        """The distinct identifiers in `cells`; then, for each occurrence, which one it is and its cell."""
        encoded = grid.cells.take(cells).dictionary_encode()
        distinct = resolve(encoded.dictionary, self.index)
        offsets, indices = distinct.offsets(len(encoded.dictionary)), np.asarray(encoded.indices)
        sizes = np.diff(offsets)[indices]
        return distinct, spans(offsets[indices], sizes), np.repeat(cells, sizes)

    def _one_line(self, texts: Texts, grid: Grid, kept: Ints, column: int) -> Texts:
        texts = texts.take(kept)
        odd = np.flatnonzero(matching(texts, _CONTROL))
        if not len(odd):
            return texts
        cases = ((grid.spot(kept[at], column), quote(texts[at].as_py())) for at in odd)
        self.reading.tallies["control"].add(len(odd), cases)
        return pc.replace_substring_regex(texts, _CONTROL, " ")

    def _tally(self, grid: Grid, distinct: Identifiers, which: Ints, cells: Ints) -> None:
        marks = distinct.marks[which]
        for mark in Mark(int(np.bitwise_or.reduce(marks))):
            marked = np.flatnonzero(marks & mark)
            if mark is Mark.SPLIT:
                marked = marked[np.diff(cells[marked], prepend=-1) > 0]
            cases = self._cases(grid, distinct, mark, which[marked], cells[marked])
            self.reading.tallies[mark.kind].add(len(marked), cases)

        times = np.bincount(which, minlength=len(distinct.codes)) * (distinct.counted & ~distinct.known)
        commonest = np.argsort(-times, kind="stable")[: min(_UNMATCHED_KEPT, np.count_nonzero(times))]
        unmatched = self.reading.unmatched
        texts = pc.utf8_slice_codeunits(distinct.texts.take(commonest), 0, 100).to_pylist()
        for text, number in zip(texts, times[commonest].tolist(), strict=True):
            unmatched[text] += number
        self.reading.unmatched = Counter(dict(unmatched.most_common(_UNMATCHED_KEPT)))

    def _cases(
        self, grid: Grid, distinct: Identifiers, mark: Mark, which: Ints, cells: Ints
    ) -> Iterator[tuple[Spot, str]]:
        for first in np.sort(np.unique(which[:5000], return_index=True)[1]):
            identifier, cell = which[first], cells[first]
            text = distinct.texts[identifier].as_py()
            if mark in (Mark.CASE, Mark.SYNONYM):
                words = f"{quote(text)} as {quote(self.index.label(distinct.codes[identifier]))}"
            elif mark is Mark.AMBIGUOUS:
                words = f"{quote(text)} may be {self._candidates(text)}"
            else:
                words = quote(text if mark is Mark.DATE else grid.cells[cell].as_py(), 40)
            yield grid.spot_of_cell(cell), words

    def _candidates(self, synonym: str) -> str:
        assert self.index.synonyms
        names, asked = self.index.synonyms, pa.array([synonym])
        if (code := names.find(asked)[0]) == UNKNOWN:
            names = names.caseless
            code = names.find(pc.ascii_upper(asked))[0]
        return listing((quote(self.index.label(gene)) for gene in names.genes_named(code)), 12, "or")

    def finish(self) -> Reading:
        self.reading.sets = GeneSets.join(self.parts)
        self.reading.lines = np.concatenate(self.lines)
        sample = pa.concat_arrays(self.samples)
        self.reading.sample = sample.take(_spread(len(sample), 2 * _SAMPLE_CELLS))
        return self.reading
