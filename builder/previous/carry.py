"""Carries a collection over from the previous release when its link no longer gives its file."""

import hashlib
from collections import Counter
from dataclasses import replace
from typing import Any

from builder.database.provenance import entry_fields
from builder.previous.gene_lines import CurrentGenes, GeneLine
from builder.previous.release import PreviousRelease, ReleasedCollection
from builder.previous.renumber import renumbered
from validator.core.errors import Failure, ServiceError
from validator.core.finding import Finding
from validator.core.general_rules import INTERNAL_FAILURE, finding_of
from validator.core.quoting import count, listing, percent, quote
from validator.core.rule import Rule, Topic
from validator.core.terms import is_remote
from validator.genes.files import Genes
from validator.gmt.reader import MappedSets, ParsedGmt
from validator.io.lines import WRONG_ENCODING
from validator.io.unpack import DAMAGED_ARCHIVE, NOT_A_GMT, SEVERAL_FILES_IN_ZIP
from validator.manifest.entry import Entry
from validator.manifest.manifest import Manifest
from validator.rules.collection import SHA256_MISMATCH, Inspect, InspectedFile
from validator.rules.layout import NO_SETS, WRONG_LAYOUT, WRONG_SEPARATOR
from validator.rules.read_file import REQUIRED_PERCENT

CARRIED_OVER = Rule(
    "carried-over",
    "warning",
    Topic.GETTING,
    what="With `build --previous`: the link failed, so the sets were "
    "[taken from that release](releases.md#dead-links)",
    remedy="Mend the link, or remove the entry",
)
NOT_CARRIED_OVER = Rule(
    "not-carried-over",
    "error",
    Topic.GETTING,
    what="With `build --previous`: the link failed, and that release cannot stand in for it",
    remedy="Mend the link, or follow the hint",
)

_MEND = "Mend the link, or remove the entry."
_NO_LONGER_A_GMT = (
    NOT_A_GMT,
    NO_SETS,
    DAMAGED_ARCHIVE,
    SEVERAL_FILES_IN_ZIP,
    WRONG_ENCODING,
    WRONG_LAYOUT,
    WRONG_SEPARATOR,
)


class Carrier:
    """Supplies the sets of one build, and keeps the records of those that it carried over."""

    def __init__(self, previous: PreviousRelease, manifest: Manifest) -> None:
        self.records: dict[Entry, dict[str, Any]] = {}
        """What the provenance says of each carried collection."""
        self._previous, self._manifest = previous, manifest
        self._current: dict[str, CurrentGenes] = {}
        self._outage: ServiceError | None = None

    def supply(self, entry: Entry, inspect: Inspect) -> InspectedFile:
        """Returns the entry's file if its link works, and else its released sets if they may do."""
        file = inspect()
        fault = _link_fault(entry, file)
        if fault is None or file.genes is None:
            return file
        with self._previous.lock:
            try:
                return self._carry(entry, file, file.genes, fault) or file
            except ServiceError as outage:
                self._outage = outage
                refusal = finding_of(outage)
            except Failure as failure:
                message = f"It cannot be carried over. {failure.message}"
                refusal = NOT_CARRIED_OVER.finding(message, failure.hint)
        return replace(file, findings=[*file.findings, refusal])

    def _carry(
        self, entry: Entry, file: InspectedFile, genes: Genes, fault: Finding
    ) -> InspectedFile | None:
        """Returns the released sets, or None if the link gives the very file that was released."""
        if self._outage:
            # Waiting for the server again, for each entry, would outlast the job.
            raise self._outage
        released = self._unchanged(entry)
        record = released.record
        if file.sha256 == record.sha256:
            return None
        if genes.species not in self._current:
            self._current[genes.species] = CurrentGenes.of(genes)
        old_genes = self._previous.gene_lines(genes.species)
        members = renumbered(released.members, old_genes, self._current[genes.species], entry.id)
        lost = members.lost()
        today = replace(released.sets, members=members.by_set)
        gmt = MappedSets(today, record.identifiers, record.matched - lost.total())
        if gmt.matched * 100 < gmt.identifiers * REQUIRED_PERCENT:
            raise NOT_CARRIED_OVER.error(
                f"{_loss(lost)} That leaves {percent(max(gmt.matched, 0), gmt.identifiers)} of "
                f"its identifiers, and {REQUIRED_PERCENT}% must be known genes.",
                f"Check the new gene files. If they are right: {_MEND.lower()}",
            )
        gmt.unmatched.update(record.dropped.commonest)
        for gene, sets in lost.items():
            gmt.unmatched[gene.label] += sets

        tag = record.carried.release if record.carried else self._previous.files.tag
        carried = {
            "reason": fault.rule,
            "release": tag,
            "lost_genes": len(lost),
            "lost_memberships": lost.total(),
            "changed_genes": [gene.model_dump() for gene in members.changed],
        }
        self.records[entry] = released.whole_record | {"carried": carried}
        origin = f"the release {quote(tag)}" if tag else "the previous release"
        message = f"{quote(entry.title)} is carried over from {origin}. {fault.message}"
        if lost:
            message += f" {_loss(lost)}"
        hint = _MEND
        if fault.breaks(SHA256_MISMATCH):
            hint = f"{fault.hint} Otherwise {_MEND.lower()}"
        return InspectedFile([CARRIED_OVER.finding(message, hint)], genes, gmt, record.sha256)

    def _unchanged(self, entry: Entry) -> ReleasedCollection:
        """Returns the entry's collection in the previous release. Refuses a new or changed one."""
        released = self._previous.collection(entry.species, entry.title)
        if released is None:
            raise NOT_CARRIED_OVER.error(
                "No previous release holds a collection of this title and species.", _MEND
            )
        now, then = entry_fields(entry), released.record.fields
        if then is None:
            checksum = hashlib.sha256(self._manifest.data).hexdigest()
            # An entry file can have changed although the manifest has not.
            is_whole = len(self._manifest.files) == 1
            same_manifest = is_whole and self._previous.has_manifest(checksum)
            then = now if same_manifest else _evident_fields(released, now)
        if changed := sorted(name for name in now | then if now.get(name) != then.get(name)):
            raise NOT_CARRIED_OVER.error(
                f"Since the previous release, the entry differs in {listing(map(quote, changed))}.",
                "Mend the link, undo that change, or remove the entry.",
            )
        return released


def _link_fault(entry: Entry, file: InspectedFile) -> Finding | None:
    """Returns the error which shows that a link no longer gives the entry's file, if there is one.

    Errors in a GMT file that does arrive, such as unknown genes, are for its maintainer to mend.
    """
    errors = [finding for finding in file.findings if finding.severity == "error"]
    if not errors or not is_remote(entry.url):
        return None
    if any(error.breaks(INTERNAL_FAILURE) for error in errors):
        return None
    first = errors[0]
    if not file.sha256:
        # Nothing was downloaded. But a file that has only grown too large is still there.
        has_grown = file.exceeded_limit == "download_bytes"
        return None if has_grown and not entry.sha256 else first
    for error in errors:
        if error.breaks(SHA256_MISMATCH, *_NO_LONGER_A_GMT):
            return error
    is_plain_text = isinstance(file.gmt, ParsedGmt) and not file.gmt.tabbed_sets
    return first if is_plain_text else None


def _evident_fields(released: ReleasedCollection, now: dict[str, Any]) -> dict[str, Any]:
    """Works out the entry of a release that does not record it whole.

    A field that left no trace is taken to be as it is `now`, unless the sets contradict that.
    """
    record = released.record
    then = now | released.details | {"id": record.id, "url": record.url}
    if "sha256" in now:
        then["sha256"] = record.sha256
    if any(released.sets.descriptions.to_pylist()) and now.get("has_descriptions") is False:
        del then["has_descriptions"]
    if "encoding" in record.repairs:
        # It was guessed, so the entry named none.
        then.pop("encoding", None)
    return then


def _loss(lost: Counter[GeneLine]) -> str:
    names = listing((quote(gene.label) for gene, _ in lost.most_common()), 8)
    return (
        f"With today's gene files it lacks {count(len(lost), 'gene')} of its source, "
        f"in {count(lost.total(), 'membership')}: {names}."
    )
