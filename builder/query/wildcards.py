"""Matches names against patterns with * and ?."""

import fnmatch
import re
from collections.abc import Callable, Iterable

from builder.database.gene_files import GeneFiles


def is_wild(text: str) -> bool:
    """Tells whether a text has a wildcard."""
    return "*" in text or "?" in text


def matcher(pattern: str) -> Callable[[str], object]:
    """Returns a function that tests a whole text against a pattern. Only * and ? are special."""
    return re.compile(fnmatch.translate(pattern.replace("[", "[[]"))).match


def genes_called(files: GeneFiles, terms: Iterable[str]) -> set[int]:
    """Returns the lines of the gene files that these names or patterns stand for."""
    genes: set[int] = set()
    for term in map(str.upper, terms):
        for name in filter(matcher(term), files.by_name) if is_wild(term) else [term]:
            genes.update(files.by_name.get(name, ()))
    return genes
