"""Defines `builder.enrich` and `builder.search`."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from builder.analysis.asking import Answers, Table, ask, with_background
from builder.analysis.plot import dot_plot, require_drawable, save
from builder.analysis.showing import notes_of
from builder.query.json_fields import row_of
from builder.query.records import Question
from validator.core.errors import Failure, InputError
from validator.core.quoting import QUOTED, count, quote

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Place = str | os.PathLike[str]
_KEYWORDS = {"gene": "genes", "gene-file": "genes", "genes": "gene_files", "lists": "genes"}
_COLUMNS = ("name", "description", "collection", "size", "set", "overlap")


class FoundSets:
    """What a search found."""

    rows: list[dict[str, Any]]
    """A dict for each set, with the keys of `feedstock query --format json`."""
    notes: list[str]
    """The warnings, and then what was mended or left out."""
    _columns: tuple[str, ...] = _COLUMNS

    def __init__(self, answers: Answers) -> None:
        self._answers = answers
        self.rows = [
            row_of(found) | ({} if name is None else {"list": name})
            for name, answer in answers.each.items()
            for found in answer.sets
        ]
        self.notes = list(map(_as_keywords, notes_of(answers)))

    def __repr__(self) -> str:
        return "\n".join(
            [f"<{type(self).__name__} with {count(len(self.rows), 'row')}>", *self.notes[:10]]
        )

    def to_pandas(self) -> Any:
        """Returns the rows as a DataFrame. It needs pandas."""
        import pandas

        named = [] if None in self._answers.each else ["list"]
        return pandas.DataFrame(self.rows, columns=None if self.rows else [*self._columns, *named])


class Enrichment(FoundSets):
    """What a test found, with each list's most significant sets first."""

    _columns = (*_COLUMNS, "pvalue", "fdr", "genes", "fold")

    def plot(self, path: _Place | None = None, *, top: int | None = None) -> "Figure":
        """Returns a dot plot of each list's `top` significant sets, and saves it at any `path`."""
        require_drawable(Path(path) if path else None)
        figure = dot_plot(self._answers.each, top)
        if path:
            save(figure, Path(path))
        return figure


def enrich(
    database: _Place,
    genes: Any,
    *,
    species: str | int | None = None,
    background: Any = None,
    collection: str | Iterable[str] | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    gene_files: _Place | None = None,
    **options: Any,
) -> Enrichment:
    """Tests genes against a database's sets, as `feedstock query --enrich` does.

    Args:
        genes: One list, a dict of lists, or a table of lists: a frame or a `Path`.
        background: All genes that were measured, a file of them, or the name of a universe.
        options: How to read a table, as for `builder.add`.
    """
    with _in_keywords():
        question = _question(collection, enrich=True, min_size=min_size or 0, max_size=max_size)
        if background is None or isinstance(background, str | os.PathLike):
            question = with_background(question, background)
        else:
            question = replace(question, background_genes=", ".join(_texts(background)))
        lists: dict[str, list[str]] | Table | None = None
        if options or hasattr(genes, "columns") or isinstance(genes, os.PathLike):
            lists = Table(genes, options, in_python=True)
        elif isinstance(genes, Mapping):
            lists = {str(name): _texts(one) for name, one in genes.items()}
            if len(lists) < len(genes):
                raise InputError("Two lists have the same name, as 1 and '1' do.", "Rename one.")
        else:
            question = replace(question, genes=_texts(genes))
        return Enrichment(_ask(database, species, gene_files, question, lists))


def search(
    database: _Place,
    *,
    genes: Any = None,
    text: str | None = None,
    name: str | None = None,
    species: str | int | None = None,
    collection: str | Iterable[str] | None = None,
    gene_files: _Place | None = None,
) -> FoundSets:
    """Finds the sets with any of the genes, all of the words and the name, as `feedstock query`."""
    with _in_keywords():
        question = replace(_question(collection), genes=_texts(genes), text=text, name=name)
        if genes is not None and not question.genes:
            raise InputError("genes= holds no gene.", "Give some, or leave it out.")
        return FoundSets(_ask(database, species, gene_files, question, None))


def _question(collection: str | Iterable[str] | None, **more: Any) -> Question:
    titles = [collection] if isinstance(collection, str) else list(collection or ())
    return Question([], None, None, limit=0, collections=titles, **more)


def _ask(
    database: _Place,
    species: str | int | None,
    gene_files: _Place | None,
    question: Question,
    lists: dict[str, list[str]] | Table | None,
) -> Answers:
    files = None if gene_files is None else os.fspath(gene_files)
    return ask(
        os.fspath(database), None if species is None else str(species), files, question, lists
    )


def _texts(genes: Any) -> list[str]:
    """Returns a list's genes as text. A whole number is an Entrez ID, and a blank is skipped."""
    if isinstance(genes, Mapping) or hasattr(genes, "columns"):
        raise InputError("A dict or a frame is not one list of genes.", "Give one of its columns.")
    is_several = isinstance(genes, Iterable) and not isinstance(genes, str | bytes)
    values = sorted(genes, key=str) if isinstance(genes, set | frozenset) else genes
    texts = []
    for gene in values if is_several else [genes]:
        if isinstance(gene, str):
            texts.append(gene)
        elif isinstance(gene, Real) and not isinstance(gene, bool) and float(gene).is_integer():
            texts.append(str(int(float(gene))))
        elif str(gene) not in ("None", "nan", "<NA>"):
            raise InputError(
                f"{quote(gene)} is no gene.",
                "Give symbols and Ensembl IDs as text, and Entrez IDs as whole numbers. "
                "Of a series of scores, give the index.",
            )
    return texts


def _as_keywords(text: str) -> str:
    """Rewords the flags in one of our messages, and leaves what it quotes alone."""

    def reworded(found: re.Match[str]) -> str:
        flag = found["flag"]
        return f"{_KEYWORDS.get(flag, flag).replace('-', '_')}=" if flag else found[0]

    text = re.sub(rf"{QUOTED}|(?<!\S)--(?P<flag>[a-z][a-z-]+)", reworded, text)
    return text.replace("genes= or genes=", "genes=").replace(
        "background= a file of", "background="
    )


@contextmanager
def _in_keywords() -> Iterator[None]:
    try:
        yield
    except Failure as failure:
        failure.message, failure.hint = _as_keywords(failure.message), _as_keywords(failure.hint)
        failure.args = (failure.message,)
        raise
