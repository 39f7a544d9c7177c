"""Runs every rule on a feedstock.

`check` is the one way in. The command line, the bot, `add` and the builder all call it, so they
cannot disagree.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, fields, replace

from validator.core.errors import InputError
from validator.core.finding import Finding
from validator.core.general_rules import INTERNAL_FAILURE, INVALID_GENE_FILES, NOT_CHECKED
from validator.core.phrasing import AS_FIELDS, Phrasing
from validator.core.quoting import MOST_SUGGESTIONS, listing, quote
from validator.core.report import Report, Review, Summary
from validator.genes.taxonomy import taxon_findings
from validator.inspector import Inspector
from validator.io.folder import FILE_NOT_FOUND, with_suggestion
from validator.manifest.dead_links import offering_release
from validator.manifest.diff import compare
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.across_entries import clashes_on_merge, duplicates
from validator.rules.affected import affected_entries
from validator.rules.base import base_feedstock, comparison_notes, document_findings
from validator.rules.collection import (
    CheckedCollection,
    FileRequest,
    Inspect,
    InspectedFile,
    Supplier,
    summarise,
)
from validator.rules.fields import check_fields, missing_license
from validator.rules.neighbours import neighbourhoods
from validator.rules.orthologs import ortholog_findings, title_clashes
from validator.rules.portable_names import name_findings
from validator.rules.repeated_sets import check_repeated_sets
from validator.rules.review import odd_set_notes, reviews_of
from validator.rules.tracked import untracked_findings

_REQUEST_FIELDS = {field.name for field in fields(FileRequest)}


@dataclass(frozen=True)
class Base:
    """The earlier state that a change is judged against."""

    manifest: Manifest
    feedstock: Feedstock | None = None
    """Its settings and gene files, if they do not lie beside its manifest."""
    tip: Manifest | None = None
    """What the manifest has become since, on the branch that the change will be merged into."""
    updated: Collection[int] = ()
    """Entries that are left out of `manifest` so that they are judged, but are not new."""


@dataclass(frozen=True)
class CheckedFeedstock:
    """The report on a feedstock, and the collections that were read for it."""

    report: Report
    collections: list[CheckedCollection]
    strict: bool = False

    def with_findings(self, more: Iterable[Finding]) -> "CheckedFeedstock":
        """Returns it with more findings, and with the verdict that follows from them all."""
        report = self.report
        findings = sorted(
            [*report.findings, *more], key=lambda finding: _manifest_order(finding, report.manifest)
        )
        failing = ("error", "warning") if self.strict else ("error",)
        ok = not any(finding.severity in failing for finding in findings)
        return replace(self, report=report.model_copy(update={"findings": findings, "ok": ok}))


def check(
    feedstock: Feedstock,
    manifest: Manifest,
    *,
    base: Base | None = None,
    wanted: Callable[[int], bool] = lambda _: True,
    strict: bool = False,
    tracked: bool = False,
    repeated_sets: bool = True,
    phrasing: Phrasing = AS_FIELDS,
    supplier: Supplier | None = None,
) -> CheckedFeedstock:
    """Judges a manifest's entries; with `base`, only those that the change from it can affect.

    Only the `wanted` entries' files are read. `strict` fails on warnings, and `tracked` on files
    that git does not track. `repeated_sets` adds the notes for reviewers, which never bear on the
    verdict. A `supplier` may give a valid entry other sets than its file's.
    """
    run = _Run(feedstock, manifest, base, wanted)
    run.check_document()
    run.check_entries(phrasing)
    run.request_affected_entries()
    run.check_taxa()
    run.check_files(phrasing, supplier)
    run.check_orthologs()
    if repeated_sets:
        run.review()
    if tracked:
        run.findings += untracked_findings(feedstock, manifest)
    changes = run.difference.changes if run.difference else None
    report = Report(
        ok=True,
        findings=[],
        collections=run.summaries,
        manifest=manifest.path,
        changes=changes,
        reviews=run.reviews,
    )
    return CheckedFeedstock(report, run.collections, strict).with_findings(run.findings)


def require_listed(manifest: Manifest, species: tuple[str, ...]) -> None:
    """Refuses species that the manifest has no collection of."""
    if manifest.complete and (unlisted := [s for s in species if s not in manifest.species()]):
        raise InputError(
            f"The manifest has no collection of the species {quote(unlisted[0])}.",
            "Give --species a taxonomy ID from the manifest: "
            f"{listing(manifest.species(), 20, 'or')}.",
        )


def of_species(manifest: Manifest, species: tuple[str, ...]) -> Callable[[int], bool]:
    """Chooses the entries of these species, or all if none is named."""
    require_listed(manifest, species)
    return lambda entry: not species or manifest.text(entry, "species") in species


def needed_for(
    feedstock: Feedstock, manifest: Manifest, species: tuple[str, ...]
) -> Callable[[int], bool]:
    """Chooses the entries of these species and those that are translated into them, or all."""
    if feedstock.settings_findings:
        # It is not known which species get translations, and no file will be read anyway.
        return of_species(manifest, ())
    listed, needed = manifest.species(), []
    for taxid in species:
        sources = [taxid, *feedstock.settings.orthologs.get(taxid, ())]
        needed += [one for one in sources if one in listed] or [taxid]
    return of_species(manifest, tuple(needed))


def _manifest_order(finding: Finding, manifest: str) -> tuple[int, bool, int]:
    return (
        -1 if finding.entry is None else finding.entry,
        finding.file != (finding.entry_file or manifest),
        finding.line or 0,
    )


class _Run:
    """One check, as the steps that `check` takes in turn."""

    def __init__(
        self,
        feedstock: Feedstock,
        manifest: Manifest,
        base: Base | None,
        wanted: Callable[[int], bool],
    ) -> None:
        self.feedstock, self.manifest, self.base, self.wanted = feedstock, manifest, base, wanted
        self.difference = compare(manifest, base.manifest) if base else None
        self.judged = self.difference.selected if self.difference else set(range(len(manifest)))
        self.findings = list(feedstock.settings_findings)
        self.entries: dict[int, Entry | None] = {}
        self.requests: dict[int, FileRequest] = {}
        self.summaries: list[Summary] = []
        self.reviews: list[Review] = []
        self.collections: list[CheckedCollection] = []

    def check_document(self) -> None:
        self.findings += document_findings(self.manifest, self.base.manifest if self.base else None)
        if self.base and self.difference:
            self._add_about_manifest(comparison_notes(self.base.manifest, self.difference))

    def check_entries(self, phrasing: Phrasing) -> None:
        manifest, base = self.manifest, self.base
        for number in sorted(self.judged):
            self.entries[number], findings, sound = check_fields(manifest, number, phrasing)
            self.findings += [manifest.about_entry(finding, number) for finding in findings]
            if self.wanted(number) and not self.feedstock.settings_findings:
                self._request(number, sound)
        clashes = list(duplicates(manifest, self.judged))
        clashes += title_clashes(self.feedstock, manifest, self.judged)
        if self.feedstock.settings.require_license and self.difference:
            added = [c.entry or 0 for c in self.difference.changes if c.kind == "added"]
            for number in set(filter(self._lacks_license, added)) - set(
                base.updated if base else ()
            ):
                clashes.append((number, missing_license(phrasing)))
        if base and base.tip is not None and base.manifest.complete:
            clashes += clashes_on_merge(manifest, base.manifest, base.tip)
        self.findings += [manifest.about_entry(finding, number) for number, finding in clashes]
        self.findings += name_findings(manifest, self.judged, base.manifest if base else None)

    def _lacks_license(self, number: int) -> bool:
        entry = self.entries[number]
        return entry is not None and entry.license is None

    def request_affected_entries(self) -> None:
        """Asks for the files of unchanged entries that changed settings or gene files can break."""
        if self.base is None or self.feedstock.settings_findings:
            return
        manifest, before = self.manifest, self.base.feedstock
        doubts: list[Finding] = []
        if before is None:
            before, doubts = base_feedstock(self.feedstock, self.base.manifest)
        unchanged = [
            number
            for number in range(len(manifest))
            if number not in self.judged and self.wanted(number)
        ]
        affected = affected_entries(
            self.feedstock, before, manifest, unchanged, every_species=bool(doubts)
        )
        self._add_about_manifest([*doubts, *affected.notes()])
        for number in affected.reasons:
            # Faults in the fields are the base's, so only the file is judged again.
            self.entries[number], _, sound = check_fields(manifest, number)
            self._request(number, sound)
        for number in affected.species_only:
            # Without a url, only the gene files are read.
            self.requests[number] = FileRequest(species=manifest.text(number, "species"))
        self.requests = dict(sorted(self.requests.items()))

    def check_taxa(self) -> None:
        taxids = [request.species for request in self.requests.values() if request.species]
        doubts = taxon_findings(
            taxids, self.feedstock.settings.taxonomy_url, self.feedstock.library
        )
        for number, request in self.requests.items():
            if doubt := doubts.get(request.species or ""):
                self.findings.append(self.manifest.about_entry(doubt, number))
                if not doubt.breaks(NOT_CHECKED):
                    self.requests[number] = replace(request, species=None)

    def check_files(self, phrasing: Phrasing, supplier: Supplier | None) -> None:
        def supplied(number: int, inspect: Inspect) -> InspectedFile:
            entry = self.entries.get(number)
            return supplier(entry, inspect) if supplier and entry else inspect()

        feedstock, manifest = self.feedstock, self.manifest
        inspector = Inspector(
            manifest.folder, feedstock.library, feedstock.network, manifest.species(), phrasing
        )
        # A species' unusable gene files give one and the same finding for all of its entries.
        of_no_entry: dict[Finding, None] = {}
        files = inspector.inspect_all(self.requests, supplied)
        self._suggest_names(files)
        for number, file in files.items():
            for finding in file.findings:
                if finding.breaks(INVALID_GENE_FILES, INTERNAL_FAILURE):
                    of_no_entry[finding] = None
                else:
                    hinted = offering_release(finding, manifest, number)
                    self.findings.append(
                        manifest.about_entry(hinted, number, manifest.source_name(number))
                    )
            if file.genes and file.gmt and len(file.gmt.sets):
                self.summaries.append(
                    summarise(number, manifest.text(number, "title"), file.genes.species, file.gmt)
                )
                if entry := self.entries[number]:
                    self.collections.append(
                        CheckedCollection(number, entry, file.sha256, file.genes, file.gmt)
                    )
        self.findings += of_no_entry

    def check_orthologs(self) -> None:
        # A run that wants no entry's file reads no gene file either.
        if any(map(self.wanted, range(len(self.manifest)))):
            found = dict.fromkeys(ortholog_findings(self.feedstock))
            self.findings += [finding for finding in found if finding not in self.findings]

    def review(self) -> None:
        """Compares the judged collections with the others. A change gets a whole review."""
        manifest = self.manifest
        for near in neighbourhoods(self.feedstock, manifest, self.collections, self.judged):
            self.findings += check_repeated_sets(near, manifest)
            if self.base:
                self.reviews += reviews_of(near, manifest)
                for one in near.judged:
                    self.findings += [
                        manifest.about_entry(n, one.number) for n in odd_set_notes(one)
                    ]

    def _suggest_names(self, files: dict[int, InspectedFile]) -> None:
        """Searches the folder for names like those of the first missing files."""
        searches = 0
        for number, file in files.items():
            for at, finding in enumerate(file.findings):
                if finding.breaks(FILE_NOT_FOUND) and searches < MOST_SUGGESTIONS:
                    path = self.manifest.text(number, "url")
                    entry_file = self.manifest.entries[number].file
                    file.findings[at] = with_suggestion(
                        finding, self.manifest.folder, path, entry_file.name if entry_file else ""
                    )
                    searches += 1

    def _request(self, number: int, sound_fields: Collection[str]) -> None:
        values = self.manifest.fields(number)
        converted, imported = (
            ((name in sound_fields and values.get(name)) or {}).get("gmt_sha256")
            for name in ("conversion", "origin")
        )
        self.requests[number] = FileRequest(
            **{name: values[name] for name in _REQUEST_FIELDS & {*sound_fields}},
            converted_sha256=converted,
            imported_sha256=imported,
        )

    def _add_about_manifest(self, findings: Iterable[Finding]) -> None:
        self.findings += [finding.in_file(self.manifest.path) for finding in findings]
