"""Defines what a query means, whichever kind of index answers it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from builder.database.reader import Reader
from builder.query.asked_genes import AskedGenes, GeneReader, combined, could_be_symbol
from builder.query.pasted import find_genes
from builder.query.records import Answer, Index, Question
from builder.query.sets import chosen_sets, described
from builder.query.synonyms import Synonyms
from builder.query.tester import Tester
from builder.query.wildcards import genes_called, is_wild
from builder.query.words import sets_with_each_word
from validator.core.errors import InputError
from validator.core.quoting import count, listing, quote


def search(index: Index, synonyms: Synonyms, question: Question) -> Answer:
    """Answers a question. The sets with the most of its genes, or the least p-value, come first."""
    if question.enrich:
        return enrich_each(index, synonyms, question, [question.genes])[0]
    terms, answer = _about_genes(index, synonyms, question.genes)
    return _by_overlap(index, question, terms, answer)


def enrich_each(
    index: Index, synonyms: Synonyms, question: Question, lists: Sequence[Sequence[str]]
) -> list[Answer]:
    """Tests each list as if it were the question's only one. What they share is done once."""
    database, notes = index.database(), list[str]()
    background: str | set[int] | None = question.background
    if question.background_genes is not None:
        reader = GeneReader(index.knows, synonyms)
        background, notes = _own_background(database, question.background_genes, reader)
    conditions = _sets_with_words_and_name(index, question)
    tester, answers = Tester(index, question, background, conditions), []
    for texts in lists:
        terms, answer = _about_genes(index, synonyms, texts)
        answer = replace(answer, notes=answer.notes + notes)
        answers.append(tester.test(genes_called(database.genes, terms), answer))
    return answers


def _about_genes(
    index: Index, synonyms: Synonyms, texts: Sequence[str]
) -> tuple[list[str], Answer]:
    """Returns what to look up, and an answer that so far only tells how the texts were read."""
    asked, notes = _read_genes(texts, GeneReader(index.knows, synonyms), "the list")
    unknown = list({gene.upper(): gene for gene in asked.unknown}.values())
    wants_synonyms = any(map(could_be_symbol, unknown)) and not synonyms.at_hand
    return asked.terms, Answer(
        species=index.species,
        total=0,
        sets=[],
        unknown_genes=unknown,
        read_as=asked.respellings,
        candidates=asked.candidates,
        wanted_file=synonyms.file_name if wants_synonyms else None,
        notes=notes,
        release=index.release,
    )


def _read_genes(
    texts: Sequence[str], reader: GeneReader, what: str
) -> tuple[AskedGenes, list[str]]:
    """Returns the genes of some texts, which the notes that come with them call `what`."""
    values, notes = [], []
    for text in texts:
        if re.search(r"[\r\n]|\s#", text):
            pasted = find_genes(text, reader, what)
            values += pasted.values
            notes += pasted.notes
        else:
            values.append(text)
    asked = combined([reader.read(value) for value in values])
    numbers = [label for label in asked.labels if label.isdecimal()]
    renamed = {gene for one in asked.respellings if one.text.isdecimal() for gene in one.genes}
    if numbers and set(asked.labels) - {*numbers, *renamed}:
        notes.append(
            f"Beside the names in {what}, these numbers were read as Entrez IDs: "
            f"{listing(numbers, 10)}. Remove any that is a rank or a count."
        )
    patterns = list(filter(is_wild, asked.terms))
    if patterns and len(patterns) < len(asked.terms):
        notes.append(
            f"These stand for every gene that fits, since * and ? are wildcards: "
            f"{listing(map(quote, patterns), 10)}. Remove any that only marks a gene in {what}."
        )
    return asked, notes


def _by_overlap(index: Index, question: Question, terms: list[str], answer: Answer) -> Answer:
    conditions = _sets_with_words_and_name(index, question)
    overlaps = _overlaps(
        index, {term: index.with_gene(term) for term in set(map(str.upper, terms))}
    )
    if question.genes:
        conditions.append(set(overlaps))
    if question.collections or question.min_size or question.max_size is not None:
        conditions.append(chosen_sets(index.database(), question, index.database().sizes))
    numbers = sorted(set.intersection(*conditions), key=lambda at: (-overlaps[at], at))
    shown = numbers[: question.limit or None]
    sets = [
        replace(found, overlap=overlaps[number] if question.genes else None)
        for number, found in zip(shown, described(index, question, shown), strict=True)
    ]
    return replace(answer, total=len(numbers), sets=sets)


def _own_background(database: Reader, text: str, reader: GeneReader) -> tuple[set[int], list[str]]:
    """Returns the genes of the user's background, and notes on how it was read."""
    given, notes = _read_genes([text], reader, "the background")
    if not given.terms:
        raise InputError(
            f"The background has no gene of species {database.species}.",
            "Give --background a list of symbols, Entrez IDs or Ensembl IDs of that species.",
        )
    if given.respellings:
        first = given.respellings[0]
        notes.append(
            f"Read {count(len(given.respellings), 'name')} of the background in another spelling, "
            f"such as {quote(first.text)} as {listing(map(quote, first.genes))}."
        )
    if unknown := list(dict.fromkeys(given.unknown)):
        notes.append(
            f"Left out {count(len(unknown), 'unknown name')} of the background: "
            f"{listing(map(quote, unknown))}."
        )
    return genes_called(database.genes, given.terms), notes


def _sets_with_words_and_name(index: Index, question: Question) -> list[set[int]]:
    """Returns the sets that meet each condition other than the genes."""
    conditions: list[set[int]] = []
    if question.text is not None:
        conditions += sets_with_each_word(index, question.text)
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
