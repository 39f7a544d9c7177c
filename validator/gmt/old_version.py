"""Reads the sets that a collection had before a change, where they can still be had."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from validator.core.errors import Failure
from validator.gmt.reader import GeneSets, read_gmt
from validator.io.sources import Source
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock


@dataclass(frozen=True)
class OldVersion:
    """A collection before its change: either its sets, or why they cannot be had."""

    sets: GeneSets | None = None
    sha256: str = ""
    obstacle: str = ""
    release: str = ""
    """The release that the sets are from, if the old file is gone. There is then no sha256."""


class NoOldVersion(Exception):
    """The old file cannot be had, for the reason in the message."""


def read_old_sets(
    feedstock: Feedstock, fields: Any, open_old: Callable[[Entry], AbstractContextManager[Source]]
) -> OldVersion:
    """Reads an old entry's sets with today's gene files, so that the genes can be compared.

    `open_old` opens the entry's file as it was then, or raises NoOldVersion.
    """
    try:
        entry = Entry.model_validate(fields)
    except ValidationError:
        return OldVersion(obstacle="Its entry was faulty.")
    try:
        with open_old(entry) as source:
            return OldVersion(_sets_in(source, entry, feedstock), source.sha256)
    except NoOldVersion as reason:
        return OldVersion(obstacle=str(reason))
    except Failure as failure:
        return OldVersion(obstacle=failure.message)


def _sets_in(source: Source, entry: Entry, feedstock: Feedstock) -> GeneSets:
    genes = feedstock.library.genes(entry.species)
    if genes is None or entry.id not in genes.columns:
        raise NoOldVersion("There are no gene files for its identifiers.")
    limits, described = feedstock.settings.limits, entry.has_descriptions is not False
    index = genes.index(entry.id, source.sha256)
    return read_gmt(source.file, index, limits, entry.encoding, described).sets
