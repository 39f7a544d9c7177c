"""Reads the sets that a collection has before its update, where they can still be had."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from pydantic import ValidationError

from validator.core.errors import Failure
from validator.core.rule import RuleError
from validator.core.terms import is_remote
from validator.gmt.reader import GeneSets, read_gmt
from validator.io.sources import Source, open_source
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest


@dataclass(frozen=True)
class OldVersion:
    """A collection before its update: either its sets, or why they cannot be had."""

    sets: GeneSets | None = None
    sha256: str = ""
    obstacle: str = ""


def read_old_version(
    feedstock: Feedstock, manifest: Manifest, number: int, in_place: bool
) -> OldVersion:
    """Reads an entry's sets. `in_place` says that the new version is at the same path or link.

    Call it before the link is downloaded again, which replaces the copy in the cache.
    """
    try:
        entry = Entry.model_validate(manifest.fields(number))
    except ValidationError:
        return OldVersion(obstacle="Its entry was faulty.")
    if in_place and not entry.sha256:
        return OldVersion(obstacle="It was in the same place as the new one, and had no sha256.")
    if is_remote(entry.url) and feedstock.network.offline:
        return OldVersion(obstacle="It is at a link, and you gave --offline.")
    try:
        return _read(feedstock, manifest, entry)
    except RuleError as error:
        return OldVersion(obstacle=error.finding.message)
    except Failure as failure:
        return OldVersion(obstacle=failure.message)


def _read(feedstock: Feedstock, manifest: Manifest, entry: Entry) -> OldVersion:
    limits, genes = feedstock.settings.limits, feedstock.library.genes(entry.species)
    if genes is None or entry.id not in genes.columns:
        return OldVersion(obstacle="There are no gene files for its identifiers.")
    with _opened(feedstock, manifest, entry) as source:
        if entry.sha256 and not source.matches(entry.sha256, limits):
            return OldVersion(
                obstacle="The file has changed, and there is no copy of it as pinned."
            )
        described = entry.has_descriptions is not False
        gmt = read_gmt(source.file, genes.index(entry.id), limits, entry.encoding, described)
    return OldVersion(gmt.sets, source.sha256)


@contextmanager
def _opened(feedstock: Feedstock, manifest: Manifest, entry: Entry) -> Iterator[Source]:
    """Opens the cache's copy if it is the pinned file, and otherwise what the url names now."""
    from validator.io.cache import Cache

    may_be_cached = is_remote(entry.url) and not feedstock.network.no_cache
    if entry.sha256 and may_be_cached and (cached := Cache().open(entry.url)):
        record, body = cached
        with body:
            copy = Source(body, record.sha256, content_encoding=record.content_encoding)
            if copy.matches(entry.sha256, feedstock.settings.limits):
                yield copy
                return
    with open_source(entry.url, manifest.folder, feedstock.network) as source:
        yield source
