"""Reads the SQLite file inside a Bioconductor OrgDb package."""

import csv
import sqlite3
from contextlib import closing
from pathlib import Path

from builder.annotation.graph import Annotation
from validator.core.errors import InputError
from validator.core.quoting import quote

# Packages for species that Ensembl does not cover lack some of these tables.
_TABLES = {
    "ensembl": ("ensembl", "ensembl_id"),
    "symbol": ("gene_info", "symbol"),
    "synonym": ("alias", "alias_symbol"),
}


def read_orgdb(path: Path, species: str, annotation: Annotation) -> None:
    """Adds the package's genes, links and names, and the official symbols that it lacks."""
    official = _lacking_symbols(species)
    settled = set(official.values())
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            _require_fit(dict(database.execute("select name, value from metadata")), species)
            for (gene,) in database.execute("select gene_id from genes"):
                annotation.add_official(str(gene), official.get(str(gene), ""))
            present = {name for (name,) in database.execute("select name from sqlite_master")}
            for role, (table, column) in _TABLES.items():
                if table not in present:
                    continue
                query = (
                    f"select gene_id, {column} from genes join {table} using (_id) where "
                    f"{column} not null"
                )
                for gene, value in database.execute(query):
                    annotation.add(str(gene), **{role: str(value)})
                    if role == "symbol" and value not in settled:
                        annotation.add_official(str(gene), str(value))
    except sqlite3.Error as error:
        hint = "Pass the file in the package's extdata folder, such as org.Mm.eg.sqlite."
        raise InputError(f"It is not an OrgDb database: {error}.", hint) from None


def _lacking_symbols(species: str) -> dict[str, str]:
    """Returns the official symbols that an OrgDb lacks, or gives to two genes, by Entrez ID.

    An OrgDb has NCBI's symbols. These are the official ones except on the mitochondrion, where
    MT-CO2 is COX2. scripts/official_symbols.py writes the table.
    """
    with Path(__file__).with_name("official_symbols.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return {row["entrez"]: row["symbol"] for row in rows if row["species"] == species}


def _require_fit(metadata: dict[str, str], species: str) -> None:
    if str(metadata.get("TAXID", species)) != species:
        message = f"It is of the species {quote(metadata['TAXID'])}, not {species}."
        raise InputError(message, "Correct --species, or use that species' package.")
    if metadata.get("CENTRALID", "EG") not in ("EG", "ENTREZID"):
        message = f"Its genes are keyed by {quote(metadata['CENTRALID'])}, not by Entrez ID."
        raise InputError(message, "Use --gene-info for this species.")
