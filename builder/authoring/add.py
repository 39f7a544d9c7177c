"""Puts an entry together, checks it, and only then writes it."""

import shlex
from collections.abc import Callable
from typing import Any

import click

from builder.authoring.detect import detect
from builder.authoring.refusal import as_unwritten
from builder.authoring.source import pair_of, placed
from builder.cli.output import print_report
from validator.core.errors import InputError, ServiceError
from validator.core.general_rules import NOT_CHECKED
from validator.core.phrasing import AS_FLAGS
from validator.core.quoting import quote, quote_path
from validator.core.report import Report
from validator.core.rule import RuleError
from validator.core.terms import ID_TYPES, TAXID, is_remote
from validator.engine import Base, check
from validator.genes import organisms
from validator.gmt.fits import ID_NAMES, LEAST_SCORE
from validator.io.sources import open_source
from validator.manifest.append import appended, replace_file
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.urls import url_finding

_ASKED = ("title", "description", "maintainer", "source")


def add_entry(
    feedstock: Feedstock, gmt: str, flags: dict[str, Any], ask: Callable[[str, str], str]
) -> None:
    old = feedstock.manifest()
    if old.document.findings or feedstock.faults:
        print_report(check(feedstock, old, wanted=lambda _: False).report)
        raise InputError(
            "Nothing was added: the feedstock has faults of its own.", "Fix those above first."
        )
    path_or_url, details = pair_of(gmt)
    fields = details | {name: value for name, value in flags.items() if value is not None}
    with placed(path_or_url, feedstock.manifest_path.parent) as url:
        if problem := url_finding(url):
            raise RuleError(problem)
        fields["url"] = url
        _examine(feedstock, old, fields)
        if unasked := [name for name in _ASKED if name not in fields]:
            # Nobody should answer four questions and only then learn that the file is refused.
            stand_ins = dict.fromkeys(unasked, f"New collection {len(old) + 1}")
            _require_sound(_checked(feedstock, old, fields | stand_ins)[1], path_or_url, "")
        answers = {name: ask(name, Entry.model_fields[name].description or "") for name in unasked}
        fields |= answers
        new, report = _checked(feedstock, old, fields)
        _require_sound(
            report, path_or_url, shlex.join(f"--{name}={text}" for name, text in answers.items())
        )
        print_report(report)
        replace_file(feedstock.manifest_path, old.data, new.data)
    files = quote_path(old.path) + (
        "" if is_remote(url) else f" and {quote_path(new.source_name(len(old)))}"
    )
    click.echo(f"Added {quote(fields['title'])}. Commit {files}, and open a pull request.")


def _checked(
    feedstock: Feedstock, old: Manifest, fields: dict[str, Any]
) -> tuple[Manifest, Report]:
    entry = {name: fields[name] for name in Entry.model_fields if name in fields}
    new = Manifest.from_bytes(
        old.path, appended(old.data, entry), old.folder, feedstock.settings.limits
    )
    report = check(feedstock, new, base=Base(old), phrasing=AS_FLAGS).report
    # The base is this very manifest, so the note that its files could not be compared is beside the point.
    findings = [f for f in report.findings if f.entry is not None or not f.breaks(NOT_CHECKED)]
    return new, report.model_copy(update={"findings": findings, "changes": None})


def _require_sound(report: Report, path_or_url: str, answers: str) -> None:
    if report.ok:
        return
    print_report(as_unwritten(report, path_or_url))
    hint = "Fix the errors above, and run the command again."
    failure = ServiceError if report.exit_status == 3 else InputError
    raise failure(
        "Nothing was added.", f"{hint} Your answers, as flags: {answers}" if answers else hint
    )


def _examine(feedstock: Feedstock, manifest: Manifest, fields: dict[str, Any]) -> None:
    """Fills in what the file itself tells. A faulty field is left for the check to explain."""
    species, id_type = fields.get("species"), fields.get("id")
    with open_source(fields["url"], manifest.folder, feedstock.network) as source:
        if is_remote(fields["url"]):
            fields.setdefault("sha256", source.sha256)
        if species and id_type:
            return
        species = species if isinstance(species, str) and TAXID.fullmatch(species) else None
        fit = detect(
            source.file,
            feedstock,
            manifest.species(),
            species,
            id_type if id_type in ID_TYPES else None,
        )
    if fit.score >= LEAST_SCORE:
        click.echo(f"Detected {ID_NAMES[fit.id_type]} of {organisms.label(fit.species)}.", err=True)
    fields.setdefault("species", fit.species)
    fields.setdefault("id", fit.id_type)
