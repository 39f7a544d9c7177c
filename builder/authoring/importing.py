"""Enters an importer's collections, or updates them: checks them all, and only then writes."""

import hashlib
import re
from dataclasses import dataclass, field
from typing import Any

from builder.authoring.draft import Draft, Write, drafting
from builder.authoring.imported_entry import entry_fields, file_stem, find_imported, origin_in
from builder.authoring.old_version import read_old_version
from builder.authoring.ownership import local_file, user_of
from builder.authoring.placing import free_url
from builder.authoring.record import as_its_bot_knows
from builder.authoring.refusal import as_unwritten
from builder.database.encode import gzipped
from builder.importers.imported import ImportedCollection
from builder.importers.named_sets import as_gmt
from validator.core.phrasing import AS_FIELDS
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.gmt.old_version import OldVersion
from validator.gmt.reader import GeneSets
from validator.gmt.set_changes import SetChanges, compare_sets
from validator.manifest.entry import stem
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.matching import LOW_MATCH_RATE

# The rule's own hint is for someone who can edit the sets.
_LOW_MATCH_HINT = (
    "The gene files may be older or newer than the source. Make them again with feedstock genes. "
    "If a GAF's symbols still do not match, use --gene2go instead."
)


@dataclass(frozen=True)
class ImportedEntry:
    """One collection after the import."""

    title: str
    sets: int
    origin: str
    old_origin: str | None
    """None if the entry is new."""
    is_changed: bool
    changes: SetChanges | None
    """None if the entry is new, or if its old sets cannot be had for the reason in `obstacle`."""
    obstacle: str


@dataclass(frozen=True)
class FinishedImport:
    """What an import did."""

    entries: list[ImportedEntry]
    files: list[str]
    """What the user has to commit. There are none if all was up to date."""
    report: Report
    manifest: Manifest


@dataclass(frozen=True)
class _Planned:
    """One collection whose entry and file are in the change."""

    url: str
    old_number: int | None = None
    old_version: OldVersion = field(default_factory=OldVersion)


def import_collections(
    feedstock: Feedstock,
    collections: list[ImportedCollection],
    stated: dict[str, Any],
    write: Write = Draft.write,
) -> FinishedImport:
    """Brings the collections in, or raises RefusedError and writes nothing.

    `stated` are the fields that every one of the entries gets.
    """
    with drafting(feedstock, "imported") as draft:
        plans = [_plan(draft, collection, stated) for collection in collections]
        by_url = {draft.new.text(number, "url"): number for number in range(len(draft.new))}
        numbers = [by_url[plan.url] for plan in plans]
        checked = draft.check(numbers, AS_FIELDS)
        if not checked.report.ok:
            hint = "Fix the errors above, and run the command again."
            if checked.report.breaks(LOW_MATCH_RATE):
                hint = _LOW_MATCH_HINT
            raise RefusedError("Nothing was imported.", hint, as_unwritten(checked.report, None))
        read = {one.number: one.gmt.sets for one in checked.collections}
        entries = [
            _outcome(draft, plan, number, read[number])
            for plan, number in zip(plans, numbers, strict=True)
        ]
        return FinishedImport(entries, write(draft), checked.report, draft.new)


def _plan(draft: Draft, collection: ImportedCollection, stated: dict[str, Any]) -> _Planned:
    """Puts a collection's entry and its file into the change."""
    data = bytes(gzipped(as_gmt(collection.sets)))
    if origin := stated.get("origin"):
        stated = stated | {"origin": origin | {"gmt_sha256": hashlib.sha256(data).hexdigest()}}
    old_number = find_imported(draft.old, collection)
    if old_number is None:
        fields = as_its_bot_knows(draft.root, entry_fields(collection, None, stated), {})
        url = free_url(draft, draft.new, file_stem(collection), ".gz")
        draft.files[url] = data
        draft.append(fields | {"url": url})
        return _Planned(url)
    # A new entry file may have changed the numbers.
    number = find_imported(draft.new, collection)
    assert number is not None
    before = draft.new.fields(number)
    fields = as_its_bot_knows(draft.root, entry_fields(collection, before, stated), before)
    url = _place_again(draft, collection, number, data)
    if stem(url) != stem(draft.new.text(number, "url")):
        fields.setdefault("name", collection.name)
    if "sha256" in fields:
        fields["sha256"] = hashlib.sha256(data).hexdigest()
    draft.replace(number, fields | {"url": url})
    old_version = read_old_version(draft.feedstock, draft.old, old_number, in_place=False)
    return _Planned(url, old_number, old_version)


def _place_again(draft: Draft, collection: ImportedCollection, number: int, data: bytes) -> str:
    """Keeps the file where it is, if it is the import's own. It may have been moved."""
    url, others = draft.new.text(number, "url"), draft.without([number])
    path = local_file(draft.root, url)
    is_its_own = path and user_of(draft.root, others, path) is None
    if path and is_its_own and path.read_bytes() == data:
        return url
    own_name = rf"{re.escape(collection.name)}(-{collection.species}(-\d+)?)?\.gmt\.gz"
    is_named_so = path and re.fullmatch(own_name, path.name)
    if not (path and is_its_own and is_named_so and path.resolve() == draft.root.resolve() / url):
        url = free_url(draft, others, file_stem(collection), ".gz", own=url)
    draft.files[url] = data
    return url


def _outcome(draft: Draft, plan: _Planned, number: int, sets: GeneSets) -> ImportedEntry:
    old_origin, is_changed = None, True
    if plan.old_number is not None:
        old_origin = origin_in(draft.old.text(plan.old_number, "description"))
        is_same_entry = draft.old.fields(plan.old_number) == draft.new.fields(number)
        is_changed = plan.url in draft.files or not is_same_entry
    before = plan.old_version
    return ImportedEntry(
        title=draft.new.text(number, "title"),
        sets=len(sets),
        origin=origin_in(draft.new.text(number, "description")),
        old_origin=old_origin,
        is_changed=is_changed,
        changes=None if before.sets is None else compare_sets(before.sets, sets),
        obstacle=before.obstacle,
    )
