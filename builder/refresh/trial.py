"""Fetches one source, and works out what would change. Only `apply` writes."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from builder.authoring.change import changed_files
from builder.authoring.checking import require_reachable
from builder.authoring.draft import Draft
from builder.authoring.edit import DESCRIBING
from builder.authoring.origins import link_of, origin_of
from builder.authoring.record import recorded
from builder.authoring.renew_genes import NoGeneSources, gene_sources, renew_genes
from builder.authoring.source import open_given
from builder.authoring.tables import Dialogue
from builder.authoring.update import update_entry
from builder.convert.options import Options
from builder.refresh.difference import as_difference, grave_loss
from builder.refresh.imports import can_be_repeated, import_again, import_command
from builder.refresh.record import Outcome, State
from builder.refresh.sources import Source
from validator.core import shell
from validator.core.difference import CollectionDifference, Difference
from validator.core.errors import Failure, InputError
from validator.core.finding import storable
from validator.core.quoting import count, listing, printable, quote
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.core.terms import is_remote
from validator.gmt.set_changes import SetChanges
from validator.manifest.feedstock import Feedstock
from validator.manifest.handles import handle_of, handles_of
from validator.manifest.transaction import Step, locked, write_all

_MOST_NOTES = 10


@dataclass
class Trial:
    """One source, tried against the feedstock as it is on disk."""

    feedstock: Feedstock
    source: Source
    steps: list[Step] = field(default_factory=list)
    differences: list[CollectionDifference] = field(default_factory=list)
    alarms: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    draft: Draft | None = None

    def __post_init__(self) -> None:
        self.manifest = self.feedstock.manifest()
        self.entries = self.source.entries(self.manifest)

    def run(self, apply: bool) -> Outcome:
        """Returns the outcome. A source that fails is left as it was."""
        try:
            state = self._collections() if self.source.titles else self._genes()
            if apply and state == "changed":
                with locked(root := self.feedstock.manifest_path.parent):
                    write_all(root, self.steps)
        except Failure as failure:
            return Outcome(key=self.source.key, state="failed", notes=self._reasons(failure))
        return Outcome(
            key=self.source.key,
            state=state,
            difference=Difference(collections=self.differences),
            files=changed_files(self.manifest, self.steps) if state == "changed" else [],
            alarms=self.alarms,
            notes=list(map(storable, self.notes)),
        )

    def _genes(self) -> State:
        species = self.source.species
        if record := gene_sources(self.feedstock, species):
            self.notes.append(f"The present ones are of {printable(str(record.date))}.")
        try:
            renewed = renew_genes(self.feedstock, species)
        except NoGeneSources as error:
            self.notes.append(error.hint)
            return "no source"
        self.steps, self.differences = renewed.steps, renewed.difference.collections
        if not renewed.pairs and species in self.feedstock.settings.orthologs:
            words = ["feedstock", "genes", "--species", species, "--orthologs", "LINK"]
            self.notes.append(f"The orthologs have no link, so they stay: {self._command(words)}")
        if not self.steps:
            return "current"
        before, after = renewed.genes_before, renewed.genes_after
        if renewed.pairs:
            had, has = renewed.pairs
            self.notes.append(f"They have {count(had, 'ortholog')}, and the new ones {has:,}.")
            if has * 2 < had:
                self.alarms.append(f"Only {has:,} of {count(had, 'ortholog')} are left.")
        self.notes.append(f"They have {count(before, 'gene')}, and the new ones {after:,}.")
        if renamed := [f"{quote(old)} to {quote(new)}" for old, new in renewed.renamed]:
            self.notes.append(f"Renamed: {listing(renamed, 20)}.")
        if after * 2 < before:
            self.alarms.append(f"Only {after:,} of {count(before, 'gene')} are left.")
        return "changed"

    def _collections(self) -> State:
        manifest, entry = self.manifest, self.entries[0]
        origin, link = origin_of(manifest, entry), link_of(manifest, entry)
        if link:
            return self._linked(entry, link)
        if not (origin and can_be_repeated(origin)):
            self.notes.append(self._command(import_command(manifest, entry)))
            return "no source"
        finished = import_again(self.feedstock, manifest, self.entries, origin, self._keep)
        for one in finished.entries:
            self._compare(one.title, one.changes, one.obstacle)
        state = self._state(finished.report)
        for number in self.entries if state == "changed" else ():
            self._require_unedited(number)
        return state

    def _linked(self, entry: int, link: str) -> State:
        """Refreshes a GMT file or a table."""
        fields, title = self.manifest.fields(entry), self.source.titles[0]
        record, origin = recorded(fields), origin_of(self.manifest, entry)
        is_linked_gmt = is_remote(self.manifest.text(entry, "url"))
        had = self.manifest.text(entry, "sha256")
        if not is_linked_gmt and record and record.link:
            had = record.sha256
        elif not is_linked_gmt and origin:
            had = origin.files[0].sha256
        require_reachable(self.feedstock, link)
        # The cache may hold the only copy of the old version, which `update_entry` reads first.
        looking = replace(self.feedstock.network, no_cache=True)
        with looking.open(link) as file:
            if had and file.matches(had, self.feedstock.settings.limits):
                return "current"
        self._require_unedited(entry)
        species, quiet = self.source.species, Dialogue(tell=lambda *_: None)
        updated = update_entry(
            self.feedstock, title, species, link, {}, Options(), quiet, write=self._keep
        )
        if not had and not (updated.changes and updated.changes.has_any):
            if not updated.changes:
                self.notes.append('It has no "sha256", so a release takes whatever its link gives.')
            return "current"
        self._compare(title, updated.changes, updated.obstacle)
        return self._state(updated.report)

    def _require_unedited(self, entry: int) -> None:
        record = recorded(self.manifest.fields(entry)) or origin_of(self.manifest, entry)
        made = record and record.gmt_sha256
        path = self.feedstock.manifest_path.parent / self.manifest.text(entry, "url")
        if made and path.is_file():
            with open_given(self.feedstock, str(path)) as file:
                if file.sha256 != made:
                    raise InputError(
                        "Its source has changed, but its GMT file was edited since it was made.",
                        "An update would discard those edits.",
                    )

    def _keep(self, draft: Draft) -> list[str]:
        self.draft, self.steps = draft, draft.steps()
        return []

    def _compare(self, title: str, changes: SetChanges | None, obstacle: str) -> None:
        """Notes how one collection would differ, if it would."""
        assert self.draft
        one = Source("", self.source.species, (title,))
        old, new = (m.fields(one.entries(m)[0]) for m in (self.draft.old, self.draft.new))
        # The pin of a committed file only follows the file.
        compared = (*DESCRIBING, "id", *["sha256"] * is_remote(new["url"]))
        edits = {name: [old.get(name) or "", new.get(name) or ""] for name in compared}
        edits = {name: pair for name, pair in edits.items() if pair[0] != pair[1]}
        if changes is None:
            self.notes.append(f"The sets of {quote(title)} were not compared. {obstacle}")
        elif not (changes.has_any or edits):
            return
        elif loss := grave_loss(changes):
            self.alarms.append(f"{quote(title)} loses {loss}.")
        genes = self.feedstock.library.genes(self.source.species)
        assert genes is not None
        self.differences.append(as_difference(title, genes, changes, edits))

    def _state(self, report: Report) -> State:
        if not (self.differences and self.steps):
            return "current"
        warnings = [one.message for one in report.findings if one.severity == "warning"]
        self.notes += [f"Warning: {message}" for message in warnings[:_MOST_NOTES]]
        if len(warnings) > _MOST_NOTES:
            self.notes.append(f"And {count(len(warnings) - _MOST_NOTES, 'more warning')}.")
        return "changed"

    def _reasons(self, failure: Failure) -> list[str]:
        if isinstance(failure, RefusedError):
            errors = [one for one in failure.report.findings if one.severity == "error"]
            reasons = [one.message for one in errors[:_MOST_NOTES]] or [failure.message]
        else:
            reasons = [failure.message, failure.hint, *failure.details]
        if self.entries and link_of(self.manifest, self.entries[0]):
            reasons.append(f"To go on by hand: {self._command(self._update_words())}")
        return [storable(reason) for reason in reasons if reason]

    def _update_words(self) -> list[str]:
        manifest, entry, species = self.manifest, self.entries[0], self.source.species
        handle = handle_of(manifest, entry)
        is_unique = handles_of(manifest, species).get(handle) == [entry]
        name = handle if is_unique and not handle.startswith("-") else self.source.titles[0]
        several = ["--species", species] if len(manifest.species()) > 1 else []
        return ["feedstock", "update", *several, name]

    def _command(self, words: list[str] | None) -> str:
        words, path = words or [*self._update_words(), "LINK"], self.feedstock.manifest_path
        elsewhere = [] if path == Path("manifest.json") else ["--manifest", path.as_posix()]
        return shell.command([*words, *elsewhere])
