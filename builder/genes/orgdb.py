"""The SQLite file inside a Bioconductor OrgDb package."""

import sqlite3
from contextlib import closing
from pathlib import Path

from builder.genes.annotation import Annotation
from validator.errors import InputError
from validator.quoting import quote

# Packages for species that Ensembl does not cover lack some of these tables.
_TABLES = {
    "ensembl": ("ensembl", "ensembl_id"),
    "symbol": ("gene_info", "symbol"),
    "synonym": ("alias", "alias_symbol"),
}


def read_orgdb(path: Path, species: str, annotation: Annotation) -> None:
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            _require_fit(dict(database.execute("select name, value from metadata")), species)
            for (gene,) in database.execute("select gene_id from genes"):
                annotation.add(str(gene))
            present = {name for (name,) in database.execute("select name from sqlite_master")}
            for role, (table, column) in _TABLES.items():
                query = f"select gene_id, {column} from genes join {table} using (_id) where {column} not null"
                for gene, value in database.execute(query) if table in present else ():
                    annotation.add(str(gene), **{role: str(value)})
    except sqlite3.Error as error:
        hint = "Pass the file in the package's extdata folder, such as org.Mm.eg.sqlite."
        raise InputError(f"It is not an OrgDb database: {error}.", hint) from None


def _require_fit(metadata: dict[str, str], species: str) -> None:
    if str(metadata.get("TAXID", species)) != species:
        message = f"It is of the species {quote(metadata['TAXID'])}, not {species}."
        raise InputError(message, "Correct --species, or use that species' package.")
    if metadata.get("CENTRALID", "EG") not in ("EG", "ENTREZID"):
        message = f"Its genes are keyed by {quote(metadata['CENTRALID'])}, not by Entrez ID."
        raise InputError(message, "Use --gene-info for this species.")
