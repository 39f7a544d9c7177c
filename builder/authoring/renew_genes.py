"""Replaces a feedstock's gene files, and tells what that does to its sets."""

import logging
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from pydantic import ValidationError

from builder.annotation.graph import Gene
from builder.annotation.make import collect
from builder.annotation.orthologs import read_pairs
from builder.annotation.sources import GeneSources, sources_name
from builder.annotation.write import Replacement, gene_file_names, plan_genes, with_orthologs
from validator.core import shell
from validator.core.difference import Cause, Difference
from validator.core.errors import Failure, InputError
from validator.core.offline import require_local
from validator.core.quoting import listing, quote
from validator.core.terms import is_remote
from validator.engine import CheckedFeedstock, check
from validator.genes import organisms
from validator.genes.library import GeneLibrary
from validator.genes.orthologs import ORTHOLOGS, Orthologs
from validator.io.sources import Network
from validator.manifest.feedstock import Feedstock
from validator.manifest.transaction import Step, locked, write_all
from validator.rules.collection import CheckedCollection
from validator.rules.gene_effect import gene_effect
from validator.rules.orthologs import TranslatedCollection, translate

__all__ = [
    "NoGeneSources",
    "RenewedGenes",
    "gene_file_names",
    "gene_sources",
    "read_orthologs_for",
    "renew_genes",
    "write_genes",
    "write_orthologs",
]
_log = logging.getLogger(__name__)
_NOTHING = Difference(collections=[])


class NoGeneSources(InputError):
    """The gene files have no links to be fetched from. The hint is the command that gives them."""


@dataclass(frozen=True)
class RenewedGenes:
    """What fetching a species' sources again would change."""

    steps: list[Step]
    """Named from the manifest's folder. There are none if no gene file would say anything new."""
    difference: Difference
    genes_before: int
    genes_after: int
    renamed: list[tuple[str, str]]
    """The old and the new symbol of each renamed gene."""
    pairs: tuple[int, int] | None = None
    """The number of orthologs before and after, if they were fetched again."""


def gene_sources(feedstock: Feedstock, species: str) -> GeneSources | None:
    """Returns what the gene files were made from, if the feedstock holds them and their record."""
    if (folder := _own_folder(feedstock)) is None:
        return None
    try:
        return GeneSources.model_validate_json((folder / sources_name(species)).read_bytes())
    except (OSError, ValidationError):
        return None


def renew_genes(feedstock: Feedstock, species: str) -> RenewedGenes:
    """Fetches the recorded links again, and returns what would change. Nothing is written."""
    folder, record = _own_folder(feedstock), gene_sources(feedstock, species)
    if folder is None or record is None or not all(one.url for one in record.sources):
        raise _no_sources(feedstock, species, record)
    links = {one.flag: one.url for one in record.sources}
    if feedstock.network.offline:
        require_local(*links.values())
    genes, _, sources = collect(species, links, feedstock.network)
    trial = _Trial(feedstock, species)
    plan = plan_genes(species, genes, sources, folder, trial.accepted)
    pairs = None
    if (old := feedstock.library.orthologs(species)) and old.source.url:
        new = read_orthologs_for(species, old.source.url, folder, feedstock, feedstock.network)
        plan, pairs = with_orthologs(plan, species, new, trial.others), (len(old), len(new))
    before = len(plan.succession.old) if plan.succession else 0
    if not _changes_genes(plan, species):
        return RenewedGenes([], _NOTHING, before, len(genes), [])
    after = trial.after(plan)
    trial.require_no_new_error(after)
    return RenewedGenes(
        plan.steps(feedstock.manifest_path.parent),
        trial.effect(plan, after),
        before,
        len(genes),
        plan.succession.renamed() if plan.succession else [],
        pairs,
    )


def read_orthologs_for(
    species: str, path_or_url: str, out: Path, feedstock: Feedstock | None, network: Network
) -> Orthologs:
    """Reads a species' orthologs in the others that the setting names or that `out` holds."""
    others = GeneLibrary(out.as_posix(), network).listed_species()
    others += feedstock.settings.orthologs.get(species, []) if feedstock else []
    return read_pairs(path_or_url, species, others, network)


def write_genes(
    species: str,
    genes: list[Gene],
    sources: GeneSources,
    out: Path,
    feedstock: Feedstock | None = None,
    force: bool = False,
    orthologs: Orthologs | None = None,
) -> tuple[Replacement, Difference]:
    """Adds or replaces a species' files in `out`, all of them or none.

    If `feedstock` reads that folder, the effect on its sets is returned too.
    """
    return _write(
        species,
        lambda accepted: plan_genes(species, genes, sources, out, accepted, force),
        orthologs,
        out,
        feedstock,
    )


def write_orthologs(
    species: str, orthologs: Orthologs, out: Path, feedstock: Feedstock | None
) -> Difference:
    """Writes a species' orthologs beside its gene files, and returns the effect on the sets."""
    nothing = Replacement(out, {}, {}, [], None)
    return _write(species, lambda _: nothing, orthologs, out, feedstock)[1]


def _write(
    species: str,
    planned: Callable[[Callable[[], Sequence[CheckedCollection]]], Replacement],
    orthologs: Orthologs | None,
    out: Path,
    feedstock: Feedstock | None,
) -> tuple[Replacement, Difference]:
    root, trial, effect = out, None, _NOTHING
    if feedstock and os.path.realpath(feedstock.library.path_or_url) == os.path.realpath(out):
        root, trial = feedstock.manifest_path.parent, _Trial(feedstock, species)
    root.mkdir(parents=True, exist_ok=True)
    with locked(root):
        plan = planned(trial.accepted if trial else tuple)
        if orthologs:
            plan = with_orthologs(plan, species, orthologs, trial.others if trial else [])
        has_effect = plan.succession or plan.old.get(f"{species}_{ORTHOLOGS}")
        if trial and has_effect and _changes_genes(plan, species):
            effect = trial.effect(plan, trial.after(plan))
        write_all(root, plan.steps(root))
    return plan, effect


class _Trial:
    """Reads a species' collections with the present gene files, and with new ones."""

    def __init__(self, feedstock: Feedstock, species: str) -> None:
        self._feedstock, self._species = feedstock, species
        self._manifest = feedstock.manifest()
        self.others = feedstock.settings.orthologs.get(species, [])
        """The species whose collections are translated into this one."""

    @cached_property
    def before(self) -> CheckedFeedstock:
        return self._check(self._feedstock)

    def accepted(self) -> list[CheckedCollection]:
        manifest, read = self._manifest, {one.number for one in self.before.collections}
        if unread := [n for n in range(len(manifest)) if self._is_wanted(n) and n not in read]:
            _log.warning(
                "%s cannot be read now, so what the new gene files do there is not known.",
                listing((quote(manifest.text(n, "title")) for n in unread), 5),
            )
        own = [one for one in self.before.collections if not isinstance(one, TranslatedCollection)]
        return [one for one in own if one.entry.species == self._species]

    def after(self, plan: Replacement) -> CheckedFeedstock:
        library = plan.library(self._feedstock.network)
        return self._check(replace(self._feedstock, library=library))

    def effect(self, plan: Replacement, after: CheckedFeedstock) -> Difference:
        """Compares the sets, the translated ones too."""
        changed = {name for name in plan.new if plan.old[name] != plan.new[name]}
        changed.discard(sources_name(self._species))
        pairs = {f"{self._species}_{ORTHOLOGS}"}
        causes: list[Cause] = ["genes"] if changed - pairs else []
        if changed & pairs:
            causes.append("orthologs")
        found = gene_effect(self.before.collections, after.collections).collections
        translated = {
            (one.entry.species, one.entry.title)
            for one in after.collections
            if isinstance(one, TranslatedCollection) and one.entry.species == self._species
        }
        for at, one in enumerate(found):
            if (one.species, one.title) in translated:
                found[at] = one.model_copy(update={"causes": causes})
        return Difference(collections=found)

    def require_no_new_error(self, after: CheckedFeedstock) -> None:
        failed = {one.entry for one in self.before.report.findings if one.severity == "error"}
        for one in after.report.findings:
            if one.severity == "error" and one.entry is not None and one.entry not in failed:
                title = quote(self._manifest.text(one.entry, "title"))
                raise InputError(
                    f"With the new gene files, {title} would fail. {one.message}",
                    "Check that their sources are complete. To take them all the same, run "
                    "feedstock genes.",
                )

    def _is_wanted(self, entry: int) -> bool:
        return self._manifest.text(entry, "species") in (self._species, *self.others)

    def _check(self, feedstock: Feedstock) -> CheckedFeedstock:
        checked = check(feedstock, self._manifest, wanted=self._is_wanted, repeated_sets=False)
        translated: list[CheckedCollection] = []
        # Orthologs that cannot be used are in the report, and leave nothing to compare.
        with suppress(Failure):
            translated += translate(feedstock, checked.collections)
        return replace(checked, collections=[*checked.collections, *translated])


def _changes_genes(plan: Replacement, species: str) -> bool:
    return any(
        plan.old[name] != plan.new[name] for name in plan.new.keys() - {sources_name(species)}
    )


def _own_folder(feedstock: Feedstock) -> Path | None:
    if is_remote(feedstock.library.path_or_url):
        return None
    folder = Path(feedstock.library.path_or_url)
    is_inside = folder.resolve().is_relative_to(feedstock.manifest_path.parent.resolve())
    return folder if is_inside else None


def _no_sources(feedstock: Feedstock, species: str, record: GeneSources | None) -> NoGeneSources:
    words = ["feedstock", "genes", "--species", species]
    if feedstock.manifest_path != Path("manifest.json"):
        words += ["--manifest", feedstock.manifest_path.as_posix()]
    problem = "have no record of their sources"
    if record:
        flags = [one.flag for one in record.sources if not one.url]
        problem = f"have no link for {listing(flags)}"
        # An OrgDb package is never a link, so NCBI's own file takes its place.
        for one in record.sources:
            words += [] if one.flag == "--orgdb" else [one.flag, one.url or "LINK"]
    return NoGeneSources(
        f"The gene files of species {organisms.label(species)} {problem}.", shell.command(words)
    )
