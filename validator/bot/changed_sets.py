"""Tells which sets a pull request adds, removes and changes in each collection that it changes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from validator.core.quoting import shortened
from validator.core.report import EditedSet, SetComparison
from validator.core.terms import is_remote
from validator.engine import CheckedFeedstock
from validator.gmt.old_version import NoOldVersion, OldVersion, read_old_sets
from validator.gmt.set_changes import SetChanges, compare_sets
from validator.io.sources import Network, Source, open_source
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest

# The verdict does not depend on a comparison, so none may hold it up for long.
_MOST_COLLECTIONS = 20
_MOST_DOWNLOAD_SECONDS = 30
_NAMED_SETS = 20
_LONGEST_NAME = 100


def compare_collections(
    checked: CheckedFeedstock, base: Manifest, feedstock: Feedstock
) -> Iterator[SetComparison]:
    """Yields a comparison for each changed collection whose new version could be read."""
    changed = {change.entry for change in checked.report.changes or [] if change.kind == "changed"}
    collections = [collection for collection in checked.collections if collection.number in changed]
    for new in collections[:_MOST_COLLECTIONS]:
        old = _old_version(new.entry, base, feedstock)
        if old.sets is None:
            yield SetComparison(entry=new.number, obstacle=old.obstacle)
        else:
            yield as_comparison(new.number, compare_sets(old.sets, new.gmt.sets))
    for new in collections[_MOST_COLLECTIONS:]:
        obstacle = f"Only {_MOST_COLLECTIONS} are fetched for one pull request."
        yield SetComparison(entry=new.number, obstacle=obstacle)


def _old_version(new: Entry, base: Manifest, feedstock: Feedstock) -> OldVersion:
    """Reads the entry that `new` is a change of, found by species and title, or else by url."""
    by_title = [
        number
        for number in range(len(base))
        if (base.text(number, "species"), base.text(number, "title")) == (new.species, new.title)
    ]
    found = by_title or [n for n in range(len(base)) if base.text(n, "url") == new.url]
    if len(found) != 1:
        return OldVersion(obstacle="It is not clear which entry it was.")
    open_old = partial(_opened, base, feedstock.network, new)
    return read_old_sets(feedstock, base.fields(found[0]), open_old)


@contextmanager
def _opened(base: Manifest, network: Network, new: Entry, old: Entry) -> Iterator[Source]:
    if old.species != new.species:
        raise NoOldVersion("It was of another species.")
    if is_remote(old.url) and old.url == new.url and not old.sha256:
        raise NoOldVersion("It was at the same link as the new one, and had no sha256.")
    seconds = min(network.limits.download_seconds, _MOST_DOWNLOAD_SECONDS)
    hasty = replace(network, limits=network.limits.model_copy(update={"download_seconds": seconds}))
    with open_source(old.url, base.folder, hasty) as source:
        # A committed file is the old version whatever its pin said.
        if is_remote(old.url) and old.sha256 and not source.matches(old.sha256, network.limits):
            raise NoOldVersion("Its link no longer gives the file that was pinned.")
        yield source


def as_comparison(entry: int, changes: SetChanges) -> SetComparison:
    """Returns the changes as a report holds them."""
    return SetComparison(
        entry=entry,
        added=len(changes.added),
        removed=len(changes.removed),
        changed=len(changes.changed),
        unchanged=changes.unchanged,
        first_added=[shortened(name, _LONGEST_NAME) for name in changes.added[:_NAMED_SETS]],
        first_removed=[shortened(name, _LONGEST_NAME) for name in changes.removed[:_NAMED_SETS]],
        first_changed=[
            EditedSet(
                name=shortened(one.name, _LONGEST_NAME),
                gained=len(one.gained),
                lost=len(one.lost),
                has_new_description=one.has_new_description,
            )
            for one in changes.changed[:_NAMED_SETS]
        ],
    )
