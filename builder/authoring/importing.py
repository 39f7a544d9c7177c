"""Enters an importer's collections, or updates them: checks them all, and only then writes."""

import hashlib
import re
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from builder.authoring.checking import check_one_more
from builder.authoring.imported_entry import entry_fields, file_stem, find_imported, origin_in
from builder.authoring.old_version import read_old_version
from builder.authoring.ownership import discard, local_file, user_of
from builder.authoring.refusal import as_unwritten
from builder.authoring.staging import StagedFile, StagedFolder, stage
from builder.authoring.together import write_together
from builder.database.encode import gzipped
from builder.importers.imported import ImportedCollection
from builder.importers.named_sets import as_gmt
from validator.core.phrasing import AS_FIELDS
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.gmt.old_version import OldVersion
from validator.gmt.reader import GeneSets
from validator.gmt.set_changes import SetChanges, compare_sets
from validator.io.folder import LocalFolder
from validator.manifest.editor import Editor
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
    """One collection whose entry is in the new manifest, and whose file is not written yet."""

    staged: StagedFile
    old_number: int | None
    old_version: OldVersion


class _FolderWithAll(LocalFolder):
    """The feedstock's folder as it will be once all staged files are written."""

    def __init__(self, root: Path, staged: list[StagedFile]) -> None:
        super().__init__(root)
        self._folders = {one.url: StagedFolder(root, one) for one in staged}

    def open(self, path: str, suggest: bool = True) -> IO[bytes]:
        if path in self._folders:
            return self._folders[path].open(path, suggest)
        return super().open(path, suggest)


def import_collections(
    feedstock: Feedstock,
    old: Manifest,
    collections: list[ImportedCollection],
    stated: dict[str, str],
) -> FinishedImport:
    """Brings the collections into a sound manifest, or raises RefusedError and writes nothing.

    `stated` are the fields that the user gave, which every one of the entries gets.
    """
    run = _Import(feedstock, old)
    plans = [run.plan(collection, stated) for collection in collections]
    return run.finish(plans)


class _Import:
    """One import: `plan` for each collection, then `finish`."""

    def __init__(self, feedstock: Feedstock, old: Manifest) -> None:
        self.feedstock, self.old, self.new = feedstock, old, old
        self.root = feedstock.manifest_path.parent
        self.editor = Editor(feedstock.settings.limits)

    def plan(self, collection: ImportedCollection, stated: dict[str, str]) -> _Planned:
        """Puts a collection's entry into the new manifest, and finds the place for its file."""
        data = bytes(gzipped(as_gmt(collection.sets)))
        old_number = find_imported(self.old, collection)
        if old_number is None:
            fields = entry_fields(collection, None, stated)
            staged = self._stage_anew(collection, self.new, data)
            self.new = self.editor.append(self.new, fields | {"url": staged.url})
            return _Planned(staged, None, OldVersion())
        # A new entry file may have changed the numbers.
        number = find_imported(self.new, collection)
        assert number is not None
        fields = entry_fields(collection, self.new.fields(number), stated)
        staged = self._stage_again(collection, number, data)
        if stem(staged.url) != stem(self.new.text(number, "url")):
            fields.setdefault("name", collection.name)
        if "sha256" in fields:
            fields["sha256"] = hashlib.sha256(data).hexdigest()
        self.new = self.editor.replace(self.new, number, fields | {"url": staged.url})
        old_version = read_old_version(self.feedstock, self.old, old_number, in_place=False)
        return _Planned(staged, old_number, old_version)

    def finish(self, plans: list[_Planned]) -> FinishedImport:
        """Checks the planned entries, and writes them if they all pass."""
        by_url = {self.new.text(number, "url"): number for number in range(len(self.new))}
        numbers = [by_url[plan.staged.url] for plan in plans]
        others = self.new
        for number in sorted(numbers, reverse=True):
            others = self.editor.remove(others, number)
        folder = _FolderWithAll(self.root, [plan.staged for plan in plans])
        checked = check_one_more(
            self.feedstock, replace(self.new, folder=folder), others, AS_FIELDS
        )
        if not checked.report.ok:
            hint = "Fix the errors above, and run the command again."
            if any(finding.breaks(LOW_MATCH_RATE) for finding in checked.report.findings):
                hint = _LOW_MATCH_HINT
            raise RefusedError("Nothing was imported.", hint, as_unwritten(checked.report, None))

        read = {one.number: one.gmt.sets for one in checked.collections}
        entries = [
            self._outcome(plan, number, read[number])
            for plan, number in zip(plans, numbers, strict=True)
        ]
        files = {self.root / one.staged.url: one.staged.data for one in plans if one.staged.data}
        written = write_together(self.editor, self.old, self.new, files)
        for plan in plans:
            if plan.old_number is not None:
                old_url = self.old.text(plan.old_number, "url")
                if old_url != plan.staged.url:
                    written += discard(self.root, self.new, old_url)
        return FinishedImport(entries, written, checked.report, self.new)

    def _stage_again(self, collection: ImportedCollection, number: int, data: bytes) -> StagedFile:
        """Keeps the file where it is, if it is the import's own. It may have been moved."""
        url, others = self.new.text(number, "url"), self.editor.remove(self.new, number)
        path = local_file(self.root, url)
        own_name = rf"{re.escape(collection.name)}(-{collection.species}(-\d+)?)?\.gmt\.gz"
        if path and user_of(self.root, others, path) is None:
            if path.read_bytes() == data:
                return StagedFile(url)
            is_named_so = re.fullmatch(own_name, path.name)
            is_behind_link = path.resolve() != self.root.resolve() / url
            if is_named_so and not is_behind_link:
                return StagedFile(url, data)
        return self._stage_anew(collection, others, data)

    def _stage_anew(
        self, collection: ImportedCollection, others: Manifest, data: bytes
    ) -> StagedFile:
        with TemporaryDirectory() as folder:
            path = Path(folder, "sets.gmt.gz")
            path.write_bytes(data)
            return stage(self.root, others, f"{file_stem(collection)}.gmt.gz", str(path), given="")

    def _outcome(self, plan: _Planned, number: int, sets: GeneSets) -> ImportedEntry:
        old_origin, is_changed = None, True
        if plan.old_number is not None:
            old_origin = origin_in(self.old.text(plan.old_number, "description"))
            is_same_entry = self.old.fields(plan.old_number) == self.new.fields(number)
            is_changed = plan.staged.data is not None or not is_same_entry
        before = plan.old_version
        return ImportedEntry(
            title=self.new.text(number, "title"),
            sets=len(sets),
            origin=origin_in(self.new.text(number, "description")),
            old_origin=old_origin,
            is_changed=is_changed,
            changes=None if before.sets is None else compare_sets(before.sets, sets),
            obstacle=before.obstacle,
        )
