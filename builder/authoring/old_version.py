"""Finds the file that a collection has before its update, or else its sets in the last release."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from pydantic import ValidationError

from builder.previous.own import released_copy, releases_address
from validator.core.errors import Failure
from validator.core.quoting import quote, quote_path
from validator.core.terms import is_remote
from validator.gmt.old_version import NoOldVersion, OldVersion, read_old_sets
from validator.io.sources import Source, open_source
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest

_log = logging.getLogger(__name__)


def read_old_version(
    feedstock: Feedstock, manifest: Manifest, number: int, in_place: bool
) -> OldVersion:
    """Reads an entry's sets. `in_place` says that the new version is at the same path or link.

    Call it before the link is downloaded again, which replaces the copy in the cache.
    """
    open_old = partial(_opened, feedstock, manifest, in_place)
    old = read_old_sets(feedstock, manifest.fields(number), open_old)
    if old.sets is not None or releases_address(feedstock.manifest_path.parent) is None:
        return old
    try:
        entry = Entry.model_validate(manifest.fields(number))
        copy = released_copy(feedstock, entry)
    except ValidationError:
        return old
    except Failure as failure:
        return OldVersion(obstacle=f"{old.obstacle} No release stands in. {failure.message}")
    _log.info(
        "The old file of %s is not at hand, so its sets are compared with the release %s.%s",
        quote(entry.title),
        quote_path(copy.release),
        copy.loss,
    )
    return OldVersion(copy.sets, release=copy.release)


@contextmanager
def _opened(
    feedstock: Feedstock, manifest: Manifest, in_place: bool, entry: Entry
) -> Iterator[Source]:
    """Opens the cache's copy if it is the pinned file, and otherwise what the url names now."""
    from validator.io.cache import Cache

    network, limits = feedstock.network, feedstock.settings.limits
    if in_place and not entry.sha256:
        raise NoOldVersion("It was in the same place as the new one, and had no sha256.")
    if is_remote(entry.url) and network.offline:
        raise NoOldVersion("It is at a link, and you gave --offline.")
    may_be_cached = is_remote(entry.url) and not network.no_cache
    if entry.sha256 and may_be_cached and (cached := Cache().open(entry.url)):
        record, body = cached
        with body:
            copy = Source(body, record.sha256, content_encoding=record.content_encoding)
            if copy.matches(entry.sha256, limits):
                yield copy
                return
    with open_source(entry.url, manifest.folder, network) as source:
        if entry.sha256 and not source.matches(entry.sha256, limits):
            raise NoOldVersion("The file has changed, and there is no copy of it as pinned.")
        yield source
