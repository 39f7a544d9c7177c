"""Searches a gesel database."""

from bisect import bisect_right
from itertools import chain

from builder.database.reader import Reader
from builder.query.records import FoundSet
from builder.query.wildcards import genes_called, matcher


class GeselSearch:
    """Searches one species of a database. A set's number is its line in sets.tsv, from 0."""

    word_characters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"

    def __init__(self, reader: Reader) -> None:
        self.species, self._reader = reader.species, reader
        self.release = reader.release

    def database(self) -> Reader:
        """Returns the database's reader."""
        return self._reader

    def knows(self, gene: str) -> bool:
        """Tells whether the gene files have the gene."""
        return bool(genes_called(self._reader.genes, [gene]))

    def with_gene(self, gene: str) -> set[int]:
        """Returns the sets that hold the gene."""
        return self._union("gene2set", sorted(genes_called(self._reader.genes, [gene])))

    def identities(self, genes: list[str], holder: int) -> list[frozenset[int]]:
        """Returns the lines of the gene files that each name stands for."""
        return [frozenset(genes_called(self._reader.genes, [gene])) for gene in genes]

    def with_word(self, word: str) -> set[int]:
        """Returns the sets with the word in their name or description, also beside a hyphen."""
        fits, found = matcher(f"*-{word}-*"), set()
        for table in ("tokens-names", "tokens-descriptions"):
            tokens = enumerate(self._reader.tokens(table))
            found |= self._union(table, [line for line, token in tokens if fits(f"-{token}-")])
        return found

    def with_name(self, name: str) -> set[int]:
        """Returns the sets with this name."""
        fits = matcher(name.upper())
        return {number for number, one in enumerate(self._reader.sets()) if fits(one.name.upper())}

    def members(self, numbers: list[int]) -> list[list[str]]:
        """Reads the genes of each set."""
        label = self._reader.genes.label
        return [list(map(label, genes)) for genes in self._reader.lists("set2gene", numbers)]

    def details(self, numbers: list[int]) -> list[FoundSet]:
        """Reads the name, description, collection and size of each set."""
        collections = self._reader.collections
        ends = [collection.sets.stop for collection in collections]
        return [
            FoundSet(name, description, collections[bisect_right(ends, number)].title, size, number)
            for number, (name, description, size) in zip(
                numbers, self._reader.some_sets(numbers), strict=True
            )
        ]

    def _union(self, table: str, numbers: list[int]) -> set[int]:
        return set(chain.from_iterable(self._reader.lists(table, numbers)))
