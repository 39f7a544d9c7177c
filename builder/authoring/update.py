"""Gives a collection a new file or a new pin: checks that, and only then writes it."""

import logging
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from builder.authoring.checking import check_one_more, require_reachable, sound_manifest
from builder.authoring.detect import detect
from builder.authoring.downloads import downloading_once
from builder.authoring.lookup import find_entry
from builder.authoring.old_version import read_old_version
from builder.authoring.ownership import discard, is_same_file
from builder.authoring.refusal import as_unwritten
from builder.authoring.source import open_given, pair_of
from builder.authoring.staging import StagedFile, StagedFolder, stage, written_beside
from builder.authoring.tables import Dialogue, as_gmt_file
from validator.core.errors import InputError
from validator.core.phrasing import AS_FIELDS, AS_FLAGS, FlagPhrasing, Value
from validator.core.quoting import listing, quote, quote_path
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.core.terms import TAXID, is_remote
from validator.gmt.fits import ID_NAMES, LEAST_SCORE
from validator.gmt.old_version import OldVersion
from validator.gmt.set_changes import SetChanges, compare_sets
from validator.io.sources import open_source
from validator.manifest.editor import Editor
from validator.manifest.entry import stem
from validator.manifest.feedstock import Feedstock
from validator.manifest.handles import handle_of, handles_of
from validator.manifest.manifest import Manifest
from validator.tables.choices import Choices

_HOW_TO_READ = ("id", "encoding", "has_descriptions")
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class UpdatedEntry:
    """A collection after its update."""

    title: str
    files: list[str]
    """What the user has to commit. There are none if it was up to date."""
    report: Report
    changes: SetChanges | None
    """None if the old version cannot be had, for the reason in `obstacle`."""
    obstacle: str


class _UpdatePhrasing(FlagPhrasing):
    """Speaks of flags where `update` has one that sets the field, and otherwise of the entry."""

    def field(self, name: str) -> str:
        return (AS_FLAGS if name in _HOW_TO_READ else AS_FIELDS).field(name)

    def setting(self, name: str, value: Value) -> str:
        return (AS_FLAGS if name in _HOW_TO_READ else AS_FIELDS).setting(name, value)


def update_entry(
    feedstock: Feedstock,
    name: str,
    species: str | None,
    file: str | None,
    flags: dict[str, Any],
    choices: Choices,
    dialogue: Dialogue,
) -> UpdatedEntry:
    """Updates a collection from `file`, or else from its link. Raises RefusedError if it fails."""
    old = sound_manifest(feedstock, "updated")
    number = find_entry(old, name, species)
    given, details = pair_of(_link_of(old, number) if file is None else file)
    require_reachable(feedstock, given)
    stated = {field: details[field] for field in _HOW_TO_READ if field in details}
    stated |= {field: value for field, value in flags.items() if value is not None}
    with downloading_once(feedstock) as feedstock:
        return _Update(feedstock, old, number, given).run(stated, choices, dialogue)


def _link_of(manifest: Manifest, number: int) -> str:
    url = manifest.text(number, "url")
    if not is_remote(url):
        raise InputError(
            f"{quote(manifest.text(number, 'title'))} has no link to pin again: "
            f"its file is {quote_path(url)}.",
            "Give the new file after the name: feedstock update NAME FILE",
        )
    return url


class _Update:
    """One update, as the steps that `run` takes in turn."""

    def __init__(self, feedstock: Feedstock, old: Manifest, number: int, given: str) -> None:
        self.feedstock, self.old, self.number, self.given = feedstock, old, number, given
        self.root = feedstock.manifest_path.parent
        self.editor = Editor(feedstock.settings.limits)
        self.others = self.editor.remove(old, number)
        self.old_fields: dict[str, Any] = old.fields(number)
        self.old_url = old.text(number, "url")
        self.in_place = (
            given == self.old_url
            if is_remote(given)
            else is_same_file(Path(given), self.root / self.old_url)
        )

    def run(self, stated: dict[str, Any], choices: Choices, dialogue: Dialogue) -> UpdatedEntry:
        before = read_old_version(self.feedstock, self.old, self.number, self.in_place)
        fields = self._lasting_fields(before, stated) | stated
        # A plain list names no set, so the collection's one set keeps its name.
        list_name = before.sets.names[0].as_py() if before.sets and len(before.sets) == 1 else None
        with as_gmt_file(
            self.feedstock, self.old, self.given, fields, choices, dialogue, list_name
        ) as gmt:
            staged = stage(self.root, self.others, self.old_url, gmt.path_or_url, self.given)
        if gmt.conversion and not choices.keep:
            _log.info("No --keep was given, and none is remembered from the old version.")
        fields = gmt.fields(fields) | {"url": staged.url}
        folder = StagedFolder(self.root, staged)
        self._describe_file(fields, folder)
        self._keep_handle(fields)

        new = self.editor.replace(self.old, self.number, fields)
        checked = check_one_more(
            self.feedstock,
            replace(new, folder=folder),
            self.others,
            gmt.phrasing(_UpdatePhrasing()),
        )
        checked = replace(checked, report=gmt.report(checked.report))
        if not checked.report.ok:
            report = as_unwritten(checked.report, None if gmt.conversion else self.given)
            hint = "Fix the errors above, and run the command again."
            raise RefusedError("Nothing was updated.", hint, report)
        (after,) = [one for one in checked.collections if one.number == self.number]
        changes = None if before.sets is None else compare_sets(before.sets, after.gmt.sets)

        files = self._write(new, staged)
        if staged.url != self.old_url:
            files += discard(self.root, new, self.old_url, self.given)
        is_known_to_be_same = staged.url == self.old_url and before.sha256 == after.sha256
        if not is_remote(staged.url) and not is_known_to_be_same:
            files.append(new.source_name(self.number))
        title = after.entry.title
        return UpdatedEntry(title, files, checked.report, changes, before.obstacle)

    def _lasting_fields(self, before: OldVersion, stated: dict[str, Any]) -> dict[str, Any]:
        """Returns the entry's fields, without those that may be true only of the old file."""
        fields = {name: value for name, value in self.old_fields.items() if name != "sha256"}
        with open_given(self.feedstock, self.given) as source:
            is_same = source.sha256 == before.sha256
        if is_same or (self.in_place and "sha256" not in self.old_fields):
            return fields
        dropped = [
            AS_FLAGS.setting(name, fields[name])
            for name in ("encoding", "has_descriptions")
            # Column 2 is read as descriptions anyway, so to drop a true is no news.
            if fields.get(name) not in (None, True) and name not in stated
        ]
        if dropped:
            _log.warning(
                "The old file was read with %s, which is not assumed of the new one. "
                "If it still holds, add it to the command.",
                listing(dropped),
            )
        return {name: value for name, value in fields.items() if name not in _HOW_TO_READ}

    def _describe_file(self, fields: dict[str, Any], folder: StagedFolder) -> None:
        """Fills in the new file's pin and its type of identifier."""
        species, old_id = self.old.text(self.number, "species"), self.old_fields.get("id")
        was_pinned_here = "sha256" in self.old_fields and not is_remote(self.old_url)
        with open_source(fields["url"], folder, self.feedstock.network) as source:
            if is_remote(fields["url"]) or was_pinned_here:
                pin = self.old.text(self.number, "sha256")
                is_pinned = pin and source.matches(pin, self.feedstock.settings.limits)
                fields["sha256"] = pin if is_pinned else source.sha256
            if "id" in fields:
                return
            fields["id"] = old_id
            if TAXID.fullmatch(species):
                fit = detect(source.file, self.feedstock, [], species, None)
                if fit.score >= LEAST_SCORE and fit.id_type != old_id:
                    _log.info("Detected %s, unlike before.", ID_NAMES[fit.id_type])
                    fields["id"] = fit.id_type

    def _keep_handle(self, fields: dict[str, Any]) -> None:
        """Gives the entry a "name" if views would otherwise no longer find it."""
        handle = handle_of(self.old, self.number)
        if "name" in fields or not handle or stem(fields["url"]) == handle:
            return
        handles = handles_of(self.old, self.old.text(self.number, "species"))
        could_be_in_a_view = handles[handle] == [self.number] and not set(handle) & set('"\\')
        if could_be_in_a_view:
            fields["name"] = handle
            _log.info('The entry now has the "name" %s, so views still find it.', quote(handle))

    def _write(self, new: Manifest, staged: StagedFile) -> list[str]:
        """Writes both the entry and the file, or neither. Returns the entry's changed files."""
        if staged.data is None:
            return self.editor.save(self.old, new)
        target = self.root / staged.url
        with written_beside(target, staged.data) as temporary:
            files = self.editor.save(self.old, new)
            try:
                temporary.replace(target)
            except BaseException:
                if temporary.exists():
                    self.editor.save(new, self.old)
                raise
        return files
