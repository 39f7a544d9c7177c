"""Replaces a feedstock's gene files, and tells what that does to its sets."""

import logging
import os
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from pydantic import ValidationError

from builder.annotation.graph import Gene
from builder.annotation.make import collect
from builder.annotation.sources import GeneSources, sources_name
from builder.annotation.write import Replacement, UnwrittenGenes, gene_file_names, plan_genes
from validator.core import shell
from validator.core.difference import Difference
from validator.core.errors import InputError
from validator.core.offline import require_local
from validator.core.quoting import listing, quote
from validator.core.terms import is_remote
from validator.engine import CheckedFeedstock, check
from validator.genes import organisms
from validator.manifest.feedstock import Feedstock
from validator.manifest.transaction import Step, locked, write_all
from validator.rules.collection import CheckedCollection
from validator.rules.gene_effect import gene_effect

__all__ = [
    "NoGeneSources",
    "RenewedGenes",
    "gene_file_names",
    "gene_sources",
    "renew_genes",
    "write_genes",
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
    before = len(plan.succession.old) if plan.succession else 0
    if not _changes_genes(plan, species):
        return RenewedGenes([], _NOTHING, before, len(genes), [])
    after = trial.after(plan)
    trial.require_no_new_error(after)
    return RenewedGenes(
        plan.steps(feedstock.manifest_path.parent),
        gene_effect(trial.before.collections, after.collections),
        before,
        len(genes),
        plan.succession.renamed() if plan.succession else [],
    )


def write_genes(
    species: str,
    genes: list[Gene],
    sources: GeneSources,
    out: Path,
    feedstock: Feedstock | None = None,
    force: bool = False,
) -> tuple[Replacement, Difference]:
    """Adds or replaces a species' files in `out`, all of them or none.

    If `feedstock` reads that folder, the effect on its sets is returned too.
    """
    root, trial, effect = out, None, _NOTHING
    if feedstock and os.path.realpath(feedstock.library.path_or_url) == os.path.realpath(out):
        root, trial = feedstock.manifest_path.parent, _Trial(feedstock, species)
    root.mkdir(parents=True, exist_ok=True)
    with locked(root):
        plan = plan_genes(species, genes, sources, out, trial.accepted if trial else tuple, force)
        if trial and plan.succession and _changes_genes(plan, species):
            effect = gene_effect(trial.before.collections, trial.after(plan).collections)
        write_all(root, plan.steps(root))
    return plan, effect


class _Trial:
    """Reads a species' collections with the present gene files, and with new ones."""

    def __init__(self, feedstock: Feedstock, species: str) -> None:
        self._feedstock, self._species = feedstock, species
        self._manifest = feedstock.manifest()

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
        return self.before.collections

    def after(self, plan: Replacement) -> CheckedFeedstock:
        library = self._feedstock.library
        unwritten = UnwrittenGenes(library.path_or_url, library.network, files=plan.new)
        return self._check(replace(self._feedstock, library=unwritten))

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
        return self._manifest.text(entry, "species") == self._species

    def _check(self, feedstock: Feedstock) -> CheckedFeedstock:
        return check(feedstock, self._manifest, wanted=self._is_wanted, repeated_sets=False)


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
