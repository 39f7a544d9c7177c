"""Gives a collection a new file or a new pin: checks that, and only then writes it."""

import logging
from collections.abc import Callable, Collection
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from builder.authoring.checking import require_reachable
from builder.authoring.detect import detect
from builder.authoring.downloads import downloading_once
from builder.authoring.draft import Draft, Write, drafting
from builder.authoring.edit import DESCRIBING
from builder.authoring.lookup import find_entry
from builder.authoring.old_version import read_old_version
from builder.authoring.origins import link_of
from builder.authoring.ownership import is_same_file, local_file
from builder.authoring.placing import place_again
from builder.authoring.record import as_its_bot_knows, earlier_of, recorded
from builder.authoring.refusal import as_unwritten
from builder.authoring.source import GivenFile, open_given, pair_of
from builder.authoring.tables import Dialogue, GmtFile, as_gmt_file, converted_file
from builder.convert.context import Earlier
from builder.convert.options import Options
from validator.core.errors import InputError, ServiceError
from validator.core.phrasing import AS_FIELDS, AS_FLAGS, FlagPhrasing, Phrasing, Value
from validator.core.quoting import listing, quote, quote_path
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.core.terms import TAXID, is_remote
from validator.gmt.fits import ID_NAMES, LEAST_SCORE
from validator.gmt.set_changes import SetChanges, compare_sets
from validator.io.keepable import holds_secret
from validator.manifest.entry import Entry, stem
from validator.manifest.feedstock import Feedstock
from validator.manifest.handles import handle_of, handles_of
from validator.manifest.manifest import Manifest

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
        return _phrasing_of(name).field(name)

    def setting(self, name: str, value: Value) -> str:
        return _phrasing_of(name).setting(name, value)


def _phrasing_of(name: str) -> Phrasing:
    has_no_flag = name in Entry.model_fields and name not in (*_HOW_TO_READ, *DESCRIBING)
    return AS_FIELDS if has_no_flag else AS_FLAGS


def update_entry(
    feedstock: Feedstock,
    name: str,
    species: str | None,
    file: str | None,
    flags: dict[str, Any],
    options: Options,
    dialogue: Dialogue,
    *,
    afresh: bool = False,
    forget: Collection[str] = (),
    file_name: str | None = None,
    link: str | None = None,
    confirm: Callable[[UpdatedEntry], None] | None = None,
    write: Write = Draft.write,
) -> UpdatedEntry:
    """Updates a collection from `file`, or else from its link. Raises RefusedError if it fails.

    The recorded conversion is repeated, unless `afresh`, and but for the options to `forget`.
    `link` is where a local `file` came from. `confirm` is shown what would be written, and raises
    to stop that.
    """
    with downloading_once(feedstock) as feedstock, ExitStack() as stack:
        draft = Draft(feedstock, "updated")
        update = _Update(feedstock, draft.old, find_entry(draft.old, name, species), file)
        stated = update.details | {field: v for field, v in flags.items() if v is not None}
        stated |= {field: v for field, v in options.given.items() if field in _HOW_TO_READ}
        fields = update.lasting_fields(stated) | stated
        record = None if afresh else recorded(update.old_fields)
        earlier = earlier_of(record, update.sha256, forget) if record else None
        given = update.given_file(fields, stated if record else fields, options, file_name)
        gmt = update.converted(stack, replace(given, link=link), earlier, dialogue)
        fields = update.described(
            gmt, gmt.fields(fields), is_as_recorded=not (afresh or forget or options.given)
        )
        if confirm:
            confirm(update.plan(draft, update.number, gmt, fields, dialogue.say))
        with drafting(feedstock, "updated") as draft:
            planned = update.plan(draft, update.number_in(draft.old), gmt, fields, dialogue.say)
            write(draft)
            return planned


def _is_alike(old: Any, new: dict[str, Any] | None, is_as_recorded: bool) -> bool:
    """Tells whether an old record still holds for a GMT file that has not changed."""
    if new is None:
        return True
    compared = ["sha256", *["flags"] * (not is_as_recorded), *["link"] * ("link" in new)]
    return isinstance(old, dict) and all(old.get(key) == new[key] for key in compared)


def _link_of(manifest: Manifest, number: int) -> str:
    if link := link_of(manifest, number):
        return link
    raise InputError(
        f"{quote(manifest.text(number, 'title'))} has no link to pin again: "
        f"its file is {quote_path(manifest.text(number, 'url'))}.",
        "Give the new file after the name: feedstock update NAME FILE",
    )


class _Update:
    """A collection as it was when the command started, and the file that it is to get."""

    def __init__(self, feedstock: Feedstock, old: Manifest, number: int, file: str | None) -> None:
        self.feedstock, self.old, self.number = feedstock, old, number
        self.given, details = pair_of(_link_of(old, number) if file is None else file)
        require_reachable(feedstock, self.given)
        self.details = {field: details[field] for field in _HOW_TO_READ if field in details}
        self.old_fields: dict[str, Any] = old.fields(number)
        self.old_url = old.text(number, "url")
        self.old_version = self._version_in(old)
        self.in_place = (
            self.given == self.old_url
            if is_remote(self.given)
            else is_same_file(Path(self.given), feedstock.manifest_path.parent / self.old_url)
        )
        self.before = read_old_version(feedstock, old, number, self.in_place)
        with open_given(feedstock, self.given) as source:
            self.sha256 = source.sha256

    def _version_in(self, manifest: Manifest) -> str | None:
        is_local = local_file(self.feedstock.manifest_path.parent, self.old_url)
        return manifest.folder.version(self.old_url) if is_local else None

    def number_in(self, now: Manifest) -> int:
        """Finds the entry again, and refuses if another command has changed it meanwhile."""
        same = [number for number in range(len(now)) if now.fields(number) == self.old_fields]
        if not same or self._version_in(now) != self.old_version:
            title = quote(self.old.text(self.number, "title"))
            raise ServiceError(f"{title} was changed meanwhile.", "Run the command again.")
        return same[0]

    def given_file(
        self, fields: dict[str, Any], how: dict[str, Any], options: Options, name: str | None
    ) -> GivenFile:
        """Returns the new file, which is to be read as the fields in `how` say."""
        sets = self.before.sets
        # A plain list names no set, so the collection's one set keeps its name.
        list_name = sets.names[0].as_py() if sets and len(sets) == 1 else None
        options = options.plus(**{name: how.get(name) for name in ("encoding", "has_descriptions")})
        is_new_link = is_remote(self.given) and not self.in_place
        was_copied = "origin" in self.old_fields and self.given == link_of(self.old, self.number)
        is_copied = is_new_link and (was_copied or holds_secret(self.given))
        return GivenFile(self.given, fields, options, list_name, name, is_to_be_copied=is_copied)

    def converted(
        self, stack: ExitStack, given: GivenFile, earlier: Earlier | None, dialogue: Dialogue
    ) -> GmtFile:
        """Returns the new GMT file, which lasts as long as `stack`."""
        options = given.options
        if earlier is None or self._is_the_old_file:
            gmt = stack.enter_context(as_gmt_file(self.feedstock, self.old, given, dialogue))
            if gmt.conversion and not options.selects and "conversion" not in self.old_fields:
                _log.info("No --keep was given, and the entry records none.")
            return gmt
        reused = [
            flag for flag in options.over(earlier.options).flags() if flag[0] not in options.given
        ]
        _log.info("Reusing from the entry: %s", AS_FLAGS.settings(reused) or "nothing")
        try:
            same, quiet = replace(given, earlier=earlier), replace(dialogue, accept=None)
            return stack.enter_context(as_gmt_file(self.feedstock, self.old, same, quiet))
        except InputError as error:
            with suppress(InputError):
                if not (
                    options.given or converted_file(self.feedstock, self.old, given, Dialogue())[0]
                ):
                    _log.info("The new file is a GMT file, so nothing is converted any longer.")
                    return stack.enter_context(
                        as_gmt_file(self.feedstock, self.old, given, dialogue)
                    )
            error.message = f"The recorded conversion does not fit this table. {error.message}"
            error.details = [
                *error.details,
                f"To forget what the entry records, give {dialogue.say.setting('afresh', True)}.",
            ]
            raise

    @property
    def _is_the_old_file(self) -> bool:
        return self.in_place or self.sha256 == self.before.sha256

    def plan(
        self, draft: Draft, number: int, gmt: GmtFile, fields: dict[str, Any], say: Phrasing
    ) -> UpdatedEntry:
        """Puts the new entry and file into a change, or raises RefusedError."""
        fields = fields | {"url": place_again(draft, number, gmt.path_or_url, self.given)}
        self._keep_handle(fields)
        draft.replace(number, fields, self.given)
        checked = draft.check([number], gmt.phrasing(_UpdatePhrasing() if say is AS_FLAGS else say))
        report = gmt.report(checked.report)
        if not report.ok:
            report = as_unwritten(report, None if gmt.conversion else self.given)
            hint = "Fix the errors above, and run the command again."
            raise RefusedError("Nothing was updated.", hint, report)
        (after,) = [one for one in checked.collections if one.number == number]
        before, url = self.before, fields["url"]
        changes = None if before.sets is None else compare_sets(before.sets, after.gmt.sets)
        is_known_to_be_same = url == self.old_url and before.sha256 == after.sha256
        files = [draft.new.path_of(step.name) for step in draft.steps()]
        if not (is_remote(url) or is_known_to_be_same):
            files = list(dict.fromkeys([*files, draft.new.source_name(number)]))
        return UpdatedEntry(after.entry.title, files, report, changes, before.obstacle)

    def lasting_fields(self, stated: dict[str, Any]) -> dict[str, Any]:
        """Returns the entry's fields, without those that may be true only of the old file."""
        fields = {name: value for name, value in self.old_fields.items() if name != "sha256"}
        is_same = self.sha256 == self.before.sha256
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

    def described(
        self, gmt: GmtFile, fields: dict[str, Any], is_as_recorded: bool
    ) -> dict[str, Any]:
        """Returns the fields with the new file's pin and its type of identifier."""
        species, old_id = self.old.text(self.number, "species"), self.old_fields.get("id")
        was_pinned_here = "sha256" in self.old_fields and not is_remote(self.old_url)
        fields = dict(fields)
        with open_given(self.feedstock, gmt.path_or_url) as source:
            if is_remote(gmt.path_or_url) or was_pinned_here:
                pin = self.old.text(self.number, "sha256")
                is_pinned = pin and source.matches(pin, self.feedstock.settings.limits)
                fields["sha256"] = pin if is_pinned else source.sha256
            if "id" not in fields and TAXID.fullmatch(species):
                fit = detect(source.file, self.feedstock, [], species, None)
                if fit.score >= LEAST_SCORE and fit.id_type != old_id:
                    _log.info("Detected %s, unlike before.", ID_NAMES[fit.id_type])
                    fields["id"] = fit.id_type
        old_record = self.old_fields.get("conversion")
        is_unchanged = source.sha256 == self.before.sha256
        if (
            old_record
            and is_unchanged
            and _is_alike(old_record, fields.get("conversion"), is_as_recorded)
        ):
            fields["conversion"] = old_record
        if is_unchanged and "origin" in self.old_fields and not is_remote(gmt.path_or_url):
            fields.setdefault("origin", self.old_fields["origin"])
        fields = as_its_bot_knows(self.feedstock.manifest_path.parent, fields, self.old_fields)
        return fields | {"id": fields.get("id", old_id)}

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
