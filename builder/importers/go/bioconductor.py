"""Reads the ontology from Bioconductor's GO.db, and annotations from an OrgDb."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from builder.annotation.orgdb import require_fit
from builder.importers.go.records import Annotations, Ontology, Term, by_checksum
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.io.folder import sha256_of

_BRANCHES = {"BP": "process", "MF": "function", "CC": "component"}
_TABLES = ("go_bp", "go_mf", "go_cc")
_OTHER_SOURCE = "Use --gene2go or --gaf for this species."


@contextmanager
def _opened(path: Path, kind: str, example: str) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            yield database
    except sqlite3.Error as error:
        hint = f"Pass the file in the package's extdata folder, such as {example}."
        raise InputError(f"It is not {kind}: {error}.", hint) from None


def _metadata(database: sqlite3.Connection) -> dict[str, str]:
    return {
        name: str(value) for name, value in database.execute("select name, value from metadata")
    }


def read_godb(path: Path) -> Ontology:
    """Returns the ontology in GO.db's SQLite file."""
    with _opened(path, "the database of GO.db", "GO.sqlite") as database:
        ontology = Ontology(f"release {_metadata(database).get('GOSOURCEDATE', 'unknown')}")
        go_ids = {}
        for key, go_id, name, branch in database.execute(
            "select _id, go_id, term, ontology from go_term"
        ):
            # The package puts a term of its own, "all", above the three roots.
            if branch in _BRANCHES:
                ontology.terms[go_id] = Term(name, _BRANCHES[branch])
                go_ids[key] = go_id
        ontology.obsolete = {row[0] for row in database.execute("select go_id from go_obsolete")}
        ontology.merged_into = dict(
            database.execute(
                "select secondary, go_id from go_synonym join go_term using (_id) "
                "where secondary not null"
            )
        )
        for table in _TABLES:
            # Releases differ in how they spell the two relations.
            pairs = database.execute(
                f"select _id, _parent_id from {table}_parents "
                "where relationship_type in ('isa', 'is_a', 'part of', 'part_of')"
            )
            ontology.edges += [
                (go_ids[child], go_ids[parent]) for child, parent in pairs if parent in go_ids
            ]
    return ontology


def read_orgdb(path: Path, species: str, id_type: str) -> Annotations:
    """Returns the annotations in an OrgDb's SQLite file, with "entrez" or "ensembl" IDs."""
    with _opened(path, "an OrgDb with GO annotations", "org.Mm.eg.sqlite") as database:
        metadata = _metadata(database)
        require_fit(metadata, species, _OTHER_SOURCE)
        # AnnotationForge names its tables and columns otherwise than the packages of the core team.
        if metadata.get("CENTRALID") == "GID":
            _require_entrez_keys(database)
            tables, term, entrez, ensembl = ["go"], "GO", "GID", "ENSEMBL"
        else:
            tables, term, entrez, ensembl = list(_TABLES), "go_id", "gene_id", "ensembl_id"
        genes, gene = ("ensembl", ensembl) if id_type == "ensembl" else ("genes", entrez)
        rows: list[tuple[str, str, str]] = []
        for table in tables:
            rows += database.execute(
                f"select {term}, cast({gene} as text), ifnull(evidence, '') from {table} "
                f"join {genes} using (_id) where {term} not null and {gene} not null"
            )
    version = f"Bioconductor's OrgDb of {metadata.get('ORGANISM', species)}"
    if date := metadata.get("GOEGSOURCEDATE"):
        version += f", {date}"
    else:
        with path.open("rb") as file:
            version = by_checksum(version, sha256_of(file))
    return Annotations(version, id_type, rows)


def _require_entrez_keys(database: sqlite3.Connection) -> None:
    """Refuses a package whose maker numbered the genes, since numbers pass for Entrez IDs."""
    tables = database.execute(
        "select t.name from sqlite_master t, pragma_table_info(t.name) c "
        "where t.type = 'table' and upper(c.name) = 'ENTREZID'"
    )
    for (table,) in tables.fetchall():
        quoted = '"' + table.replace('"', '""') + '"'
        for key, entrez in database.execute(
            f"select genes.GID, t.ENTREZID from genes join {quoted} t using (_id)"
        ):
            if entrez and str(entrez) != str(key):
                message = f"Its genes are keyed by IDs such as {quote(key)}, not by Entrez ID."
                raise InputError(message, _OTHER_SOURCE)
