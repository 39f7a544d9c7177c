"""Defines a question, its answer, and what an index must offer to give one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from builder.database.reader import Reader
from builder.database.releases import Release
from builder.query.asked_genes import Respelling
from builder.query.universe import Universe


@dataclass(frozen=True)
class FoundSet:
    """A set that fits a query."""

    name: str
    description: str
    collection: str
    size: int
    set: int
    """Its line in the database's sets.tsv, from 0."""
    overlap: int | None = None
    """How many of the genes that were asked for it holds. A test counts those in its universe."""
    members: list[str] | None = None
    """Its genes, if they were asked for."""
    pvalue: float | None = None
    fdr: float | None = None
    size_in_universe: int | None = None
    """Its size after the cut, if the universe of a test may lack some of its genes."""
    genes: list[str] | None = None
    """Those of the list that it holds."""
    fold: float | None = None
    logs: tuple[float, float] | None = None
    """Of the p-value and the FDR, which may be too small for a float."""


@dataclass(frozen=True)
class Answer:
    """The sets to show, how many fit in all, and the genes that the index does not know."""

    species: str
    total: int
    sets: list[FoundSet]
    unknown_genes: list[str]
    read_as: list[Respelling]
    candidates: dict[str, list[str]]
    """The genes that an unknown text may be a synonym of, where that is not certain."""
    wanted_file: str | None
    """The file of synonyms, if it is not at hand and might explain an unknown gene."""
    notes: list[str]
    """What was skipped in a pasted list or a background, or may have been misread."""
    significant: int | None = None
    """How many sets a test found significant."""
    tested: int | None = None
    universe: Universe | None = None
    release: Release | None = None


@dataclass(frozen=True)
class Question:
    """Asks for the sets with any of the genes, all of the words, and the name."""

    genes: Sequence[str]
    """Texts that each name some genes. One of several lines may be a table."""
    text: str | None
    name: str | None
    limit: int
    """How many sets to describe; 0 for all."""
    members: bool = False
    enrich: bool = False
    """Ranks by p-value, and not by overlap."""
    background: str | None = None
    """The name of a kind of universe."""
    background_genes: str | None = None
    """The text of the user's own background."""
    collections: Sequence[str] = ()
    min_size: int = 0
    max_size: int | None = None
    with_all_significant: bool = False
    """Describes every significant set, even beyond the limit."""

    def allows_size(self, size: int) -> bool:
        """Tells whether a set of this size is within the bounds."""
        return self.min_size <= size and (self.max_size is None or size <= self.max_size)


class Index(Protocol):
    """What a search needs of a database or a look-up index. Each numbers its sets its own way."""

    species: str
    word_characters: str
    release: Release | None

    def knows(self, gene: str) -> bool:
        """Tells whether the text names a gene, in any letter case."""

    def with_gene(self, gene: str) -> set[int]:
        """Returns the sets that hold the gene."""

    def identities(self, genes: list[str], holder: int) -> list[frozenset[int]]:
        """Returns equal values for names of the same gene. The set `holder` holds them all."""

    def database(self) -> Reader:
        """Returns the database, for what a look-up index cannot answer."""

    def with_word(self, word: str) -> set[int]:
        """Returns the sets whose text holds the word."""

    def with_name(self, name: str) -> set[int]:
        """Returns the sets with this name."""

    def details(self, numbers: list[int]) -> list[FoundSet]:
        """Describes each set, in the order given."""

    def members(self, numbers: list[int]) -> list[list[str]]:
        """Names the genes of each set, by symbol where they have one."""
