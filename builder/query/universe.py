"""Chooses the genes that a list is taken to be drawn from, and cuts list and sets to them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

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
class Cut:
    """A list and a database's sets, within a universe."""

    universe: Universe
    draws: list[Draw]
    """One for each of the chosen collections."""
    overlaps: Counter[int]
    """How many of the list each set holds."""
    sizes: Sequence[int]
    """Of every set."""


def cut_to_universe(
    database: Reader,
    asked: set[int],
    background: str | set[int] | None,
    collections: list[Collection],
) -> Cut:
    """Cuts to `background`: one of KINDS, the user's own genes, or None for what suits the list."""
    own: dict[str, set[int]] = {}
    types = None
    if isinstance(background, set):
        kind, genes = "file", background
    elif background == "collection":
        own = {
            one.title: set(chain.from_iterable(database.lists("set2gene", one.sets)))
            for one in collections
        }
        kind, genes = "collection", set().union(*own.values())
    elif background != "database" and (type_of := _gene_types(database)):
        kept = [CODING] if background == "coding" else _types_that_suit(asked, type_of)
        kind, types = ("coding", None) if kept == [CODING] else ("noncoding", kept)
        genes = {gene for gene, biotype in enumerate(type_of) if biotype in kept}
    elif background == "coding":
        raise InputError(
            "The database does not say which genes code for proteins.",
            "Give --background a file of the genes that you measured. Or write the gene files "
            "again with feedstock genes, and build the database again.",
        )
    else:
        lengths = database.line_lengths("gene2set")
        kind, genes = "database", {gene for gene, length in enumerate(lengths) if length}
    outside = [database.genes.label(gene) for gene in sorted(asked - genes)]
    sizes_by_title = {title: len(members) for title, members in own.items()}
    universe = Universe(
        kind, len(genes), len(asked & genes), outside, types, sizes_by_title or None
    )
    pools = [own.get(one.title, genes) for one in collections]
    return Cut(
        universe,
        [
            Draw(len(pool), len(asked & pool), one.sets)
            for one, pool in zip(collections, pools, strict=True)
        ],
        _holders(database, sorted(asked & genes)),
        _sizes_within(database, genes) if universe.cuts_sets else database.sizes,
    )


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
