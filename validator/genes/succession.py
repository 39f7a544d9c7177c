"""Follows each gene from one version of the gene files to the next, by its IDs."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from validator.core.ragged import Ints
from validator.genes.files import Genes
from validator.genes.index import Column


class Succession:
    """Tells which of the new genes an old gene has become."""

    def __init__(self, old: Genes, new: Genes) -> None:
        self.old, self.new = old, new
        self._old_names = {kind: by_gene(column) for kind, column in old.columns.items()}
        self._new_names = {kind: by_gene(column) for kind, column in new.columns.items()}
        self._bearers: dict[tuple[str, str], set[int]] = defaultdict(set)
        replaced = [("entrez", new.former["entrez"])] if "entrez" in new.former else []
        for kind, column in [*new.columns.items(), *replaced]:
            for gene, name in zip(column.genes.tolist(), column.names.to_pylist(), strict=True):
                self._bearers[kind, name].add(gene)

    def of(self, gene: int) -> set[int]:
        """Returns no gene if it was withdrawn, and several if it was split.

        Entrez IDs decide, replaced ones too, and then Ensembl IDs. Symbols pass from one gene to
        another, so they count only where the two have no type of ID in common.
        """
        if found := self._sharing(gene, "entrez") or self._sharing(gene, "ensembl"):
            return found
        kinds = [kind for kind in ("entrez", "ensembl") if gene in self._old_names.get(kind, {})]
        return {
            other
            for other in self._sharing(gene, "symbol")
            if not any(other in self._new_names.get(kind, {}) for kind in kinds)
        }

    @cached_property
    def one_to_one(self) -> Ints:
        """The one gene that each old gene has become, or -1. It settles most sets."""
        found = map(self.of, range(len(self.old)))
        return np.array([min(genes) if len(genes) == 1 else -1 for genes in found], np.int32)

    def old_symbols(self, gene: int) -> list[str]:
        """Returns the symbols of an old gene."""
        return self._old_names.get("symbol", {}).get(gene, [])

    def new_symbols(self, gene: int) -> list[str]:
        """Returns the symbols of a new gene."""
        return self._new_names.get("symbol", {}).get(gene, [])

    def renamed(self) -> list[tuple[str, str]]:
        """Lists the old and the new symbol of each gene that has lost its first symbol."""
        pairs = []
        for gene, (symbol, *_) in self._old_names.get("symbol", {}).items():
            now = [self.new_symbols(other) for other in sorted(self.of(gene))]
            if not any(symbol in symbols for symbols in now):
                pairs += [(symbol, symbols[0]) for symbols in now if symbols][:1]
        return list(dict.fromkeys(pairs))

    def _sharing(self, gene: int, kind: str) -> set[int]:
        names = self._old_names.get(kind, {}).get(gene, [])
        return {other for name in names for other in self._bearers.get((kind, name), ())}


def by_gene(column: Column) -> dict[int, list[str]]:
    """Returns the names of each gene that has any."""
    names: dict[int, list[str]] = {}
    for gene, name in zip(column.genes.tolist(), column.names.to_pylist(), strict=True):
        names.setdefault(gene, []).append(name)
    return names
