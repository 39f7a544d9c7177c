"""From a checked manifest to a database folder."""

from collections.abc import Iterable
from pathlib import Path

from builder.database import Database, write_species
from builder.provenance import Provenance, built_files, write_provenance
from builder.staging import replacing
from validator.check import Checked, Outcome, check
from validator.errors import InputError
from validator.feedstock import Feedstock
from validator.manifest.load import Manifest
from validator.quoting import listing, quote


def check_species(feedstock: Feedstock, manifest: Manifest, species: tuple[str, ...]) -> Outcome:
    """Checks every entry's fields, and reads the files of these species, or of all if none is named."""
    if manifest.document.complete and (unlisted := [s for s in species if s not in manifest.species()]):
        raise InputError(
            f"The manifest has no collection of the species {quote(unlisted[0])}.",
            f"Give --species a taxonomy ID from the manifest: {listing(manifest.species(), 20, 'or')}.",
        )
    return check(feedstock, manifest, wanted=lambda n: not species or manifest.text(n, "species") in species)


def by_species(collections: list[Checked]) -> list[Database]:
    databases: dict[str, Database] = {}
    for collection in collections:
        database = databases.setdefault(collection.entry.species, Database(collection.genes, []))
        database.collections.append((collection.entry, collection.reading.sets))
    return list(databases.values())


def write_database(databases: Iterable[Database], provenance: Provenance, out: Path) -> None:
    with replacing(out, built_files) as folder:
        files: dict[str, str] = {}
        for database in databases:
            files |= write_species(database, folder)
        write_provenance(folder, provenance | {"files": files})
