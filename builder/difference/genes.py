"""Gives the genes of two versions of the gene files one numbering, by their identifiers."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from builder.database.gene_files import GeneFiles, GeneLines
from validator.core.ragged import Ints

_KINDS = ("entrez", "ensembl", "symbol")


class _Genes:
    """One version's genes, and who bears each name."""

    def __init__(self, files: GeneFiles, synonyms: GeneLines | None) -> None:
        self.files = files
        blank = GeneLines([""] * max(map(len, files.names.values())))
        self.columns = {kind: files.names.get(kind, blank) for kind in _KINDS}
        self.columns["synonym"] = synonyms if synonyms and len(synonyms) == len(blank) else blank
        self._bearers: dict[str, dict[str, list[int]]] = {}

    def lines(self) -> list[tuple[str, ...]]:
        return list(zip(*(self.columns[kind].lines for kind in _KINDS), strict=True))

    def names(self, kind: str, gene: int) -> set[str]:
        return set(self.columns[kind][gene])

    def bearers(self, kind: str, names: Iterable[str]) -> set[int]:
        if kind not in self._bearers:
            self._bearers[kind] = defaultdict(list)
            for gene, its_names in enumerate(self.columns[kind]):
                for name in its_names:
                    self._bearers[kind][name].append(gene)
        return {gene for name in names for gene in self._bearers[kind].get(name, ())}


class SharedGenes:
    """A gene's number is its line in the new files. Genes that those lack come after them."""

    def __init__(
        self, old: GeneFiles, new: GeneFiles, synonyms: tuple[GeneLines | None, GeneLines | None]
    ) -> None:
        self._old, self._new = _Genes(old, synonyms[0]), _Genes(new, synonyms[1])
        self.have_same_lines = old.names == new.names
        self._count = len(self._new.columns["symbol"])
        self._labels: dict[int, str] = {}

    @cached_property
    def numbers(self) -> tuple[Ints, Ints]:
        """The number of each old line, and of each new one. Equal lines are one gene."""
        first: dict[tuple[str, ...], int] = {}
        new = [first.setdefault(line, gene) for gene, line in enumerate(self._new.lines())]
        old = []
        for gene, line in enumerate(self._old.lines()):
            if line not in first:
                successor = self._successor(gene)
                first[line] = self._count + gene if successor is None else new[successor]
            old.append(first[line])
        return np.array(old, np.int32), np.array(new, np.int32)

    def labels(self, numbers: Iterable[int]) -> list[str]:
        """Names genes by their newest symbol, with an ID if another gene has that symbol too."""
        return sorted(map(self._label, numbers))

    def _label(self, number: int) -> str:
        if number not in self._labels:
            files, gene = self._line(number)
            label, identifier = files.label(gene), files.label(gene, _KINDS)
            is_shared = self._symbol_counts[label] > 1 and identifier != label
            self._labels[number] = f"{label} ({identifier})" if is_shared else label
        return self._labels[number]

    def _line(self, number: int) -> tuple[GeneFiles, int]:
        is_gone = number >= self._count
        return (self._old.files, number - self._count) if is_gone else (self._new.files, number)

    @cached_property
    def _symbol_counts(self) -> Counter[str]:
        lines = list(self._new.columns["symbol"].lines)
        if not self.have_same_lines:
            gone = np.flatnonzero(self.numbers[0] >= self._count).tolist()
            lines += [self._old.columns["symbol"].lines[gene] for gene in gone]
        return Counter(line.partition("\t")[0].strip() for line in lines)

    def _successor(self, gene: int) -> int | None:
        """Finds the new gene that an old one is. Of several, it is the one most like it."""
        names = {kind: self._old.names(kind, gene) for kind in _KINDS}
        for kind in _KINDS:
            found = self._new.bearers(kind, names[kind])
            if kind == "symbol":
                found = self._not_contradicted(names, found)
            if found:
                return max(sorted(found), key=lambda new: self._likeness(names, new))
        # A former symbol is a synonym, also where the newer files are given as the old ones.
        found = self._new.bearers("synonym", names["symbol"])
        found = found or self._new.bearers("symbol", self._old.names("synonym", gene))
        found = self._not_contradicted(names, found)
        return found.pop() if len(found) == 1 else None

    def _not_contradicted(self, names: dict[str, set[str]], genes: set[int]) -> set[int]:
        """Symbols pass from gene to gene, so they count for nothing if both kinds of ID differ."""
        return {
            gene
            for gene in genes
            if not all(names[kind] and self._new.names(kind, gene) for kind in _KINDS[:2])
        }

    def _likeness(self, names: dict[str, set[str]], gene: int) -> list[int]:
        return [len(names[kind] & self._new.names(kind, gene)) for kind in _KINDS]
