"""Tells which sets a pull request adds, removes and changes in each collection that it changes."""

from collections.abc import Iterator
from dataclasses import replace

from pydantic import ValidationError

from validator.core.errors import Failure
from validator.core.quoting import shortened
from validator.core.report import EditedSet, SetComparison
from validator.core.terms import is_remote
from validator.engine import CheckedFeedstock
from validator.gmt.reader import GeneSets, read_gmt
from validator.gmt.set_changes import SetChanges, compare_sets
from validator.io.sources import Network, open_source
from validator.manifest.entry import Entry
from validator.manifest.manifest import Manifest
from validator.rules.collection import CheckedCollection

# The verdict does not depend on a comparison, so none may hold it up for long.
_MOST_COLLECTIONS = 20
_MOST_DOWNLOAD_SECONDS = 30
_NAMED_SETS = 20
_LONGEST_NAME = 100


class _NoOldVersion(Exception):
    """The old sets cannot be had, for the reason in the message."""


def compare_collections(
    checked: CheckedFeedstock, base: Manifest, network: Network
) -> Iterator[SetComparison]:
    """Yields a comparison for each changed collection whose new version could be read."""
    changed = {change.entry for change in checked.report.changes or [] if change.kind == "changed"}
    seconds = min(network.limits.download_seconds, _MOST_DOWNLOAD_SECONDS)
    hasty = replace(network, limits=network.limits.model_copy(update={"download_seconds": seconds}))
    collections = [collection for collection in checked.collections if collection.number in changed]
    for new in collections[:_MOST_COLLECTIONS]:
        try:
            old_sets = _old_sets(new, base, hasty)
        except _NoOldVersion as reason:
            yield SetComparison(entry=new.number, obstacle=str(reason))
        except Failure as failure:
            yield SetComparison(entry=new.number, obstacle=failure.message)
        else:
            yield _comparison(new.number, compare_sets(old_sets, new.gmt.sets))
    for new in collections[_MOST_COLLECTIONS:]:
        obstacle = f"Only {_MOST_COLLECTIONS} are fetched for one pull request."
        yield SetComparison(entry=new.number, obstacle=obstacle)


def _old_sets(new: CheckedCollection, base: Manifest, network: Network) -> GeneSets:
    """Reads the old version with the new one's gene files, so that the genes can be compared."""
    old = _old_entry(new.entry, base)
    if old.species != new.entry.species:
        raise _NoOldVersion("It was of another species.")
    if old.id not in new.genes.columns:
        raise _NoOldVersion("There are no gene files for its identifiers.")
    if is_remote(old.url) and old.url == new.entry.url and not old.sha256:
        raise _NoOldVersion("It was at the same link as the new one, and had no sha256.")
    with open_source(old.url, base.folder, network) as source:
        # A committed file is the old version whatever its pin said.
        if is_remote(old.url) and old.sha256 and not source.matches(old.sha256, network.limits):
            raise _NoOldVersion("Its link no longer gives the file that was pinned.")
        index, described = new.genes.index(old.id), old.has_descriptions is not False
        return read_gmt(source.file, index, network.limits, old.encoding, described).sets


def _old_entry(new: Entry, base: Manifest) -> Entry:
    """Finds the entry that `new` is a change of: by species and title, or else by url."""
    by_title = [
        number
        for number in range(len(base))
        if (base.text(number, "species"), base.text(number, "title")) == (new.species, new.title)
    ]
    found = by_title or [n for n in range(len(base)) if base.text(n, "url") == new.url]
    if len(found) != 1:
        raise _NoOldVersion("It is not clear which entry it was.")
    try:
        return Entry.model_validate(base.fields(found[0]))
    except ValidationError:
        raise _NoOldVersion("Its entry was faulty.") from None


def _comparison(entry: int, changes: SetChanges) -> SetComparison:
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
