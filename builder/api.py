"""Defines `builder.build`, which scripts and the build command both call."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from builder.database.build import by_species, write_database
from builder.database.provenance import built_files, describe
from builder.database.species_files import Database
from builder.database.staging import require_replaceable
from builder.previous.reuse import ReleasedSets
from validator.api import open_feedstock
from validator.core.errors import InputError
from validator.core.general_rules import NOT_CHECKED
from validator.core.offline import needs_network, require_local_genes
from validator.core.quoting import count, listing, quote
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.engine import CheckedFeedstock, check, needed_for
from validator.genes.organisms import taxid_of
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.collection import CheckedCollection, Supplier
from validator.rules.orthologs import translate


class BuildRefusedError(RefusedError):
    """Nothing was built, because the check did not pass. `report` says why."""


@dataclass(frozen=True)
class BuiltDatabase:
    """What a build wrote."""

    folder: Path
    """Where the database is."""
    species: list[str]
    """Its NCBI taxonomy IDs."""
    sets: int
    """The number of its gene sets, over all species."""
    view_title: str | None
    """The title of the view that was built, if one was asked for."""
    report: Report
    """The check that it passed, with any warnings."""


class _Selection(NamedTuple):
    """The checked collections that a build was asked for."""

    checked: CheckedFeedstock
    collections: list[CheckedCollection]
    """Those that the provenance describes."""
    databases: list[Database]
    all_read: bool
    about_view: dict[str, Any] | None = None


def build(
    path: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    genes: str | os.PathLike[str] | None = None,
    species: str | int | Iterable[str | int] | None = (),
    view: str | os.PathLike[str] | None = None,
    previous: str | os.PathLike[str] | None = None,
    offline: bool = False,
    allow_private_hosts: bool = False,
    no_cache: bool = False,
) -> BuiltDatabase:
    """Validates a manifest and writes its gesel database. If it fails, `out` is left as it was.

    Args:
        path: The manifest.
        out: The folder to write: a new or empty one, or one that holds an earlier build.
        genes: The folder or URL of the gene files, in place of the feedstock's own.
        species: Build only this species, or these, by NCBI taxonomy ID or a name such as "mouse".
        view: Build only what this alias file selects.
        previous: The folder or URL of the last release. An unchanged entry gets its sets from
            there if its link is pinned with `sha256`, or has failed.
        offline: Use no network. A build that needs a download is not made.
        allow_private_hosts: Allow downloads from loopback and private addresses.
        no_cache: Download every file afresh, even one that `previous` holds, and keep no copy.

    Raises:
        BuildRefusedError: The check did not pass.
        InputError: An argument cannot be used, or `offline` rules out a download.
        ServiceError: Another build is writing `out`.
        OSError: The database cannot be written.
    """
    if view is not None and previous is not None:
        raise InputError(
            "A view cannot take collections from a previous release.",
            "Leave out --previous or --view.",
        )
    folder = Path(out)
    require_replaceable(folder, built_files)
    feedstock = open_feedstock(
        path, genes, offline=offline, allow_private_hosts=allow_private_hosts, no_cache=no_cache
    )
    manifest = feedstock.manifest()
    released = None
    if previous is not None:
        released = ReleasedSets(os.fspath(previous), feedstock, manifest)
    if view is None:
        supplier = released.supply if released else None
        selection = _select_species(feedstock, manifest, _taxids(species), supplier)
    else:
        selection = _select_view(feedstock, manifest, _taxids(species), Path(view))
    checked, collections, databases, all_read, about_view = selection
    if released:
        checked = checked.with_findings(released.notes())
    if not checked.report.ok:
        raise _refusal(checked.report)
    if not all_read:
        require_local_genes(feedstock.library.path_or_url)
        raise _not_downloaded(manifest, checked)

    provenance = describe(feedstock, manifest, collections, released.records if released else {})
    if about_view:
        provenance = provenance | {"view": about_view}
    write_database(databases, provenance, folder)
    return BuiltDatabase(
        folder=folder,
        species=[database.genes.species for database in databases],
        sets=sum(len(sets) for database in databases for _, sets in database.collections),
        view_title=about_view["title"] if about_view else None,
        report=checked.report,
    )


def _taxids(species: str | int | Iterable[str | int] | None) -> tuple[str, ...]:
    several = [species] if isinstance(species, str | int) else species or ()
    return tuple(taxid_of(str(one)) for one in several)


def _select_species(
    feedstock: Feedstock, manifest: Manifest, species: tuple[str, ...], supplier: Supplier | None
) -> _Selection:
    wanted = needed_for(feedstock, manifest, species)
    checked = check(feedstock, manifest, wanted=wanted, repeated_sets=False, supplier=supplier)
    asked = {number for number in range(len(manifest)) if wanted(number)}
    read = {collection.number for collection in checked.collections}
    built = [one for one in checked.collections if not species or one.entry.species in species]
    if checked.report.ok and asked == read:
        built += translate(feedstock, checked.collections, species)
    return _Selection(checked, built, by_species(built), all_read=asked == read)


def _select_view(
    feedstock: Feedstock, manifest: Manifest, species: tuple[str, ...], view: Path
) -> _Selection:
    from validator.views.evaluate import check_view

    checked, selected, about_view = check_view(feedstock, manifest, view, species)
    databases = [Database(checked.collections[0].genes, selected)] if selected else []
    # A view is worked out only if all of its collections were read.
    return _Selection(checked, checked.collections, databases, bool(databases), about_view)


def _refusal(report: Report) -> BuildRefusedError:
    errors = [finding for finding in report.findings if finding.severity == "error"]
    first = errors[0]
    message = f"Nothing was built: the check found {count(len(errors), 'error')}."
    return BuildRefusedError(f"{message} The first: {first.message}", first.hint, report)


def _not_downloaded(manifest: Manifest, checked: CheckedFeedstock) -> InputError:
    """Returns the error that names the collections which an offline check had to skip."""
    skipped = {
        finding.entry
        for finding in checked.report.findings
        if finding.breaks(NOT_CHECKED) and finding.entry is not None
    }
    read = {collection.number for collection in checked.collections}
    titles = [quote(manifest.text(number, "title")) for number in sorted(skipped - read)]
    return needs_network(
        f"Nothing was built. Downloading {listing(titles)}",
        "build only local collections with --species or --view",
    )
