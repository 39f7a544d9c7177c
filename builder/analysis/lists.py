"""Reads a table of many gene lists, as `add` would read its sets."""

import hashlib
import io
import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.pipeline import convert
from builder.convert.questions import Question, asking
from builder.convert.sources.files import sheets_of, without_suffix
from builder.convert.sources.folder import pack_folder
from builder.convert.sources.frame import InMemory
from builder.database.reader import Reader
from builder.database.store import Missing, Store
from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import count, printable, quote_path
from validator.core.settings import Limits
from validator.genes.files import Genes, read_genes
from validator.io.folder import not_found
from validator.io.sources import Source


def read_lists(
    table: Any, arguments: dict[str, Any], database: Reader, say: Phrasing
) -> tuple[dict[str, list[str]], list[str]]:
    """Returns each list by its name, and notes. `table` is a path, an open file or a frame."""
    limits, is_path = Limits(), isinstance(table, str | os.PathLike)
    options = Options.of(arguments | {"species": database.species}, say)
    name = without_suffix(os.path.basename(table)) if is_path else "list"
    genes = cache(partial(_genes_of, database, limits))
    context = Context(lambda _: genes(), limits, name or "list", say, is_for_lists=True)
    if is_path or hasattr(table, "read"):
        found = sheets_of(io.BytesIO(_contents(table, limits)), options, context)
    else:
        found = InMemory(table).sheets(options, context)
    outcome = convert(found, options, context)
    if isinstance(outcome, Question):
        raise asking(outcome, say)
    if outcome is None:
        raise InputError(
            "No list of genes was found.", f"Say how it is laid out with {say.field('layout')}."
        )
    lists, times = {}, Counter[str]()
    for one in outcome.sets:
        times[one.name] += 1
        lists[one.name + f" ({times[one.name]})" * (times[one.name] > 1)] = one.genes
    notes = [f"Warning: {one.message} {one.hint}" for one in outcome.findings]
    notes += [*outcome.understood, f"Made {count(len(lists), 'list')}."]
    if outcome.usual:
        notes.append(f"The usual selection for such a table: {outcome.usual.worded(say)}")
    return lists, list(map(printable, notes))


def _contents(table: Any, limits: Limits) -> bytes:
    if hasattr(table, "read"):
        return table.read()
    if os.path.isdir(table):
        pack_folder(Path(table), packed := io.BytesIO(), limits)
        return packed.getvalue()
    if not os.path.exists(table):
        raise InputError(f"There is no file {quote_path(table)}.", "Give the path of a table.")
    return Path(table).read_bytes()


def _genes_of(database: Reader, limits: Limits) -> list[Genes]:
    genes = read_genes(database.species, partial(_opened, database.gene_store), limits)
    # The database's own reader explains files that are missing, or are not those of its build.
    return [genes] if database.genes and genes else []


@contextmanager
def _opened(store: Store, name: str) -> Iterator[Source]:
    try:
        data = store.whole(name)
    except Missing:
        raise not_found(name, []) from None
    yield Source(io.BytesIO(data), hashlib.sha256(data).hexdigest())
