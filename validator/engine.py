"""Runs every rule on a manifest. The builder starts from the same result, so it refuses what this refuses."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, fields
from typing import Any

from validator.core.errors import Failure, InputError, Problem, ServiceError
from validator.core.progress import progress
from validator.core.quoting import listing, quote
from validator.core.report import Finding, Report, Summary, as_finding
from validator.core.threads import interruptible_pool
from validator.genes.files import GeneFileError, Genes
from validator.genes.taxonomy import taxon_problems
from validator.gmt.reader import ParsedGmt
from validator.manifest.diff import Difference, compare
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.across_entries import duplicates
from validator.rules.affected import Affected, affected_entries
from validator.rules.base import base_feedstock, comparison_notes, document_problems, without_inherited
from validator.rules.collection import FileRequest, InspectedFile, Inspector, summarise
from validator.rules.fields import check_fields

_REQUEST_FIELDS = {field.name for field in fields(FileRequest)}


@dataclass(frozen=True)
class CheckedCollection:
    """A valid entry with the sets that were read for it."""

    number: int
    entry: Entry
    sha256: str
    genes: Genes
    gmt: ParsedGmt


@dataclass(frozen=True)
class CheckedFeedstock:
    report: Report
    collections: list[CheckedCollection]

    def with_findings(self, more: list[Finding], strict: bool = False) -> "CheckedFeedstock":
        findings = _in_order([*self.report.findings, *more], self.report.manifest)
        report = self.report.model_copy(update={"findings": findings, "ok": self.report.ok and _passes(more, strict)})
        return CheckedFeedstock(report, self.collections)


def check(
    feedstock: Feedstock,
    manifest: Manifest,
    *,
    base: Manifest | None = None,
    before: Feedstock | None = None,
    wanted: Callable[[int], bool] = lambda _: True,
    strict: bool = False,
) -> CheckedFeedstock:
    """Judges a manifest's entries; with `base`, only those that the change from it can affect.

    `before` holds the base's settings and gene files, if they do not lie beside it. Only the `wanted` entries'
    files are read.
    """
    difference = compare(manifest, base) if base is not None else None
    selected = difference.selected if difference else set(range(len(manifest)))
    findings = feedstock.faults + _manifest_findings(manifest, base, difference)

    entries: dict[int, Entry | None] = {}
    requests = {}
    for number in sorted(selected):
        item = manifest.document.items[number]
        entries[number], problems, sound = check_fields(manifest.document, item)
        findings += [manifest.finding(problem, number) for problem in problems]
        if wanted(number) and not feedstock.faults:
            requests[number] = _request(item.value, sound)
    findings += [manifest.finding(problem, number) for number, problem in duplicates(manifest, selected)]

    if base is not None and not feedstock.faults:
        unchanged = [number for number in range(len(manifest)) if number not in selected and wanted(number)]
        affected, notes = _affected(feedstock, before, manifest, base, unchanged)
        findings += [as_finding(note, manifest.path) for note in notes]
        for number in affected.reasons:
            # Faults in the fields are the base's, so only the file is judged again.
            item = manifest.document.items[number]
            entries[number], _, sound = check_fields(manifest.document, item)
            requests[number] = _request(item.value, sound)
        # Without a url, only the gene files are read.
        requests |= {number: FileRequest(species=manifest.text(number, "species")) for number in affected.species_only}
        requests = dict(sorted(requests.items()))

    taxids = [request.species for request in requests.values() if request.species]
    doubts = taxon_problems(taxids, feedstock.settings.taxonomy_url, feedstock.network)
    for number, request in requests.items():
        if doubt := doubts.get(request.species or ""):
            findings.append(manifest.finding(doubt, number))
            if doubt.rule != "not-checked":
                requests[number] = FileRequest(**vars(request) | {"species": None})

    summaries: list[Summary] = []
    collections = []
    reported: set[Failure] = set()
    for number, result in inspect_all(feedstock, manifest, requests).items():
        # A species' unusable gene files raise one and the same failure for all of its entries.
        findings += [_finding(feedstock, manifest, number, p) for p in result.problems if p not in reported]
        reported.update(result.problems)
        if result.genes and result.gmt and len(result.gmt.sets):
            title = manifest.text(number, "title")
            summaries.append(summarise(number, title, result.genes.species, result.gmt))
            if entry := entries[number]:
                collections.append(CheckedCollection(number, entry, result.sha256, result.genes, result.gmt))

    report = Report(
        ok=_passes(findings, strict),
        findings=_in_order(findings, manifest.path),
        collections=summaries,
        manifest=manifest.path,
        changes=difference.changes if difference else None,
    )
    return CheckedFeedstock(report, collections)


def require_listed(manifest: Manifest, species: tuple[str, ...]) -> None:
    if manifest.document.complete and (unlisted := [s for s in species if s not in manifest.species()]):
        raise InputError(
            f"The manifest has no collection of the species {quote(unlisted[0])}.",
            f"Give --species a taxonomy ID from the manifest: {listing(manifest.species(), 20, 'or')}.",
        )


def of_species(manifest: Manifest, species: tuple[str, ...]) -> Callable[[int], bool]:
    """Chooses the entries of these species, or all if none is named."""
    require_listed(manifest, species)
    return lambda entry: not species or manifest.text(entry, "species") in species


def _request(values: Any, sound: Collection[str]) -> FileRequest:
    return FileRequest(**{name: values[name] for name in _REQUEST_FIELDS.intersection(sound)})


def _affected(
    feedstock: Feedstock, before: Feedstock | None, manifest: Manifest, base: Manifest, unchanged: list[int]
) -> tuple[Affected, list[Problem]]:
    """Returns the unchanged entries that need another look, and the notes that say why."""
    doubts: list[Problem] = []
    if before is None:
        before, doubts = base_feedstock(feedstock, base)
    affected = affected_entries(feedstock, before, manifest, unchanged, every_species=bool(doubts))
    return affected, [*doubts, *affected.notes()]


def _passes(findings: Collection[Finding], strict: bool) -> bool:
    return not any(f.severity == "error" or (strict and f.severity == "warning") for f in findings)


def _in_order(findings: list[Finding], manifest: str) -> list[Finding]:
    return sorted(findings, key=lambda f: (-1 if f.entry is None else f.entry, f.file != manifest, f.line or 0))


def _manifest_findings(manifest: Manifest, base: Manifest | None, difference: Difference | None) -> list[Finding]:
    problems = document_problems(manifest)
    if base is not None and difference:
        problems = [*without_inherited(problems, manifest, base), *comparison_notes(base, difference)]
    return [as_finding(problem, manifest.path) for problem in problems]


def inspect_all(feedstock: Feedstock, manifest: Manifest, requests: dict[int, FileRequest]) -> dict[int, InspectedFile]:
    inspector = Inspector(manifest.folder, feedstock.library, feedstock.network, manifest.species())
    with (
        progress("Checking collections", len(requests)) as advance,
        interruptible_pool(feedstock.settings.limits.parallel_downloads) as pool,
    ):
        futures = {number: pool.submit(inspector.inspect, request) for number, request in requests.items()}
        for future in futures.values():
            future.add_done_callback(lambda _: advance())
        return {number: future.result() for number, future in futures.items()}


def _finding(feedstock: Feedstock, manifest: Manifest, number: int, failure: Failure) -> Finding:
    if isinstance(failure, GeneFileError):
        return as_finding(failure, feedstock.library.path_of(failure.name))
    if isinstance(failure, ServiceError):
        return as_finding(failure, None)
    return manifest.finding(failure, number, manifest.source_name(number))
