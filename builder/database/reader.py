"""Reads one species of a database, in the format that docs/database.md describes.

It loads neither NumPy nor Arrow unless it must, since they take longer than a query does.
"""

import gzip
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from builder.database.gene_files import GeneFiles, GeneLines, read_gene_files, require_built_with
from builder.database.store import Store
from validator.core.errors import InputError
from validator.core.quoting import listing, quote, quote_path

if TYPE_CHECKING:
    from validator.core.ragged import Ragged

_COLLECTION_FIELDS = ("title", "description", "species", "maintainer", "source")


class Collection(NamedTuple):
    """A collection of a database."""

    fields: dict[str, str]
    """Its title, description, species, maintainer and source."""
    sets: range
    """The numbers of its sets."""

    @property
    def title(self) -> str:
        """Its title, which no other collection of the species has."""
        return self.fields["title"]


class SetDetails(NamedTuple):
    """All that a database says of a set, but for its genes."""

    name: str
    description: str
    size: int


def decode(line: str | bytes) -> Iterator[int]:
    """Yields the numbers of a delta-encoded line."""
    return accumulate(map(int, line.split()))


class Tables:
    """Reads whole tables. `read` returns the bytes of a file, and is asked once for each."""

    def __init__(self, read: Callable[[str], bytes], species: str) -> None:
        self.species = species
        self.lines = cache(lambda suffix: _unpacked_lines(read(f"{species}_{suffix}")))
        """Returns the lines of a packed file, such as "sets.tsv.gz"."""

    @cached_property
    def collections(self) -> list[Collection]:
        """The collections, in order."""
        collections, start = [], 0
        for line in self.lines("collections.tsv.gz"):
            *cells, sets = line.split("\t")
            fields = dict(zip(_COLLECTION_FIELDS, cells, strict=True))
            collections.append(Collection(fields, range(start, start + int(sets))))
            start += int(sets)
        return collections

    def collections_called(self, titles: Sequence[str]) -> list[Collection]:
        """Returns the collections with these titles, or all of them if there is no title."""
        present = [collection.title for collection in self.collections]
        chosen = set()
        for title in titles:
            alike = [other for other in present if other.casefold() == title.casefold()]
            if title not in present and len(alike) != 1:
                raise InputError(
                    f"The database has no collection {quote(title)} of species {self.species}.",
                    f"Choose from {listing(map(quote, present), 20)}.",
                )
            chosen.add(title if title in present else alike[0])
        return [one for one in self.collections if one.title in chosen or not titles]

    def sets(self, numbers: range | None = None) -> list[SetDetails]:
        """Describes the sets with these numbers, or all."""
        rows = (line.split("\t") for line in self._run("sets.tsv.gz", numbers))
        return [SetDetails(name, description, int(size)) for name, description, size in rows]

    def members(self, numbers: range | None = None) -> "Ragged":
        """Returns the genes of the sets with these numbers, or of all."""
        import numpy as np

        from validator.core.ragged import Ragged, offsets_of

        lines = self._run("set2gene.tsv.gz", numbers)
        rows = [np.array(line.split(), np.int32).cumsum(dtype=np.int32) for line in lines]
        sizes = [len(row) for row in rows]
        if sizes != [details.size for details in self.sets(numbers)]:
            raise ValueError("the sets are not of their stated sizes")
        return Ragged(offsets_of(np.array(sizes)), np.concatenate(rows))

    def _run(self, suffix: str, numbers: range | None) -> list[str]:
        lines = self.lines(suffix)
        return lines if numbers is None else lines[numbers.start : numbers.stop]


class Reader(Tables):
    """Also reads single lines by range, and the gene files, which may be kept in `genes`."""

    def __init__(self, store: Store, species: str, genes: Store | None = None) -> None:
        super().__init__(store.whole, species)
        self._store, self.gene_store = store, genes or store
        self.release = store.release
        self._starts = cache(
            lambda table: [0, *accumulate(length + 1 for length in self.line_lengths(table))]
        )
        self.line_lengths = cache(self._line_lengths)
        """Returns the length of each line of a table, in bytes."""
        self._ranges = cache(lambda table: self.lines(f"{table}.tsv.ranges.gz"))

    def _line_lengths(self, table: str) -> list[int]:
        if table in ("gene2set", "set2gene"):
            return list(map(int, self._ranges(table)))
        column = 1 if table.startswith("tokens") else 0
        return [int(line.split("\t")[column]) for line in self._ranges(table)]

    def tokens(self, table: str) -> list[str]:
        """Returns the token of each line of "tokens-names" or "tokens-descriptions"."""
        return [line.partition("\t")[0] for line in self._ranges(table)]

    @cached_property
    def sizes(self) -> list[int]:
        """The size of each set."""
        return [int(line.partition("\t")[2]) for line in self._ranges("sets")]

    def lists(self, table: str, numbers: Sequence[int]) -> Iterator[Iterator[int]]:
        """Yields these lines of a table of lists, such as "gene2set"."""
        return map(decode, self._some_lines(table, numbers))

    def some_sets(self, numbers: Sequence[int]) -> list[SetDetails]:
        """Describes a few sets, and reads no others."""
        rows = (line.decode().split("\t") for line in self._some_lines("sets", numbers))
        return [
            SetDetails(name, description, self.sizes[number])
            for number, (name, description) in zip(numbers, rows, strict=True)
        ]

    @property
    def gene_count(self) -> int:
        """The number of genes, whether or not they are in a set."""
        return len(self._ranges("gene2set"))

    @cached_property
    def genes(self) -> GeneFiles:
        """The gene files. Refuses others than those that the database was built with."""
        files = read_gene_files(self.gene_store, self.species)
        require_built_with(self._store, self.species, files, self.gene_count)
        return files

    def biotypes(self) -> GeneLines | None:
        """Returns each gene's types, or None if there is no file of them."""
        name = f"{self.species}_biotype.tsv.gz"
        for store in dict.fromkeys((self.gene_store, self._store)):
            if store.has(name):
                lines = GeneLines.unpack(store.whole(name))
                if len(lines) != self.gene_count:
                    raise InputError(
                        f"{quote(name)} at {quote_path(store.path_or_url)} does not have "
                        "one line for each gene.",
                        "Write the species' gene files again with feedstock genes.",
                    )
                return lines
        return None

    def _some_lines(self, table: str, numbers: Sequence[int]) -> list[bytes]:
        starts = self._starts(table)
        spans = [(starts[number], starts[number + 1] - starts[number] - 1) for number in numbers]
        return self._store.parts(f"{self.species}_{table}.tsv", spans)


def _unpacked_lines(data: bytes) -> list[str]:
    return gzip.decompress(data).decode().split("\n")[:-1]
