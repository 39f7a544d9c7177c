"""Looks up many identifiers at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.ragged import Ints, Ragged
from validator.io.cells import Texts

UNKNOWN = -1
_FEW_TEXTS = 2000
_SCANS_BEFORE_DICT = 30
"""Making a dict of all names takes about as long as this many scans of them."""


@dataclass(frozen=True)
class Column:
    """The contents of one gene file."""

    names: Texts
    genes: Ints
    """The gene that each name belongs to, ascending."""
    height: int
    """The number of genes."""

    def names_of(self, gene: int) -> list[str]:
        """Returns the names on one gene's line."""
        start, end = np.searchsorted(self.genes, [gene, gene + 1])
        return list(self.names[start:end].to_pylist())

    def after_prefix(self, prefix: str) -> "Column":
        """Returns the names that start with `prefix`, without it."""
        chosen = np.asarray(pc.starts_with(self.names, prefix))
        names = pc.utf8_slice_codeunits(self.names.filter(chosen), len(prefix))
        return Column(names, self.genes[chosen], self.height)

    def overruled_by(self, other: "Column") -> "Column":
        """Returns the column in which the names of `other` belong only to the genes it says."""
        stays = ~np.asarray(pc.is_in(self.names, other.names))
        names = pa.concat_arrays([self.names.filter(stays), other.names])
        genes = np.concatenate([self.genes[stays], other.genes])
        order = np.argsort(genes, kind="stable")
        return Column(names.take(order), genes[order], self.height)


class Names:
    """Maps names to codes.

    A code below `height` is a gene; a higher one is a name that several genes bear.
    """

    def __init__(self, column: Column) -> None:
        self.column = column
        encoded = column.names.dictionary_encode()
        self._distinct = encoded.dictionary
        self._genes = Ragged.from_pairs(
            np.asarray(encoded.indices), column.genes, len(self._distinct)
        )
        shared = np.arange(len(self._genes)) + column.height
        codes = np.where(
            self._genes.sizes == 1, self._genes.values[self._genes.offsets[:-1]], shared
        )
        self._codes = np.append(codes, UNKNOWN).astype(np.int32)
        self._scans = 0

    @cached_property
    def _code_of(self) -> dict[str, int]:
        return dict(zip(self._distinct.to_pylist(), self._codes[:-1].tolist(), strict=True))

    @cached_property
    def caseless(self) -> "Names":
        """The same names in ASCII upper case, in which they must be asked for."""
        return Names(
            Column(pc.ascii_upper(self.column.names), self.column.genes, self.column.height)
        )

    def find(self, texts: Texts) -> Ints:
        """Returns the code of each text, or UNKNOWN."""
        if len(texts) >= len(self._distinct):
            return self._codes[np.asarray(pc.index_in(texts, self._distinct).fill_null(-1))]
        if not len(texts):
            return self._codes[:0].copy()
        if len(texts) <= _FEW_TEXTS and self._scans >= _SCANS_BEFORE_DICT:
            code_of = self._code_of
            return np.array([code_of.get(text, UNKNOWN) for text in texts.to_pylist()], np.int32)
        # Arrow builds its hash table anew on each call, so let it hash the shorter side, and scan
        # the names.
        self._scans += 1
        asked = texts.dictionary_encode()
        codes = np.full(len(asked.dictionary) + 1, UNKNOWN, np.int32)
        codes[np.asarray(pc.index_in(self._distinct, asked.dictionary).fill_null(-1))] = (
            self._codes[:-1]
        )
        return codes[np.asarray(asked.indices)]

    def genes(self, owners: Ints, codes: Ints) -> tuple[Ints, Ints]:
        """Turns (owner, code) pairs into (owner, gene) pairs. No code may be UNKNOWN."""
        shared = np.flatnonzero(codes >= self.column.height)
        if not len(shared):
            return owners, codes
        several = self._genes.take(codes[shared] - self.column.height)
        return (
            np.concatenate([np.delete(owners, shared), owners[shared][several.rows()]]),
            np.concatenate([np.delete(codes, shared), several.values]),
        )

    def genes_named(self, code: int) -> list[int]:
        """Returns the genes that one code stands for."""
        height = self.column.height
        return [code] if code < height else list(self._genes[code - height].tolist())


class GeneIndex:
    """One species' identifiers of one type."""

    def __init__(self, id_type: str, column: Column, former: Column | None = None) -> None:
        self.id_type = id_type
        self.names = Names(column)
        self.height = column.height
        self._former = former

    @cached_property
    def synonyms(self) -> Names | None:
        """The genes' other names, if there is a file of them."""
        return Names(self._former) if self._former and self.id_type == "symbol" else None

    @cached_property
    def replaced(self) -> Names | None:
        """The Entrez IDs that the genes' own have replaced, if there is a file of them."""
        return Names(self._former) if self._former and self.id_type == "entrez" else None

    def label(self, gene: int) -> str:
        """Returns what messages call a gene: its first name, or else its number."""
        return next(iter(self.names.column.names_of(gene)), f"gene {gene}")
