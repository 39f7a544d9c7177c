"""Searches a gesel database."""

import gzip
import re
from bisect import bisect_right
from collections import Counter
from functools import cache, cached_property
from itertools import accumulate

from builder.database.gene_files import GeneFiles, read_gene_files, require_built_with
from builder.database.store import Store
from builder.query.enrichment import Draw
from builder.query.search import FoundSet, matcher


class GeselSearch:
    """Searches one species of a database. A set's number is its line in sets.tsv, from 0."""

    word_characters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"

    def __init__(self, store: Store, genes: Store, species: str) -> None:
        self.species, self._store, self._gene_store = species, store, genes
        self._ranges = cache(lambda stem: self._rows(store, f"{stem}.tsv.ranges.gz"))
        self._starts = cache(self._line_starts)

    def _rows(self, store: Store, suffix: str) -> list[list[str]]:
        text = gzip.decompress(store.whole(f"{self.species}_{suffix}")).decode()
        return [line.split("\t") for line in text.split("\n")[:-1]]

    def _line_starts(self, stem: str) -> list[int]:
        """Returns the offset of each line, and then that of the file's end."""
        column = 1 if stem.startswith("tokens") else 0
        return [0, *accumulate(int(row[column]) + 1 for row in self._ranges(stem))]

    def _lines(self, stem: str, numbers: list[int]) -> list[str]:
        starts = self._starts(stem)
        spans = [(starts[number], starts[number + 1] - starts[number] - 1) for number in numbers]
        return [line.decode() for line in self._store.parts(f"{self.species}_{stem}.tsv", spans)]

    def _union(self, stem: str, numbers: list[int]) -> set[int]:
        return {
            number
            for line in self._lines(stem, numbers)
            for number in accumulate(map(int, line.split()))
        }

    @cached_property
    def _files(self) -> GeneFiles:
        files = read_gene_files(self._gene_store, self.species)
        require_built_with(self._store, self.species, files, len(self._ranges("gene2set")))
        return files

    @cached_property
    def _genes(self) -> dict[str, list[int]]:
        genes: dict[str, list[int]] = {}
        for column in self._files.names.values():
            for gene, names in enumerate(column):
                for name in names:
                    genes.setdefault(name.upper(), []).append(gene)
        return genes

    def with_gene(self, gene: str) -> set[int] | None:
        """Returns the sets that hold the gene, or None if the gene files lack it."""
        numbers = self._genes_called(gene)
        return self._union("gene2set", numbers) if numbers else None

    def identities(self, genes: list[str], holder: int) -> list[frozenset[int]]:
        """Returns the lines of the gene files that each name stands for."""
        return [frozenset(self._genes_called(gene)) for gene in genes]

    def draw(self, genes: list[str]) -> Draw:
        """Counts each set's overlap with the distinct genes that these names stand for."""
        numbers = sorted({number for gene in genes for number in self._genes_called(gene)})
        lines = [line for line in self._lines("gene2set", numbers) if line]
        return Draw(
            universe=sum(length != "0" for (length,) in self._ranges("gene2set")),
            genes=len(lines),
            overlaps=Counter(at for line in lines for at in accumulate(map(int, line.split()))),
            sizes=[int(size) for _, size in self._ranges("sets")],
        )

    def _genes_called(self, gene: str) -> list[int]:
        names = (
            filter(matcher(gene.upper()), self._genes)
            if re.search("[*?]", gene)
            else [gene.upper()]
        )
        return [number for name in names for number in self._genes.get(name, ())]

    def with_word(self, word: str) -> set[int]:
        """Returns the sets with the word in their name or description."""
        fits, found = matcher(word), set()
        for stem in ("tokens-names", "tokens-descriptions"):
            found |= self._union(
                stem, [line for line, (token, _) in enumerate(self._ranges(stem)) if fits(token)]
            )
        return found

    def with_name(self, name: str) -> set[int]:
        """Returns the sets with this name."""
        fits = matcher(name.upper())
        return {
            number
            for number, row in enumerate(self._rows(self._store, "sets.tsv.gz"))
            if fits(row[0].upper())
        }

    def members(self, numbers: list[int]) -> list[list[str]]:
        """Reads the genes of each set."""
        return [
            [self._files.label(gene) for gene in accumulate(map(int, line.split()))]
            for line in self._lines("set2gene", numbers)
        ]

    def details(self, numbers: list[int]) -> list[FoundSet]:
        """Reads the name, description, collection and size of each set."""
        collections = self._rows(self._store, "collections.tsv.gz")
        ends = list(accumulate(int(row[-1]) for row in collections))
        found = []
        for number, line in zip(numbers, self._lines("sets", numbers), strict=True):
            name, description = line.split("\t")
            title, size = (
                collections[bisect_right(ends, number)][0],
                int(self._ranges("sets")[number][1]),
            )
            found.append(FoundSet(name, description, title, size, number))
        return found
