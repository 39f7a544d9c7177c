"""Defines what a query means, whichever kind of index answers it."""

import fnmatch
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Protocol

from builder.query.asked_genes import GeneReader, Respelling, combined, could_be_symbol
from builder.query.enrichment import Draw, Significance, rank
from builder.query.synonyms import Synonyms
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
    members: list[str] | None = None
    """Its genes, if they were asked for."""
    pvalue: float | None = None
    fdr: float | None = None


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


@dataclass(frozen=True)
class Question:
    """Asks for the sets with any of the genes, all of the words, and the name."""

    genes: Sequence[str]
    text: str | None
    name: str | None
    limit: int
    """How many sets to describe; 0 for all."""
    members: bool = False
    enrich: bool = False
    """Ranks by p-value, and not by overlap."""


class Index(Protocol):
    """What a search needs of a database or a look-up index. Each numbers its sets its own way."""

    species: str
    word_characters: str

    def with_gene(self, gene: str) -> set[int] | None:
        """Returns the sets that hold the gene, or None if the index does not know it."""

    def identities(self, genes: list[str], holder: int) -> list[frozenset[int]]:
        """Returns equal values for names of the same gene. The set `holder` holds them all."""

    def draw(self, genes: list[str]) -> Draw:
        """Returns what an enrichment test needs to know about a list of genes."""

    def with_word(self, word: str) -> set[int]:
        """Returns the sets whose text holds the word."""

    def with_name(self, name: str) -> set[int]:
        """Returns the sets with this name."""

    def details(self, numbers: list[int]) -> list[FoundSet]:
        """Describes each set, in the order given."""

    def members(self, numbers: list[int]) -> list[list[str]]:
        """Names the genes of each set, by symbol where they have one."""


def matcher(pattern: str) -> Callable[[str], object]:
    """Returns a function that tests a whole text against a pattern. Only * and ? are special."""
    return re.compile(fnmatch.translate(pattern.replace("[", "[[]"))).match


def search(index: Index, synonyms: Synonyms, question: Question) -> Answer:
    """Answers a question. The sets with the most of its genes, or the least p-value, come first."""
    conditions = _sets_with_words_and_name(index, question)
    sets_with = cache(index.with_gene)
    reader = GeneReader(lambda gene: sets_with(gene.upper()) is not None, synonyms)
    asked = combined([reader.read(value) for value in question.genes])
    tested: dict[int, Significance] = {}
    if question.enrich:
        draw = index.draw(list(asked.terms))
        tested = rank(draw, set.intersection(*conditions) if conditions else range(len(draw.sizes)))
        overlaps, numbers = draw.overlaps, list(tested)
    else:
        holders = {term.upper(): sets_with(term.upper()) or set() for term in asked.terms}
        overlaps = _overlaps(index, holders)
        if question.genes:
            conditions.append(set(overlaps))
        numbers = sorted(set.intersection(*conditions), key=lambda at: (-overlaps[at], at))
    shown = numbers[: question.limit or None]
    found = []
    for number, details in zip(shown, index.details(shown), strict=True):
        if question.genes:
            details = replace(details, overlap=overlaps[number])
        if question.enrich:
            details = replace(details, pvalue=tested[number].pvalue, fdr=tested[number].fdr)
        found.append(details)
    if question.members:
        found = [
            replace(details, members=sorted(members))
            for details, members in zip(found, index.members(shown), strict=True)
        ]
    unknown = list({gene.upper(): gene for gene in asked.unknown}.values())
    wants_synonyms = any(map(could_be_symbol, unknown)) and not synonyms.at_hand
    return Answer(
        species=index.species,
        total=len(numbers),
        sets=found,
        unknown_genes=unknown,
        read_as=asked.respellings,
        candidates=asked.candidates,
        wanted_file=synonyms.file_name if wants_synonyms else None,
    )


def _sets_with_words_and_name(index: Index, question: Question) -> list[set[int]]:
    """Returns the sets that meet each condition other than the genes."""
    conditions: list[set[int]] = []
    if question.text is not None:
        words = re.findall(f"[*?{re.escape(index.word_characters)}]+", question.text)
        if not words:
            raise InputError(
                f"{quote(question.text)} has no word to look for.",
                "Only ASCII letters and digits are indexed.",
            )
        conditions += map(index.with_word, dict.fromkeys(word.lower() for word in words))
    if question.name is not None:
        conditions.append(index.with_name(question.name))
    return conditions


def _overlaps(index: Index, holders: dict[str, set[int]]) -> Counter[int]:
    """Counts the genes that each set holds. Several names of one gene count once."""
    # Names of one gene have the same sets, so only those need a closer look.
    names_by_sets: dict[frozenset[int], list[str]] = {}
    for gene, numbers in holders.items():
        names_by_sets.setdefault(frozenset(numbers), []).append(gene)
    overlaps: Counter[int] = Counter()
    for sets, names in names_by_sets.items():
        distinct = len(set(index.identities(names, min(sets)))) if sets and len(names) > 1 else 1
        overlaps.update(dict.fromkeys(sets, distinct))
    return overlaps
