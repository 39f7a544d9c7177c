"""Defines `builder.diff`, which gives the record that `feedstock diff` prints."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from builder.database.store import Store
from builder.difference.compare import Comparison, compare


def diff(
    old: str | os.PathLike[str],
    new: str | os.PathLike[str],
    *,
    species: str | int | None = None,
    collection: str | Iterable[str] | None = None,
) -> dict[str, Any]:
    """Returns how two databases differ, as `feedstock diff --format json` prints it.

    Args:
        old: The folder or URL of the earlier database.
        new: That of the later one.
        species: A taxonomy ID or a name. By default all species are compared.
        collection: The old or new title of a collection, or several. By default all are compared.

    Raises:
        InputError: A database is damaged, or neither has what was asked for.
        ServiceError: A server cannot be reached.
    """
    titles = [collection] if isinstance(collection, str) else list(collection or ())
    asked = None if species is None else str(species)
    return compare_at(os.fspath(old), os.fspath(new), asked, titles).difference.as_dict()


def compare_at(
    old: str, new: str, species: str | None = None, titles: Sequence[str] = ()
) -> Comparison:
    """Opens the databases at two folders or URLs, and compares them."""
    return compare(Store(old), Store(new), species, titles)
