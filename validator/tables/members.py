"""Holds the genes that a reading took, each with its set and with the cell that it came from."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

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
    groups: Ints | None = None
    """Where genes have columns of their own beside them: each gene's place in `own_columns`."""
    own_columns: Sequence[Mapping[str, int]] = ()
    """For each group: its columns, by what all groups call them, such as "{}_padj"."""

    def take(self, chosen: Ints | Mask) -> "Members":
        """Returns some of the genes. Sets that lose all theirs keep their place in `names`."""
        places = np.flatnonzero(chosen) if chosen.dtype == np.bool_ else chosen
        return replace(
            self,
            owners=self.owners[places],
            genes=self.genes.take(places),
            rows=self.rows[places],
            columns=self.columns[places],
            groups=None if self.groups is None else self.groups[places],
        )

    def mapped(self, genes_for: Callable[[str], Sequence[str]]) -> "Members":
        """Returns them with each text replaced by the genes that it stands for, if any."""
        coded = self.genes.dictionary_encode()
        lists = pa.array(map(genes_for, coded.dictionary.to_pylist()), pa.list_(pa.string()))
        offsets, which = np.asarray(lists.offsets), np.asarray(coded.indices)
        sizes = np.diff(offsets)[which]
        genes = lists.values.take(spans(offsets[which], sizes))
        return replace(self.take(np.repeat(np.arange(len(sizes)), sizes)), genes=genes)

    def regrouped(self, sets: Iterable[tuple[str, str]], owners: Ints) -> "Members":
        """Returns the genes in other sets, each of which is a name and a description."""
        names, descriptions = [*zip(*sets, strict=True)] or [(), ()]
        return replace(self, names=names, descriptions=descriptions, owners=owners)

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


def joined(parts: Sequence[Members], names: Sequence[str], descriptions: Sequence[str]) -> Members:
    """Returns the genes of all parts, whose owners are places in these names."""
    owners, rows, columns = (
        np.concatenate([np.zeros(0, np.int64), *(getattr(part, array) for part in parts)])
        for array in ("owners", "rows", "columns")
    )
    genes = pa.concat_arrays([pa.array([], pa.string()), *(part.genes for part in parts)])
    return Members(names, descriptions, owners, genes, rows, columns)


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
    described = descriptions or [""] * len(names)
    members = Members(names, described, owners[taken], genes, rows[taken], columns[taken], nameless)
    if not (split and len(taken)):
        return members
    id_type = table.columns[int(columns[taken[0]])].id_type
    return members.mapped(lambda cell: split_genes(cell, id_type))


def cells_of_columns(table: Profile, columns: Sequence[int]) -> tuple[Ints, Ints]:
    """Returns the row and the column of every cell in these columns, row by row."""
    wanted = np.array(sorted(columns), np.int64)
    sizes = np.searchsorted(wanted, table.body.widths)
    rows = np.repeat(np.arange(len(table.body)), sizes)
    return rows, wanted[spans(np.zeros(len(sizes), np.int64), sizes)]
