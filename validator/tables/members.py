"""Holds the genes that a reading took, each with its set and with the cell that it came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from validator.core.finding import Finding
from validator.core.ragged import Ints, Mask, Ragged, offsets_of, spans
from validator.io.cells import Texts
from validator.tables.joined import split_genes
from validator.tables.profile import Profile

NO_SET = -1


@dataclass(frozen=True)
class Members:
    """One entry in each array for every gene that was taken, in the order of the table."""

    names: Sequence[str]
    descriptions: Sequence[str]
    owners: Ints
    """The gene's set, as a place in `names`."""
    genes: Texts
    rows: Ints
    """In the table's body."""
    columns: Ints
    nameless_rows: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    """Rows that have a gene, but no set to put it in."""
    findings: tuple[Finding, ...] = ()
    """What the layout has to say about the reading."""

    def take(self, chosen: Ints | Mask) -> "Members":
        """Returns some of the genes. Sets that lose all theirs keep their place in `names`."""
        places = np.flatnonzero(chosen) if chosen.dtype == np.bool_ else chosen
        return replace(
            self,
            owners=self.owners[places],
            genes=self.genes.take(places),
            rows=self.rows[places],
            columns=self.columns[places],
        )

    @cached_property
    def sizes(self) -> Ints:
        """The number of different genes in each set."""
        codes = np.asarray(self.genes.dictionary_encode().indices)
        return Ragged.from_pairs(self.owners, codes, len(self.names)).sizes

    def by_set(self) -> Iterator[tuple[int, Ints]]:
        """Yields each set that has genes, with the places of those in the arrays."""
        order = np.argsort(self.owners, kind="stable")
        offsets = offsets_of(np.bincount(self.owners, minlength=len(self.names)))
        for owner in np.flatnonzero(np.diff(offsets)).tolist():
            yield owner, order[offsets[owner] : offsets[owner + 1]]


def members_of_cells(
    table: Profile,
    names: Sequence[str],
    owners: Ints,
    rows: Ints,
    columns: Ints,
    *,
    descriptions: Sequence[str] = (),
    split: bool = False,
) -> Members:
    """Takes the genes in these cells, of which some may be blank or have the owner NO_SET.

    With `split`, a cell may hold several.
    """
    codes = table.body.codes_at(rows, columns)
    filled = ~table.blanks[codes]
    nameless = np.unique(rows[filled & (owners == NO_SET)])
    taken = np.flatnonzero(filled & (owners != NO_SET))
    genes = table.body.texts.take(codes[taken])
    if split and len(taken):
        id_type = table.columns[int(columns[taken[0]])].id_type
        genes, sizes = _split(genes, id_type)
        taken = np.repeat(taken, sizes)
    described = descriptions or [""] * len(names)
    return Members(names, described, owners[taken], genes, rows[taken], columns[taken], nameless)


def _split(cells: Texts, id_type: str | None) -> tuple[Texts, Ints]:
    """Returns the genes of all cells, and how many each has."""
    coded = cells.dictionary_encode()
    parts = [split_genes(cell, id_type) for cell in coded.dictionary.to_pylist()]
    lists, which = pa.array(parts, pa.list_(pa.string())), np.asarray(coded.indices)
    offsets = np.asarray(lists.offsets)
    sizes = np.diff(offsets)[which]
    return lists.values.take(spans(offsets[which], sizes)), sizes


def cells_of_columns(table: Profile, columns: Sequence[int]) -> tuple[Ints, Ints]:
    """Returns the row and the column of every cell in these columns, row by row."""
    wanted = np.array(sorted(columns), np.int64)
    sizes = np.searchsorted(wanted, table.body.widths)
    rows = np.repeat(np.arange(len(table.body)), sizes)
    return rows, wanted[spans(np.zeros(len(sizes), np.int64), sizes)]
