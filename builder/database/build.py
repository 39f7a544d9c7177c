"""Turns checked collections into a database folder."""

from collections.abc import Iterable
from pathlib import Path

from builder.database.provenance import Provenance, built_files, write_provenance
from builder.database.species_files import Database, write_species
from builder.database.staging import replacing
from validator.rules.collection import CheckedCollection

MOST_SPECIES_WITH_SYNONYMS = 43
"""At 23 files each, no more species fit into a release of 1,000 files."""


def by_species(collections: list[CheckedCollection]) -> list[Database]:
    """Sorts collections into one database for each species, keeping their order."""
    databases: dict[str, Database] = {}
    for collection in collections:
        database = databases.setdefault(collection.entry.species, Database(collection.genes, []))
        database.collections.append((collection.entry, collection.gmt.sets))
    return list(databases.values())


def write_database(databases: Iterable[Database], provenance: Provenance, out: Path) -> None:
    """Writes every species' files and the provenance, and only then replaces `out`."""
    with_synonyms = len(provenance["manifest"]["species"]) <= MOST_SPECIES_WITH_SYNONYMS
    with replacing(out, built_files) as folder:
        files: dict[str, str] = {}
        for database in databases:
            files |= write_species(database, folder, with_synonyms)
        write_provenance(folder, provenance | {"files": files})
