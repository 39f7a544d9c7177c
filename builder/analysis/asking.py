"""Checks a question, and gets its answers. The command and the functions both come through here."""

import os
from dataclasses import dataclass, field, replace
from typing import Any

from builder.database.damage import damage_explained
from builder.query.asked_genes import WORD
from builder.query.gene_list import read_gene_list
from builder.query.locate import open_index
from builder.query.records import Answer, Question
from builder.query.search import enrich_each, search
from builder.query.synonyms import Synonyms
from builder.query.universe import KINDS
from validator.core.errors import InputError
from validator.core.quoting import listing, quote, quote_path


class BadQuestion(InputError):
    """The arguments do not go together."""

    status = 2


@dataclass(frozen=True)
class Table:
    """Many lists that are still to be converted."""

    source: Any
    """A path, an open file or a frame."""
    options: dict[str, Any]
    in_python: bool = False


@dataclass(frozen=True)
class Answers:
    """The answer for each list, by its name. The one list of a plain question has none."""

    each: dict[str | None, Answer]
    notes: list[str] = field(default_factory=list)
    """What concerns all lists."""


def with_background(question: Question, background: str | os.PathLike[str] | None) -> Question:
    """Gives the question a kind of universe, or the genes in a file."""
    if background is None or background in KINDS:
        return replace(question, background=None if background is None else str(background))
    if not os.path.exists(background) or os.path.isdir(background):
        raise BadQuestion(
            f"For --background, there is no file {quote_path(background)}.",
            f"Give a file of genes, or {listing(KINDS, last='or')}.",
        )
    with open(background, "rb") as file:
        return replace(question, background_genes=read_gene_list(file, "The background"))


def ask(
    path_or_url: str,
    species: str | None,
    gene_files: str | None,
    question: Question,
    lists: dict[str, list[str]] | Table | None = None,
) -> Answers:
    """Answers the question, or with `lists` tests each of those in place of its genes."""
    question = replace(question, genes=[text for text in question.genes if WORD.search(text)])
    _check(question, lists)
    with damage_explained(path_or_url):
        index = open_index(path_or_url, species, gene_files)
        searched = index.release.address if index.release else path_or_url
        synonyms, notes = Synonyms(gene_files or searched, index.species), list[str]()
        if lists is None:
            return Answers({None: search(index, synonyms, question)})
        database = index.database()
    if isinstance(lists, Table):
        # This loads Arrow, which a single list does without.
        from builder.analysis.lists import read_lists
        from builder.convert.keywords import AS_KEYWORDS
        from validator.core.phrasing import AS_FLAGS

        say = AS_KEYWORDS if lists.in_python else AS_FLAGS
        lists, notes = read_lists(lists.source, lists.options, database, say)
    with damage_explained(path_or_url):
        answers = enrich_each(index, synonyms, question, list(lists.values()))
    each: dict[str | None, Answer] = dict(zip(lists, answers, strict=True))
    if empty := [
        quote(name) for name, one in each.items() if not (one.universe and one.universe.inside)
    ]:
        notes.insert(0, f"Warning: No gene is known and in the universe in {listing(empty, 20)}.")
    return Answers(each, notes)


def _check(question: Question, lists: object) -> None:
    if (question.background or question.background_genes) and not question.enrich:
        raise BadQuestion(
            "--background is the universe of a test, so it needs --enrich.", "Add that."
        )
    if min(question.min_size, question.max_size or 0) < 0:
        raise BadQuestion("A size cannot be under 0.", "Check --min-size and --max-size.")
    if question.max_size is not None and question.min_size > question.max_size:
        raise BadQuestion("--min-size cannot be more than --max-size.", "Swap them.")
    if lists is not None and (question.genes or not question.enrich):
        raise BadQuestion("--lists needs --enrich, and no other genes.", "Give those two alone.")
    if question.enrich and not (question.genes or lists):
        raise BadQuestion("A test needs genes.", "Give them with --gene or --gene-file.")
    is_open = question.text is None and question.name is None
    if is_open and not (question.genes or lists or question.collections):
        raise BadQuestion("Say what to look for.", "Give --gene, --text or --name.")
