"""Puts an entry together, checks it, and only then writes it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from builder.authoring.checking import require_reachable, sound_manifest
from builder.authoring.detect import fit_of_file
from builder.authoring.downloads import downloading_once
from builder.authoring.draft import Draft, Write, drafting
from builder.authoring.ownership import is_same_file
from builder.authoring.placing import place_new
from builder.authoring.record import as_its_bot_knows
from builder.authoring.refusal import as_unwritten
from builder.authoring.source import GivenFile, open_given, pair_of, require_pushable
from builder.authoring.tables import Dialogue, GmtFile, as_gmt_file
from builder.convert.options import Options
from builder.convert.sources.frame import InMemory
from validator.core import shell
from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.core.rule import RuleError
from validator.core.terms import is_remote
from validator.genes import organisms
from validator.gmt.fits import ID_NAMES, LEAST_SCORE
from validator.io.keepable import holds_secret
from validator.manifest.editor import Editor, added_entry
from validator.manifest.entry import Entry
from validator.manifest.entry_files import default_urls
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.across_entries import duplicates
from validator.rules.fields import MISSING_FIELD, check_fields
from validator.rules.urls import url_finding

_ASKED = ("title", "description", "maintainer", "source")

Ask = Callable[[str, str, Callable[[str], str | None]], str]
"""Gets a field's value from the user, given its name, an explanation, and a test of an answer."""


@dataclass(frozen=True)
class AddedEntry:
    """An entry that is now in the feedstock."""

    title: str
    files: list[str]
    """What the user has to commit."""
    report: Report


def add_entry(
    feedstock: Feedstock,
    file: str,
    flags: dict[str, Any],
    options: Options,
    ask: Ask,
    dialogue: Dialogue,
    list_name: str | None = None,
    file_name: str | None = None,
    data: InMemory | None = None,
    link: str | None = None,
    write: Write = Draft.write,
) -> AddedEntry:
    """Adds the entry for a GMT file or a table, or raises RefusedError with the report.

    The one set of a plain list is called `list_name`, or else after the file. The entry
    records a table as `file_name`, if that is given, and as downloaded from `link`. With `data`,
    `file` only names the GMT file.
    """
    old = sound_manifest(feedstock, "added")
    require_reachable(feedstock, file)
    path_or_url, details = (file, {}) if data else pair_of(file)
    _require_no_entry_beside(feedstock, old, path_or_url)
    fields = details | {name: value for name, value in flags.items() if value is not None}
    fields |= {name: value for name, value in options.given.items() if name in Entry.model_fields}
    options = options.plus(**{name: fields.get(name) for name in ("encoding", "has_descriptions")})
    given = GivenFile(path_or_url, fields, options, list_name, file_name, data=data, link=link)
    given = replace(given, is_to_be_copied=is_remote(path_or_url) and holds_secret(path_or_url))
    with (
        downloading_once(feedstock) as feedstock,
        as_gmt_file(feedstock, old, given, dialogue) as gmt,
    ):
        fields = as_its_bot_knows(feedstock.manifest_path.parent, gmt.fields(fields), {})
        if not is_remote(gmt.path_or_url):
            require_pushable(gmt.path_or_url)
        _fill_in_from_file(feedstock, old, gmt.path_or_url, fields, dialogue)
        answers = _missing_fields(feedstock, gmt, fields, ask, dialogue)
        with drafting(feedstock, "added") as draft:
            number, report = _enter(draft, gmt, fields | answers, dialogue)
            _require_passed(report, gmt, answers)
            files = write(draft)
    if not is_remote(draft.new.text(number, "url")):
        files.append(draft.new.source_name(number))
    return AddedEntry(draft.new.text(number, "title"), list(dict.fromkeys(files)), report)


def _require_no_entry_beside(feedstock: Feedstock, manifest: Manifest, path_or_url: str) -> None:
    """Refuses a GMT file whose x.json does not just hold its fields, but is its entry already."""
    root = feedstock.manifest_path.parent
    for number, (_, _, file) in enumerate(manifest.entries):
        url = manifest.text(number, "url")
        if file and url in default_urls(file.name) and is_same_file(root / url, Path(path_or_url)):
            raise InputError(
                f"{quote_path(path_or_url)} has its entry already, in "
                f"{quote_path(manifest.file_of(number))}.",
                "There is nothing to add. Edit either file as you need, and run validate.",
            )


def _missing_fields(
    feedstock: Feedstock, gmt: GmtFile, fields: dict[str, Any], ask: Ask, dialogue: Dialogue
) -> dict[str, str]:
    """Asks for the fields that are not given."""
    asked = [*_ASKED, "license"] if feedstock.settings.require_license else _ASKED
    missing = [name for name in asked if name not in fields]
    if not missing:
        return {}
    # Nobody should answer four questions and only then learn that the file is refused.
    trial = Draft(feedstock, "added")
    stand_ins = dict.fromkeys(missing, f"New collection {len(trial.old) + 1}")
    if "license" in missing:
        stand_ins["license"] = "CC0-1.0"
    _require_passed(_enter(trial, gmt, fields | stand_ins, dialogue)[1], gmt, answers={})
    answers = {}
    for name in missing:
        fault_of = partial(_fault_of_answer, trial.editor, trial.old, fields["species"], name)
        answers[name] = ask(name, Entry.model_fields[name].description or "", fault_of)
    return answers


def _enter(
    draft: Draft, gmt: GmtFile, fields: dict[str, Any], dialogue: Dialogue
) -> tuple[int, Report]:
    """Puts the entry and its file into a change. Returns its number, and the report on it."""
    fields = fields | {"url": place_new(draft, gmt.path_or_url)}
    if finding := url_finding(fields["url"]):
        raise RuleError(finding)
    number = draft.append({name: fields[name] for name in Entry.model_fields if name in fields})
    return number, gmt.report(draft.check([number], gmt.phrasing(dialogue.say)).report)


def _fault_of_answer(
    editor: Editor, old: Manifest, species: str, field: str, answer: str
) -> str | None:
    """Returns what the rules have against this value of a field, or None."""
    new = editor.append(old, {"species": species, field: answer})
    number = added_entry(old, new)
    _, findings, _ = check_fields(new, number)
    findings += [finding for _, finding in duplicates(new, {number})]
    faults = (finding.message for finding in findings if not finding.breaks(MISSING_FIELD))
    return next(faults, None)


def _require_passed(report: Report, gmt: GmtFile, answers: dict[str, str]) -> None:
    if report.ok:
        return
    hint = "Fix the errors above, and run the command again."
    if answers:
        flags = " ".join(f"--{name}={shell.word(text)}" for name, text in answers.items())
        hint += f" Your answers, as flags: {flags}"
    shown_as = None if gmt.conversion else gmt.path_or_url
    raise RefusedError("Nothing was added.", hint, as_unwritten(report, shown_as))


def _fill_in_from_file(
    feedstock: Feedstock,
    manifest: Manifest,
    path_or_url: str,
    fields: dict[str, Any],
    dialogue: Dialogue,
) -> None:
    """Fills in what the file itself tells. A faulty field is left for the check to explain."""
    species, id_type = fields.get("species"), fields.get("id")
    with open_given(feedstock, path_or_url) as source:
        if is_remote(path_or_url):
            fields.setdefault("sha256", source.sha256)
        if species and id_type:
            return
        fit = fit_of_file(source.file, feedstock, manifest, fields, dialogue.say)
    if fit.score >= LEAST_SCORE:
        detected = f"Detected {ID_NAMES[fit.id_type]} of {organisms.label(fit.species)}."
        dialogue.tell([detected], None)
    fields.setdefault("species", fit.species)
    fields.setdefault("id", fit.id_type)
