"""Imports the Gene Ontology or MSigDB into a feedstock, from the files to the entries."""

import logging
from collections.abc import Collection
from dataclasses import replace

from builder.annotation.inputs import opened
from builder.authoring.checking import sound_manifest
from builder.authoring.draft import Draft, Write
from builder.authoring.imported_entry import find_imported, origin_in
from builder.authoring.importing import FinishedImport, import_collections
from builder.authoring.record import source_file
from builder.authoring.source import name_of
from builder.importers.go.collection import Selection, go_collection
from builder.importers.go.sources import GoSources
from builder.importers.imported import SizeBounds
from builder.importers.msigdb.archive import NAME_PREFIX, read_msigdb
from validator.core.errors import InputError
from validator.core.offline import require_local, require_local_genes
from validator.core.progress import progress
from validator.core.quoting import listing, quote, quote_path
from validator.genes import organisms
from validator.genes.files import Genes
from validator.manifest.feedstock import Feedstock
from validator.manifest.handles import handle_of

_log = logging.getLogger(__name__)


def import_go(
    feedstock: Feedstock,
    species: str,
    sources: GoSources,
    selection: Selection,
    stated: dict[str, str],
    write: Write = Draft.write,
) -> FinishedImport:
    """Adds or updates a species' GO collection. `stated` are the fields that the user gave."""
    _require_ready(feedstock, sources.obo, sources.gene2go, sources.gaf)
    genes = _genes_of(feedstock, species)
    files: list[dict[str, str]] = []

    def read(role: str, path_or_url: str, sha256: str) -> None:
        files.append(source_file(role, name_of(path_or_url), sha256, path_or_url))

    with progress("Reading the Gene Ontology", 2) as advance:
        ontology = sources.ontology(feedstock.network, read)
        advance()
        annotations = sources.annotations(genes, feedstock.network, read)
        advance()
    collection = go_collection(species, ontology, annotations, selection)
    collection = replace(collection, name=stated.get("name", collection.name))
    flags = selection.flags() + ["--id=ensembl"] * (sources.id_type == "ensembl")
    origin = {"kind": "go", "files": files, "flags": flags}
    return import_collections(feedstock, [collection], {**stated, "origin": origin}, write)


def import_msigdb(
    feedstock: Feedstock,
    path_or_url: str,
    bounds: SizeBounds,
    stated: dict[str, str],
    write: Write = Draft.write,
    only: Collection[int] | None = None,
) -> FinishedImport:
    """Adds or updates each collection of an MSigDB zip whose licence allows it.

    With `only`, it updates those entries, so that one which was taken out stays out.
    """
    _require_ready(feedstock, path_or_url)
    with opened(path_or_url, feedstock.network) as source:
        collections = read_msigdb(source.file, bounds)
    if only is not None:
        manifest = feedstock.manifest()
        collections = [one for one in collections if find_imported(manifest, one) in only]
    if not collections:
        raise InputError("The zip has none of these collections.", "Run feedstock import msigdb.")
    species = sorted({collection.species for collection in collections})
    for taxid in species:
        _genes_of(feedstock, taxid)
    file = source_file("zip", name_of(path_or_url), source.sha256, path_or_url)
    origin = {"kind": "msigdb", "files": [file], "flags": bounds.flags()}
    finished = import_collections(feedstock, collections, {**stated, "origin": origin}, write)

    renewed = {entry.origin for entry in finished.entries}
    after = finished.manifest
    stale = [
        quote(handle_of(after, entry))
        for entry in range(len(after))
        if after.text(entry, "species") in species
        and handle_of(after, entry).startswith(NAME_PREFIX)
        and origin_in(after.text(entry, "description")) not in {"", *renewed}
    ]
    if stale:
        _log.warning(
            "This import has no new version of %s. Keep the old, or use feedstock remove.",
            listing(stale, 20),
        )
    return finished


def _require_ready(feedstock: Feedstock, *paths_or_urls: str | None) -> None:
    """Refuses what would stop the import anyway, before its sources are read."""
    if feedstock.network.offline:
        require_local(*paths_or_urls)
        require_local_genes(feedstock.library.path_or_url)
    sound_manifest(feedstock, "imported")


def _genes_of(feedstock: Feedstock, species: str) -> Genes:
    genes = feedstock.library.genes(species)
    if genes is None:
        raise InputError(
            f"There are no gene files for {organisms.label(species)} "
            f"in {quote_path(feedstock.library.path_or_url)}.",
            f"Check the species, or make them first: feedstock genes --species {species} --out DIR",
        )
    return genes
