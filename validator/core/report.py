"""The result of a check. Every output format only renders this."""

from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from validator.core.errors import NOWHERE, Failure, InputError, Location, Problem
from validator.core.model import Model
from validator.core.quoting import quote_path
from validator.core.rule import RULES, Severity
from validator.io.document import decode_document

OtherChange = Literal["code", "workflows", "settings", "gene files"]


class Finding(Model):
    """One thing to fix or to know."""

    rule: str = Field(description="The rule's name, as listed in docs/rules.md.")
    severity: Severity = Field(description="Errors fail the check; warnings do so only with --strict.")
    message: str = Field(description="What is wrong.")
    hint: str = Field(description="What to do about it.")
    file: str | None = Field(None, description="The path or URL of the file that holds the fault.")
    line: int | None = Field(None, description="The line in that file, from 1.")
    column: int | None = Field(None, description="The character in that line, from 1.")
    entry: int | None = Field(None, description="The manifest entry concerned, from 0.")
    entry_line: int | None = Field(None, description="The manifest line that holds that entry's url.")
    excerpt: str | None = Field(None, description="The offending line, shortened with … where it is long.")


class Guess(Model):
    """A spelling that is no current identifier, and the gene that it was taken for."""

    text: str = Field(description="What the file has.")
    gene: str = Field(description="The gene that is in the sets in its place.")
    kind: str = Field(description="What was guessed: case, synonym or dots.")
    count: int = Field(description="How often it occurs.")
    line: int = Field(description="The line where it first does.")


class Summary(Model):
    """Figures for one collection that could be read."""

    entry: int = Field(description="The manifest entry, from 0.")
    title: str = Field(description="The collection's title.")
    species: str = Field(description="Its NCBI taxonomy ID.")
    sets: int = Field(description="The number of gene sets.")
    identifiers: int = Field(description="Gene identifiers in the file, counted by occurrence.")
    matched: int = Field(description="How many of those are known genes.")
    min_size: int = Field(0, description="Genes in the smallest set.")
    median_size: int = Field(0, description="Genes in the median set.")
    max_size: int = Field(0, description="Genes in the largest set.")
    size_histogram: list[int] = Field([], description="Sets with 0-1, 2-3, 4-7, ... 1024-2047, and 2048 or more genes.")
    unmatched: dict[str, int] = Field(
        {}, description="The 1,000 commonest unknown identifiers, and how often each occurs."
    )
    guesses: list[Guess] = Field([], description="Every distinct guess, in the order of the file.")


class Change(Model):
    """A collection that differs from the base manifest."""

    kind: Literal["added", "changed", "removed"] = Field(description="What happened to it.")
    title: str = Field(description="The collection's title.")
    species: str = Field(description="Its species, as the entry gives it.")
    entry: int | None = Field(None, description="The manifest entry, from 0; null when removed.")


class PullRequest(Model):
    """What the bot checked."""

    number: int = Field(description="The pull request's number.")
    commit: str = Field(pattern="^[0-9a-f]{40,64}$", description="The head commit whose files were read.")
    base_commit: str | None = Field(
        None, pattern="^[0-9a-f]{40,64}$", description="The commit that it was compared with."
    )
    also_changes: list[OtherChange] = Field(
        [], description="What else the pull request changes. Settings and gene files were read as data."
    )


class Report(Model):
    """The output of `validate --format json` and of `feedstock bot check`."""

    ok: bool = Field(description="True when there is no error, and with --strict no warning either.")
    findings: list[Finding] = Field(description="Everything that was found, in manifest order.")
    collections: list[Summary] = Field(description="Figures for each collection that was read.")
    manifest: str = Field("manifest.json", description="The manifest's path, as findings spell it.")
    changes: list[Change] | None = Field(None, description="With --base, what differs; otherwise null.")
    pull_request: PullRequest | None = Field(None, description="Set by the bot; otherwise null.")

    def save(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.model_dump_json(indent=2) + "\n", encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> "Report":
        try:
            return cls.model_validate_json(decode_document(path.read_bytes(), "json-syntax"))
        except (OSError, Problem, ValidationError):
            hint = "Give the file that --out wrote in the step before."
            raise InputError(f"{quote_path(path)} is missing or is not a report.", hint) from None

    def tally(self, severity: Severity) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    def breaks(self, *rules: str) -> bool:
        return any(finding.rule in rules for finding in self.findings)

    @property
    def exit_status(self) -> int:
        return 0 if self.ok else 3 if self.breaks("internal-failure") else 1


def as_finding(
    failure: Failure,
    file: str | None,
    location: Location = NOWHERE,
    *,
    entry: int | None = None,
    entry_line: int | None = None,
) -> Finding:
    """`location` stands in where the failure has none of its own."""
    rule = "internal-failure"
    if isinstance(failure, Problem):
        rule = failure.rule
        location = location if failure.location == NOWHERE else failure.location
    return Finding(
        rule=rule,
        severity=RULES[rule],
        message=_storable(failure.message),
        hint=_storable(failure.hint),
        file=file and _storable(file),
        line=location.line,
        column=location.column,
        entry=entry,
        entry_line=entry_line,
        excerpt=location.excerpt and _storable(location.excerpt),
    )


def _storable(text: str) -> str:
    """File names that are not UTF-8 reach Python with lone surrogates, which JSON output refuses."""
    return text.encode(errors="replace").decode()


def failed_report(failure: Failure, file: str | None, manifest: str) -> Report:
    """The report of a run that stopped before it could look at any entry."""
    return Report(ok=False, findings=[as_finding(failure, file)], collections=[], manifest=manifest)
