"""Puts an entry together, checks it, and only then writes it."""

import logging
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from builder.authoring.detect import detect
from builder.authoring.refusal import as_unwritten
from builder.authoring.source import pair_of, placed
from builder.authoring.tables import Choose, as_gmt_file
from builder.importers.tables.choices import Choices
from validator.core.general_rules import NOT_CHECKED
from validator.core.offline import require_local, require_local_genes
from validator.core.phrasing import AS_FLAGS
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.core.rule import RuleError
from validator.core.terms import ID_TYPES, TAXID, is_remote
from validator.engine import Base, check
from validator.genes import organisms
from validator.gmt.fits import ID_NAMES, LEAST_SCORE
from validator.io.sources import open_source
from validator.manifest.append import appended
from validator.manifest.edits import replace_file
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.urls import url_finding

_ASKED = ("title", "description", "maintainer", "source")
_log = logging.getLogger(__name__)

Ask = Callable[[str, str], str]
"""Gets the value of a field from the user, given the field's name and an explanation."""


@dataclass(frozen=True)
class AddedEntry:
    """An entry that is now in the manifest."""

    title: str
    files: list[str]
    """What the user has to commit."""
    report: Report


def add_entry(
    feedstock: Feedstock,
    file: str,
    flags: dict[str, Any],
    choices: Choices,
    ask: Ask,
    choose: Choose,
) -> AddedEntry:
    """Adds the entry for a GMT file or a table, or raises RefusedError with the report."""
    old = feedstock.manifest()
    _require_sound_feedstock(feedstock, old)
    if feedstock.network.offline:
        require_local(file)
        require_local_genes(feedstock.library.path_or_url)
    path_or_url, details = pair_of(file)
    if is_remote(path_or_url) and (finding := url_finding(path_or_url)):
        raise RuleError(finding)
    fields = details | {name: value for name, value in flags.items() if value is not None}
    with as_gmt_file(feedstock, old, path_or_url, fields, choices, choose) as gmt:
        shown_as = None if gmt.conversion else path_or_url
        return _enter(feedstock, old, gmt.path_or_url, shown_as, gmt.fields(fields), ask)


def _enter(
    feedstock: Feedstock,
    old: Manifest,
    path_or_url: str,
    shown_as: str | None,
    fields: dict[str, Any],
    ask: Ask,
) -> AddedEntry:
    """Enters a GMT file. A refusal calls it `shown_as`; None is for one that the user never saw."""
    with placed(path_or_url, feedstock.manifest_path.parent) as url:
        if finding := url_finding(url):
            raise RuleError(finding)
        fields["url"] = url
        _fill_in_from_file(feedstock, old, fields)
        missing = [name for name in _ASKED if name not in fields]
        if missing:
            # Nobody should answer four questions and only then learn that the file is refused.
            stand_ins = dict.fromkeys(missing, f"New collection {len(old) + 1}")
            _, trial = _check_appended(feedstock, old, fields | stand_ins)
            _require_passed(trial, shown_as, answers={})
        answers = {name: ask(name, Entry.model_fields[name].description or "") for name in missing}
        fields |= answers
        new, report = _check_appended(feedstock, old, fields)
        _require_passed(report, shown_as, answers)
        replace_file(feedstock.manifest_path, old.data, new.data)
    files = [old.path]
    if not is_remote(url):
        files.append(new.source_name(len(old)))
    return AddedEntry(fields["title"], files, report)


def _require_sound_feedstock(feedstock: Feedstock, manifest: Manifest) -> None:
    if manifest.document.findings or feedstock.settings_findings:
        raise RefusedError(
            "Nothing was added: the feedstock has faults of its own.",
            "Fix those above first.",
            check(feedstock, manifest, wanted=lambda _: False).report,
        )


def _check_appended(
    feedstock: Feedstock, old: Manifest, fields: dict[str, Any]
) -> tuple[Manifest, Report]:
    """Returns the manifest with one more entry, and the report on that entry."""
    entry = {name: fields[name] for name in Entry.model_fields if name in fields}
    new = Manifest.from_bytes(
        old.path, appended(old.data, entry), old.folder, feedstock.settings.limits
    )
    report = check(feedstock, new, base=Base(old), phrasing=AS_FLAGS).report
    # The base is this very manifest, so it is no news that its files could not be compared.
    findings = [
        finding
        for finding in report.findings
        if finding.entry is not None or not finding.breaks(NOT_CHECKED)
    ]
    return new, report.model_copy(update={"findings": findings, "changes": None})


def _require_passed(report: Report, shown_as: str | None, answers: dict[str, str]) -> None:
    if report.ok:
        return
    hint = "Fix the errors above, and run the command again."
    if answers:
        flags = shlex.join(f"--{name}={text}" for name, text in answers.items())
        hint += f" Your answers, as flags: {flags}"
    raise RefusedError("Nothing was added.", hint, as_unwritten(report, shown_as))


def _fill_in_from_file(feedstock: Feedstock, manifest: Manifest, fields: dict[str, Any]) -> None:
    """Fills in what the file itself tells. A faulty field is left for the check to explain."""
    species, id_type = fields.get("species"), fields.get("id")
    with open_source(fields["url"], manifest.folder, feedstock.network) as source:
        if is_remote(fields["url"]):
            fields.setdefault("sha256", source.sha256)
        if species and id_type:
            return
        is_taxid = isinstance(species, str) and TAXID.fullmatch(species)
        fit = detect(
            source.file,
            feedstock,
            manifest.species(),
            species if is_taxid else None,
            id_type if id_type in ID_TYPES else None,
        )
    if fit.score >= LEAST_SCORE:
        _log.info("Detected %s of %s.", ID_NAMES[fit.id_type], organisms.label(fit.species))
    fields.setdefault("species", fit.species)
    fields.setdefault("id", fit.id_type)
