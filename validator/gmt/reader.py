"""Reads a GMT file into arrays, block by block, and counts what it had to repair."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.general_rules import over_limit
from validator.core.location import Location
from validator.core.quoting import quote
from validator.core.ragged import Ints, Ragged, spans
from validator.core.settings import Limits
from validator.core.tally import Tallies, new_tallies
from validator.genes.index import UNKNOWN, GeneIndex
from validator.gmt.census import SAMPLE_CELLS, Census, Guessed, Sample
from validator.gmt.identifiers import Identifiers, is_mostly_known, repairs_for, resolve
from validator.gmt.rows import Rows, SetSelector
from validator.gmt.spellings import USUAL_REPAIRS, Mark
from validator.io.cells import NO_TEXTS, Grid, Texts, lengths, mask, matching, subset, tidy
from validator.io.lines import Block, read_blocks, with_head

_LARGE = pa.large_string()
_CONTROL = r"[\x00-\x1f\x7f-\x9f" "\u2028\u2029]"


@dataclass(frozen=True)
class GeneSets:
    """Sets as three columns: names, descriptions, and the numbers of their genes."""

    names: Texts
    descriptions: Texts
    members: Ragged

    def __len__(self) -> int:
        return len(self.members)

    @classmethod
    def join(cls, parts: list["GeneSets"]) -> "GeneSets":
        """Puts the sets of all parts one after another."""

        def joined(arrays: list[Texts]) -> Texts:
            large = [a if a.type == _LARGE else a.cast(_LARGE) for a in arrays]
            return pa.concat_arrays(large) if large else pa.array([], _LARGE)

        return cls(
            joined([part.names for part in parts]),
            joined([part.descriptions for part in parts]),
            Ragged.join([part.members for part in parts]),
        )


@dataclass
class MappedSets:
    """Sets of genes, and how their identifiers were matched. They need not come from a file."""

    sets: GeneSets
    identifiers: int = 0
    matched: int = 0
    unmatched: Counter[str] = field(default_factory=Counter)
    """The unknown identifiers, and how often each occurs."""
    guesses: dict[str, Guessed] = field(default_factory=dict)
    """By the text that the file has."""
    tallies: Tallies = field(default_factory=new_tallies)


@dataclass
class ParsedGmt(MappedSets):
    """The sets of one file, and all that the rules need to know about how it read."""

    sets: GeneSets = field(init=False)
    lines: Ints = field(init=False)
    """The line of each set."""
    sample: Texts = field(init=False)
    """Gene cells from all over the file, as they stand there."""
    head: bytes = b""
    """The first lines, from which the layout is told."""
    described: bool = True
    """Whether column 2 was read as descriptions."""
    tabbed_sets: int = 0
    """Sets with more than a first cell."""
    counted_sets: int = 0
    """Sets of Entrez IDs whose first is the number of the others."""

    def count(self, kind: str) -> int:
        """Returns how often the reader noted something of this kind."""
        return self.tallies[kind].count if kind in self.tallies else 0

    def location(self, position: int | np.integer[Any]) -> Location:
        """Returns the start of a set's line."""
        start = f"{self.sets.names[position].as_py()}\t{self.sets.descriptions[position].as_py()}"
        return Location.within(
            start + ("\t…" if len(self.sets.members[position]) else ""),
            int(self.lines[position]),
            1,
        )


def read_gmt(
    file: IO[bytes],
    index: GeneIndex,
    limits: Limits,
    encoding: str | None = None,
    descriptions: bool = True,
) -> ParsedGmt:
    """Reads a GMT file's sets, as genes of `index`.

    It notes what is odd about them, and judges nothing.
    """
    gmt = ParsedGmt(described=descriptions)
    blocks = read_blocks(file, limits, encoding, gmt.tallies["encoding"])
    gmt.head, blocks = with_head(blocks)
    reader = _Reader(gmt, index, limits)
    for block in blocks:
        reader.add(block)
    return reader.finish()


class _Reader:
    def __init__(self, gmt: ParsedGmt, index: GeneIndex, limits: Limits) -> None:
        self.gmt, self.index, self.limits = gmt, index, limits
        self.descriptions = gmt.described
        self.first_gene_column = 2 if gmt.described else 1
        self.parts: list[GeneSets] = []
        self.lines: list[Ints] = [np.zeros(0, np.int64)]
        self.selector = SetSelector(index, gmt.tallies)
        self.census, self.sample = Census(index, gmt.tallies), Sample()
        self.cells = self.text_bytes = 0

    @cached_property
    def repairs(self) -> Mark:
        head, sample = Grid.cut(Block(1, self.gmt.head)), Sample()
        sample.add(head, np.arange(len(head)), self.first_gene_column)
        return repairs_for(sample.cells, self.index)

    def add(self, block: Block) -> None:
        grid = Grid.cut(block)
        self._spend(cells=len(grid.cells))
        row_of = grid.rows()
        holds_gene = np.ones(len(grid.cells), np.bool_)
        holds_gene[grid.starts[:-1]] = False
        if self.descriptions:
            holds_gene[grid.starts[:-1][grid.widths > 1] + 1] = False

        # Nearly every cell is a known identifier as it stands. The rest are repaired, each distinct
        # one once.
        codes = self.index.names.find(grid.cells)
        exact = holds_gene & (codes != UNKNOWN)
        others = np.flatnonzero(holds_gene ^ exact)
        is_the_sample = len(grid.cells) <= SAMPLE_CELLS and block == Block(1, self.gmt.head)
        if is_the_sample and is_mostly_known(np.count_nonzero(exact), np.count_nonzero(holds_gene)):
            # This spares a short file a second cutting and look-up, which would say the same.
            self.repairs = USUAL_REPAIRS
        distinct, which, other_cells = self._resolve(grid, others)
        self._spend(cells=max(0, len(which) - len(others)))
        other_rows, repaired = row_of[other_cells], distinct.known[which]

        exact_counts = np.add.reduceat(exact, grid.starts[:-1], dtype=np.int64)
        names, descriptions = grid.first_two_columns
        rows = Rows(
            grid,
            tidy(names),
            tidy(descriptions) if self.descriptions else pa.repeat("", len(grid)),
            exact_counts + np.bincount(other_rows[distinct.counted[which]], minlength=len(grid)),
            exact_counts + np.bincount(other_rows[repaired], minlength=len(grid)),
        )
        is_set = self.selector.select(rows)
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
        self._spend(text_bytes=int(lengths(part.names).sum() + lengths(part.descriptions).sum()))
        self.parts.append(part)
        self.lines.append(kept + grid.first_line)
        self.gmt.identifiers += int(rows.identifiers[kept].sum())
        self.gmt.matched += int(rows.known[kept].sum())
        self.gmt.tabbed_sets += int((is_set & ~rows.lone).sum())
        if self.index.id_type == "entrez":
            others_counted = pa.array(rows.identifiers - 1).cast(pa.string())
            is_counted = mask(pc.equal(grid.column(self.first_gene_column), others_counted))
            self.gmt.counted_sets += int((is_set & is_counted).sum())
        in_a_set = is_set[other_rows]
        self.census.add(grid, distinct, which[in_a_set], other_cells[in_a_set])
        self.sample.add(grid, kept, self.first_gene_column)

    def _spend(self, cells: int = 0, text_bytes: int = 0) -> None:
        self.cells += cells
        self.text_bytes += text_bytes
        if self.cells > self.limits.cells:
            raise over_limit("The file has too many cells", "cells", self.limits.cells)
        if self.text_bytes > self.limits.set_text_bytes:
            what = "The sets' names and descriptions are too long"
            raise over_limit(what, "set_text_bytes", self.limits.set_text_bytes)

    def _resolve(self, grid: Grid, cells: Ints) -> tuple[Identifiers, Ints, Ints]:
        """Returns the distinct identifiers in `cells`; then, for each occurrence, which one it is
        and its cell.
        """
        if not len(cells):
            return Identifiers(cells, NO_TEXTS, cells.astype(np.int32), cells), cells, cells
        encoded = grid.cells.take(cells).dictionary_encode()
        distinct = resolve(encoded.dictionary, self.index, self.repairs)
        offsets, indices = distinct.offsets(len(encoded.dictionary)), np.asarray(encoded.indices)
        sizes = np.diff(offsets)[indices]
        return distinct, spans(offsets[indices], sizes), np.repeat(cells, sizes)

    def _one_line(self, texts: Texts, grid: Grid, kept: Ints, column: int) -> Texts:
        texts = subset(texts, kept)
        odd = np.flatnonzero(matching(texts, _CONTROL))
        if not len(odd):
            return texts
        cases = ((grid.location(kept[at], column), quote(texts[at].as_py())) for at in odd)
        self.gmt.tallies["control"].add(len(odd), cases)
        return pc.replace_substring_regex(texts, _CONTROL, " ")

    def finish(self) -> ParsedGmt:
        self.gmt.sets = GeneSets.join(self.parts)
        self.gmt.lines = np.concatenate(self.lines)
        self.gmt.sample = self.sample.cells
        self.gmt.unmatched, self.gmt.guesses = self.census.unmatched, self.census.guesses
        return self.gmt
