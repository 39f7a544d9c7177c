"""Tries a submission: runs `add` on a copy of the checkout, and records what comes of it."""

import hashlib
import re
import shutil
import unicodedata
from collections.abc import Callable
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NoReturn
from urllib.parse import unquote, urlsplit

from builder.authoring.add import AddedEntry, add_entry
from builder.authoring.tables import Dialogue
from builder.submissions.form import LABELS, Form, label, read_form
from builder.submissions.phrasing import AS_FORM
from builder.submissions.record import ChangedFile, Submission, checksum
from validator.core.errors import InputError
from validator.core.finding import Finding, storable
from validator.core.general_rules import INTERNAL_FAILURE, INVALID_GENE_FILES, INVALID_SETTINGS
from validator.core.location import NOWHERE
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.core.rule import Rule, RuleError, Topic, rule_named
from validator.manifest.feedstock import Feedstock
from validator.rules.urls import url_finding

UNCLEAR_SUBMISSION = Rule(
    "unclear-submission",
    "error",
    Topic.FIELDS,
    what="The form is incomplete, or its table cannot be converted as the form says",
    remedy="Edit the issue as the hint says",
)
CONVERSION_WARNING = Rule(
    "conversion-warning",
    "warning",
    Topic.CONVERTING,
    what="What the form's answer calls each of the other warnings here",
    remedy="Edit the issue, or leave it if the sets are right",
)

LARGEST_FILE = 25 << 20
"""GitHub's limit on an attachment. A larger GMT file stays where it is, with its checksum."""
_PACKINGS = {b"\x1f\x8b": ".gz", b"PK\x03\x04": ".zip", b"BZh": ".bz2", b"\xfd7zXZ": ".xz"}


def try_submission(issue: int, body: str, open_feedstock: Callable[[], Feedstock]) -> Submission:
    """Checks the form in an issue's body against the checkout in the current folder.

    `open_feedstock` is called within the copy, so the checkout stays as it is.
    """
    checkout, form, files = Path.cwd(), None, []
    told: list[str] = []
    dialogue = Dialogue(AS_FORM, tell=lambda lines, _: told.extend(lines))
    with TemporaryDirectory() as scratch:
        copy, downloads = Path(scratch, "checkout"), Path(scratch, "downloads")
        tools = shutil.ignore_patterns(".git", ".venv", "node_modules")
        shutil.copytree(checkout, copy, symlinks=True, ignore=tools)
        try:
            form = read_form(body)
            with chdir(copy):
                added = _add(open_feedstock(), form, issue, downloads, dialogue)
            files = [_changed_file(path, checkout, copy) for path in added.files]
            report = added.report
        except RefusedError as refusal:
            report = refusal.report
        except InputError as error:
            report = Report(ok=False, findings=_findings_of(error), collections=[])
    findings = [_as_shown(finding, form, downloads) for finding in report.findings]
    if any(_is_the_feedstocks(finding, form, downloads) for finding in report.findings):
        message = "The feedstock has faults of its own."
        findings.insert(0, INTERNAL_FAILURE.finding(message, "A maintainer should fix them."))
    # What was understood says the same in the form's own words.
    reviews = [review.model_copy(update={"conversion": None}) for review in report.reviews]
    return Submission(
        issue=issue,
        body_sha256=checksum(body),
        report=report.model_copy(update={"findings": findings, "reviews": reviews}),
        fields=_shown_fields(form) if form else {},
        understood=list(map(storable, told)),
        files=files,
    )


def _add(
    feedstock: Feedstock, form: Form, issue: int, downloads: Path, dialogue: Dialogue
) -> AddedEntry:
    if finding := url_finding(form.link):
        raise RuleError(finding)
    with feedstock.network.open(form.link) as source:
        data = source.file.read(LARGEST_FILE + 1)
    path_or_url = form.link
    if len(data) <= LARGEST_FILE:
        downloads.mkdir()
        path = downloads / _file_name(form.fields["title"], issue, data)
        path.write_bytes(data)
        path_or_url = str(path)
    return add_entry(
        feedstock,
        path_or_url,
        dict(form.fields),
        form.options,
        _ask,
        dialogue,
        list_name=form.fields["title"],
        file_name=_name_in(form.link),
    )


def _name_in(link: str) -> str:
    return unquote(urlsplit(link).path).rpartition("/")[2]


def _file_name(title: str, issue: int, data: bytes) -> str:
    """Names the file in the repository. The issue's number keeps two submissions apart."""
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode().lower()
    words = re.sub("[^a-z0-9]+", "-", plain)[:60].strip("-") or "sets"
    packing = next((suffix for start, suffix in _PACKINGS.items() if data.startswith(start)), "")
    return f"{words}-{issue}.gmt{packing}"


def _ask(field: str, explanation: str, *_: object) -> NoReturn:
    raise InputError(f"There is nothing under {label(field)}.", explanation)


def _changed_file(path: str, checkout: Path, copy: Path) -> ChangedFile:
    replaces = None
    if (checkout / path).exists():
        old = (checkout / path).read_bytes()
        replaces = hashlib.sha1(b"blob %d\0" % len(old) + old, usedforsecurity=False).hexdigest()
    return ChangedFile(path=path, data=(copy / path).read_bytes(), replaces=replaces)


def _findings_of(error: InputError) -> list[Finding]:
    if isinstance(error, RuleError):
        return [error.finding]
    return [UNCLEAR_SUBMISSION.finding(error.message, " ".join([error.hint, *error.details]))]


def _is_submitted(file: str, form: Form | None, downloads: Path) -> bool:
    return Path(file).parent == downloads or (form is not None and file == form.link)


def _is_the_feedstocks(finding: Finding, form: Form | None, downloads: Path) -> bool:
    """Tells an error that no edit of the issue can mend."""
    if finding.severity != "error":
        return False
    is_elsewhere = finding.file is not None and not _is_submitted(finding.file, form, downloads)
    return is_elsewhere or finding.breaks(INVALID_GENE_FILES, INVALID_SETTINGS)


def _as_shown(finding: Finding, form: Form | None, downloads: Path) -> Finding:
    """Returns the finding in the form's words, and with the file as its author knows it."""
    if (rule := rule_named(finding.rule)) and rule.topic is Topic.CONVERTING:
        return CONVERSION_WARNING.finding(finding.message, finding.hint)
    if form and finding.file and _is_submitted(finding.file, form, downloads):
        return finding.in_file(_name_in(form.link) or form.link)
    if finding.severity != "error" and (finding.file or "").endswith(".json"):
        return finding.at(NOWHERE).in_file(None)
    return finding


def _shown_fields(form: Form) -> dict[str, str]:
    given = {"url": form.link} | form.fields
    return {LABELS[name]: storable(text) for name, text in given.items() if isinstance(text, str)}
