"""Chooses the genes that a list is taken to be drawn from, and cuts list and sets to them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, compress, count

from builder.database.gene_files import CODING
from builder.database.reader import Collection, Reader
from builder.query.enrichment import Draw
from validator.core.errors import InputError

KINDS = ("coding", "collection", "database")
"""The universes that can be asked for by name."""
_RAREST_SHARE = 5
"""A type is kept if the list's commonest type has at most this many times its genes."""


@dataclass(frozen=True)
class Universe:
    """The universe of a test, as the answer describes it."""

    kind: str
    """One of KINDS, "noncoding" or "file"."""
    size: int
    inside: int
    """How many of the asked genes are in it."""
    outside: list[str]
    """The asked genes that are not."""
    types: list[str] | None = None
    """With "noncoding", the types of its genes."""
    collections: dict[str, int] | None = None
    """With "collection", the size of each one's own universe, by title."""

    @property
    def cuts_sets(self) -> bool:
        """Whether a set may have genes outside it."""
        return self.kind not in ("collection", "database")


@dataclass(frozen=True)
class Pool:
    """The genes of a universe, and a database's sets within it. Many lists may share one."""

    kind: str
    genes: set[int]
    sizes: Sequence[int]
    """Of every set."""
    types: list[str] | None = None
    own: dict[str, set[int]] = field(default_factory=dict)
    """With "collection", each one's own genes, by title."""

    def draws(self, asked: set[int], collections: list[Collection]) -> list[Draw]:
        """Returns a list as drawn from the universe of each collection."""
        pools = [self.own.get(one.title, self.genes) for one in collections]
        return [
            Draw(len(pool), len(asked & pool), one.sets)
            for one, pool in zip(collections, pools, strict=True)
        ]

    def described(self, asked: set[int], label: Callable[[int], str]) -> Universe:
        """Returns what an answer says of it, for one list."""
        outside = list(map(label, sorted(asked - self.genes)))
        sizes = {title: len(members) for title, members in self.own.items()} or None
        inside = len(asked) - len(outside)
        return Universe(self.kind, len(self.genes), inside, outside, self.types, sizes)


class Pools:
    """Finds each list's universe, by `background`: one of KINDS, the user's own genes, or None."""

    def __init__(
        self, database: Reader, background: str | set[int] | None, collections: list[Collection]
    ) -> None:
        self._database, self._background, self._collections = database, background, collections
        is_by_type = background in (None, "coding")
        self._type_of = _gene_types(database) if is_by_type else None
        self._with_types = cache(self._pool)
        if background == "coding" and not self._type_of:
            raise InputError(
                "The database does not say which genes code for proteins.",
                "Give --background a file of the genes that you measured. Or write the gene files "
                "again with feedstock genes, and build the database again.",
            )

    def of(self, asked: set[int]) -> Pool:
        """Returns the universe of a list. Without a background, that is the one which suits it."""
        if self._background is None and self._type_of:
            return self._with_types(*_types_that_suit(asked, self._type_of))
        return self._with_types(CODING)

    def _pool(self, *types: str) -> Pool:
        database = self._database
        if isinstance(self._background, set):
            return Pool("file", self._background, _sizes_within(database, self._background))
        if self._background == "collection":
            own = {
                one.title: set(chain.from_iterable(database.lists("set2gene", one.sets)))
                for one in self._collections
            }
            return Pool("collection", set().union(*own.values()), database.sizes, own=own)
        if not self._type_of:
            lengths = database.line_lengths("gene2set")
            return Pool("database", set(compress(count(), lengths)), database.sizes)
        genes = set(compress(count(), map(types.__contains__, self._type_of)))
        sizes = _sizes_within(database, genes)
        if types == (CODING,):
            return Pool("coding", genes, sizes)
        return Pool("noncoding", genes, sizes, list(types))


def _gene_types(database: Reader) -> list[str] | None:
    """Returns one type for each gene, or None unless some gene is known to code for a protein."""
    lines = database.biotypes()
    if lines is None:
        return None
    types = lines.map(lambda names: CODING if CODING in names else next(iter(names), "unknown"))
    return types if CODING in types else None


def _types_that_suit(asked: set[int], type_of: list[str]) -> list[str]:
    """Returns the protein-coding type, or the list's main ones if it is mostly of other genes."""
    others = Counter(type_of[gene] for gene in asked if type_of[gene] != CODING)
    if 2 * others.total() <= len(asked):
        return [CODING]
    most = max(others.values())
    return sorted(biotype for biotype, genes in others.items() if _RAREST_SHARE * genes >= most)


def _holders(database: Reader, genes: list[int]) -> Counter[int]:
    """Counts how many of these genes each set holds."""
    return Counter(chain.from_iterable(database.lists("gene2set", genes)))


def _sizes_within(database: Reader, genes: set[int]) -> list[int]:
    """Returns how many of `genes` each set holds. It reads their lines or the others', if fewer."""
    lengths = database.line_lengths("gene2set")
    if 2 * sum(lengths[gene] for gene in genes) < sum(lengths):
        inside = _holders(database, sorted(genes))
        return [inside.get(number, 0) for number in range(len(database.sizes))]
    others = [gene for gene, length in enumerate(lengths) if length and gene not in genes]
    outside = _holders(database, others)
    return [size - outside.get(number, 0) for number, size in enumerate(database.sizes)]
