"""Defines what a query means, whichever kind of index answers it."""

import fnmatch
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from validator.core.errors import InputError
from validator.core.quoting import quote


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
    """How many of the genes that were asked for it holds."""


@dataclass(frozen=True)
class Answer:
    """The sets to show, how many fit in all, and the genes that the index does not know."""

    species: str
    total: int
    sets: list[FoundSet]
    unknown_genes: list[str]


class Index(Protocol):
    """What a search needs of a database or a look-up index. Each numbers its sets its own way."""

    species: str
    word_characters: str

    def with_gene(self, gene: str) -> set[int] | None:
        """Returns the sets that hold the gene, or None if the index does not know it."""

    def with_word(self, word: str) -> set[int]:
        """Returns the sets whose text holds the word."""

    def with_name(self, name: str) -> set[int]:
        """Returns the sets with this name."""

    def details(self, numbers: list[int]) -> list[FoundSet]:
        """Describes each set, in the order given."""


def matcher(pattern: str) -> Callable[[str], object]:
    """Returns a function that tests a whole text against a pattern. Only * and ? are special."""
    return re.compile(fnmatch.translate(pattern.replace("[", "[[]"))).match


def search(
    index: Index, genes: Sequence[str], text: str | None, name: str | None, limit: int
) -> Answer:
    """Finds the sets with any of the genes, all of the words, and the name.

    Those with the most of the genes come first.
    """
    conditions = []
    if text is not None:
        words = re.findall(f"[*?{re.escape(index.word_characters)}]+", text)
        if not words:
            raise InputError(
                f"{quote(text)} has no word to look for.",
                "Only ASCII letters and digits are indexed.",
            )
        conditions += [
            index.with_word(word) for word in dict.fromkeys(word.lower() for word in words)
        ]
    if name is not None:
        conditions.append(index.with_name(name))
    holders = {gene: index.with_gene(gene) for gene in genes}
    overlaps = Counter(number for sets in holders.values() for number in sets or ())
    if genes:
        conditions.append(set(overlaps))
    numbers = sorted(set.intersection(*conditions), key=lambda number: (-overlaps[number], number))
    shown = numbers[: limit or None]
    found = [
        replace(details, overlap=overlaps[number] if genes else None)
        for number, details in zip(shown, index.details(shown), strict=True)
    ]
    return Answer(
        index.species, len(numbers), found, [gene for gene, sets in holders.items() if sets is None]
    )
