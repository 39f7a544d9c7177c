"""The result of a check. Every output format only renders this."""

from typing import Literal

from pydantic import Field

from validator.core.conversion_record import ConversionRecord
from validator.core.difference import Difference
from validator.core.errors import Failure, InputError, ServiceError
from validator.core.finding import Finding, Severity
from validator.core.general_rules import INTERNAL_FAILURE, finding_of
from validator.core.model import Model
from validator.core.rule import Rule

OtherChange = Literal["code", "workflows", "settings", "gene files"]


class Guess(Model):
    """A spelling that is no current identifier, and the gene that it was taken for."""

    text: str = Field(description="What the file has.")
    gene: str = Field(description="The gene that is in the sets in its place.")
    kind: str = Field(description="What was guessed: case, synonym, dots or replaced.")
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
    size_histogram: list[int] = Field(
        [], description="Sets with 0-1, 2-3, 4-7, ... 1024-2047, and 2048 or more genes."
    )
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
    added_by: str | None = Field(
        None,
        description="Set by the bot: the account that added a changed or removed collection, if "
        "the pull request is another's.",
    )


class EditedSet(Model):
    """A set that both versions of a collection have, with other genes or another description."""

    name: str = Field(description="The set's name.")
    gained: int = Field(description="Genes that only the new version has.")
    lost: int = Field(description="Genes that only the old version has.")
    has_new_description: bool = Field(description="Whether its description differs.")


class SetComparison(Model):
    """How the sets of a changed collection differ from those of its old version."""

    entry: int = Field(description="The manifest entry, from 0.")
    obstacle: str | None = Field(
        None, description="Why the old version cannot be had. With one, nothing was counted."
    )
    added: int = Field(0, description="Sets that only the new version has.")
    removed: int = Field(0, description="Sets that only the old version has.")
    changed: int = Field(0, description="Sets with other genes or another description.")
    unchanged: int = Field(0, description="Sets that are the same in both.")
    first_added: list[str] = Field([], description="The names of the first 20 added sets.")
    first_removed: list[str] = Field([], description="The names of the first 20 removed sets.")
    first_changed: list[EditedSet] = Field([], description="The first 20 changed sets.")


class ClosestSet(Model):
    """The set of another collection that has most in common with a new one, for their sizes."""

    name: str = Field(description="Its name.")
    description: str = Field(description="The start of its description.")
    collection: str = Field(description="Its collection's title.")
    size: int = Field(description="The number of its genes.")
    shared: int = Field(description="How many of those the new set has too.")


class ShownSet(Model):
    """One set, as a sample of its collection."""

    name: str = Field(description="Its name.")
    size: int = Field(description="The number of its genes.")
    first_genes: list[str] = Field(description="The symbols of its first genes.")
    closest: ClosestSet | None = Field(None, description="Null if no set at hand shares a gene.")


class Review(Model):
    """What a maintainer needs to know of a new or changed collection."""

    entry: int = Field(description="The manifest entry, from 0.")
    description: str = Field(description="The entry's description.")
    maintainer: str = Field(description="The entry's maintainer.")
    source: str = Field(description="The entry's source.")
    license: str | None = Field(None, description="The entry's licence, if it states one.")
    sets: list[ShownSet] = Field(description="The first sets, and the largest.")
    conversion: ConversionRecord | None = Field(None, description="What the entry records.")
    is_from_the_form: bool = Field(
        False, description="Whether the form made that record. Otherwise it is only a claim."
    )


class PullRequest(Model):
    """What the bot checked."""

    number: int = Field(description="The pull request's number.")
    commit: str = Field(
        pattern="^[0-9a-f]{40,64}$", description="The head commit whose files were read."
    )
    base_commit: str | None = Field(
        None, pattern="^[0-9a-f]{40,64}$", description="The commit that it was compared with."
    )
    also_changes: list[OtherChange] = Field(
        [],
        description="What else the pull request changes. Settings and gene files were read as "
        "data.",
    )


class Suggestion(Model):
    """The fixes on some lines of a pull request, as the lines that take their place."""

    path: str = Field(description="The file, from the top of the repository.")
    start_line: int = Field(description="The first line that is replaced, from 1.")
    end_line: int = Field(description="The last one.")
    lines: list[str] = Field(description="The new lines, without line ends. There may be none.")
    reasons: list[str] = Field(description="Each fix, in a sentence.")


class Report(Model):
    """The output of `validate --format json` and of `feedstock bot check`."""

    ok: bool = Field(
        description="True when there is no error, and with --strict no warning either."
    )
    findings: list[Finding] = Field(description="Everything that was found, in manifest order.")
    collections: list[Summary] = Field(description="Figures for each collection that was read.")
    manifest: str = Field("manifest.json", description="The manifest's path, as findings spell it.")
    changes: list[Change] | None = Field(
        None, description="With --base, what differs; otherwise null."
    )
    pull_request: PullRequest | None = Field(None, description="Set by the bot; otherwise null.")
    set_comparisons: list[SetComparison] = Field(
        [], description="Set by the bot, for each changed collection that it could read."
    )
    reviews: list[Review] = Field(
        [], description="With --base, for each new or changed collection that could be read."
    )
    suggestions: list[Suggestion] | None = Field(
        None, description="The fixes that the bot can offer in a review; null if it did not look."
    )
    effect: Difference | None = Field(
        None,
        description="Set by the bot if gene files or settings change: what that does to the sets "
        "of unchanged entries. Null if it is not known.",
    )
    old_findings: list[int] = Field(
        [],
        description="Set by the bot: the places in `findings`, from 0, of the warnings and notes "
        "that unchanged entries have on the default branch too.",
    )

    def without_old_findings(self) -> "Report":
        """Returns the report with only the findings that the change brings."""
        old = set(self.old_findings)
        findings = [one for number, one in enumerate(self.findings) if number not in old]
        return self.model_copy(update={"findings": findings, "old_findings": []})

    def tally(self, severity: Severity) -> int:
        """Counts the findings of one severity."""
        return sum(finding.severity == severity for finding in self.findings)

    def breaks(self, *rules: Rule) -> bool:
        """Tells whether any of these rules is broken."""
        return any(finding.breaks(*rules) for finding in self.findings)

    @property
    def exit_status(self) -> int:
        """What `validate` exits with: 0 if it passed, 3 if we or a service failed, and else 1."""
        if self.ok:
            return 0
        return ServiceError.status if self.breaks(INTERNAL_FAILURE) else InputError.status


def failed_report(failure: Failure, file: str | None, manifest: str) -> Report:
    """Returns the report of a run that stopped before it could look at any entry."""
    return Report(
        ok=False, findings=[finding_of(failure).in_file(file)], collections=[], manifest=manifest
    )
