"""Follows genes from one version of the gene files to another.

A database names a gene by its line, and does not keep which of that line's names the source used.
So a gene is followed only where the answer is the same for each of them. Losing a gene, which is
reported, is better than taking a wrong one.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from validator.genes.files import Genes
from validator.genes.index import Column


class GeneLine(NamedTuple):
    """The names on one line of the gene files, sorted."""

    entrez: tuple[str, ...]
    ensembl: tuple[str, ...]
    symbol: tuple[str, ...]

    @property
    def label(self) -> str:
        """What messages call the gene."""
        return next(iter(self.symbol + self.entrez + self.ensembl), "a gene without a name")


def gene_lines(columns: Iterable[Iterable[Iterable[str]]]) -> list[GeneLine]:
    """Joins the three gene files, given in the order of `GeneLine`'s fields, line by line."""
    return [
        GeneLine(*(tuple(sorted(set(names))) for names in line))
        for line in zip(*columns, strict=True)
    ]


def _names_by_gene(column: Column | None, height: int) -> list[list[str]]:
    names: list[list[str]] = [[] for _ in range(height)]
    if column:
        for gene, name in zip(column.genes.tolist(), column.names.to_pylist(), strict=True):
            names[gene].append(name)
    return names


class CurrentGenes:
    """Today's gene files, in which the genes of earlier ones are looked up."""

    def __init__(self, lines: list[GeneLine]) -> None:
        self.lines = lines

    @classmethod
    def of(cls, genes: Genes) -> "CurrentGenes":
        """Takes the lines from a species' gene files."""
        columns = [genes.columns.get(id_type) for id_type in GeneLine._fields]
        return cls(gene_lines(_names_by_gene(column, len(genes)) for column in columns))

    def successors(self, old: GeneLine, id_type: str) -> list[int]:
        """Returns the lines that a gene has become, for a collection of `id_type` identifiers.

        There are several where a name is on several lines, just as when a file is read. There is
        none if the gene is withdrawn, or was split and the source could have meant either part.
        """
        if any(old) and old in self._by_line:
            return self._by_line[old]
        if id_type == "symbol":
            return sorted(self._by_symbol(old))
        if id_type == "ensembl":
            return sorted(self._by_ensembl(old))
        return sorted(self._with_all(old, "entrez"))

    def _by_ensembl(self, old: GeneLine) -> set[int]:
        if found := self._with_all(old, "ensembl"):
            return found
        # A gene has further Ensembl IDs for its haplotypes, and those come and go.
        found = self._with_any(old, "ensembl")
        is_one_gene = len(old.entrez) == 1 and found == self._with_all(old, "entrez")
        return found if is_one_gene else set()

    def _by_symbol(self, old: GeneLine) -> set[int]:
        """Trusts no symbol against the other IDs, since symbols pass from one gene to another."""
        named = self._with_all(old, "symbol")
        related = self._with_any(old, "entrez") | self._with_any(old, "ensembl")
        best_first = (
            named & related,
            self._with_all(old, "entrez"),
            self._not_contradicted_by(old, "entrez", self._with_all(old, "ensembl")),
            self._not_contradicted_by(
                old, "entrez", self._not_contradicted_by(old, "ensembl", named - related)
            ),
        )
        for found in best_first:
            if len(found) == 1:
                return found
        return set()

    def _not_contradicted_by(self, old: GeneLine, id_type: str, genes: set[int]) -> set[int]:
        """Keeps the genes that `id_type` cannot tell from `old`, as one of the two has none."""
        if not getattr(old, id_type):
            return genes
        return {gene for gene in genes if not getattr(self.lines[gene], id_type)}

    def _with_all(self, old: GeneLine, id_type: str) -> set[int]:
        bearers = self._bearers(old, id_type)
        return set.intersection(*bearers) if bearers else set()

    def _with_any(self, old: GeneLine, id_type: str) -> set[int]:
        return set().union(*self._bearers(old, id_type))

    def _bearers(self, old: GeneLine, id_type: str) -> list[set[int]]:
        return [self._by_name.get((id_type, name), set()) for name in getattr(old, id_type)]

    @cached_property
    def _by_line(self) -> dict[GeneLine, list[int]]:
        genes = defaultdict(list)
        for gene, line in enumerate(self.lines):
            genes[line].append(gene)
        return dict(genes)

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], set[int]]:
        genes = defaultdict(set)
        for gene, line in enumerate(self.lines):
            for id_type, names in line._asdict().items():
                for name in names:
                    genes[id_type, name].add(gene)
        return dict(genes)
