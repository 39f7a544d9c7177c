"""Reads the SQLite file inside a Bioconductor OrgDb package."""

import csv
import sqlite3
from contextlib import closing
from pathlib import Path

from builder.annotation.accessions import UNIPROT
from builder.annotation.graph import PLACEHOLDER, Annotation
from validator.core.errors import InputError
from validator.core.quoting import quote

# What the column of each role is called in Bioconductor's packages, and in AnnotationForge's, whose
# makers may put it in any table. A package may lack any of them. The role of an accession is the
# name of its database.
_STANDARD = {
    "ensembl": ("ensembl", "ensembl_id"),
    "symbol": ("gene_info", "symbol"),
    "synonym": ("alias", "alias_symbol"),
    "biotype": ("genetype", "gene_type"),
    UNIPROT: ("uniprot", "uniprot_id"),
    "MGI": ("mgi", "mgi_id"),
    "ZFIN": ("zfin", "zfin_id"),
}
_FORGED = {
    "ensembl": "ENSEMBL",
    "symbol": "SYMBOL",
    "synonym": "ALIAS",
    "biotype": "GENETYPE",
    UNIPROT: "UNIPROT",
}
_OTHER_SOURCE = "Use --gene-info for this species."

_Pairs = list[tuple[str, str]]


def read_orgdb(path: Path, species: str, annotation: Annotation) -> None:
    """Adds the package's genes, links and names, and the official symbols that it lacks."""
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            metadata = dict(database.execute("select name, value from metadata"))
            require_fit(metadata, species, _OTHER_SOURCE)
            read = _forged_names if metadata.get("CENTRALID") == "GID" else _standard_names
            genes, names = read(database)
    except sqlite3.Error as error:
        hint = "Pass the file in the package's extdata folder, such as org.Mm.eg.sqlite."
        raise InputError(f"It is not an OrgDb database: {error}.", hint) from None
    official = _lacking_symbols(species)
    settled = set(official.values())
    wanted = set(genes) - {gene for gene, name in names.get("symbol", []) if name == PLACEHOLDER}
    for gene in wanted:
        annotation.add_official(gene, official.get(gene, ""))
    for role, pairs in names.items():
        for gene, name in pairs:
            if gene not in wanted:
                continue
            if role in ("ensembl", "symbol", "synonym"):
                annotation.add(gene, **{role: name})
            elif role == "biotype":
                annotation.add_biotype(gene, name)
            else:
                annotation.add_accession(("entrez", gene), role, name)
            if role == "symbol" and name not in settled:
                annotation.add_official(gene, name)


def _standard_names(database: sqlite3.Connection) -> tuple[list[str], dict[str, _Pairs]]:
    """Returns the Entrez IDs, and for each role the pairs of an Entrez ID and a name."""
    present = _columns(database)
    genes = [str(gene) for (gene,) in database.execute("select gene_id from genes")]
    return genes, {
        role: _pairs(database, "gene_id", table, column)
        for role, (table, column) in _STANDARD.items()
        if (table, column) in present
    }


def _forged_names(database: sqlite3.Connection) -> tuple[list[str], dict[str, _Pairs]]:
    """Does the same for a package that is keyed by GID, which must be the Entrez ID."""
    tables = {column.upper(): table for table, column in _columns(database)}
    genes = [str(gene) for (gene,) in database.execute("select GID from genes")]
    odd = [gene for gene in genes if not (gene.isascii() and gene.isdigit())]
    if "ENTREZID" in tables:
        stated = _pairs(database, "GID", tables["ENTREZID"], "ENTREZID")
        odd += [gene for gene, entrez in stated if entrez and entrez != gene]
    if odd:
        message = f"Its genes are keyed by IDs such as {quote(odd[0])}, not by Entrez ID."
        raise InputError(message, _OTHER_SOURCE)
    return genes, {
        role: _pairs(database, "GID", tables[column], column)
        for role, column in _FORGED.items()
        if column in tables
    }


def _columns(database: sqlite3.Connection) -> list[tuple[str, str]]:
    """Returns the table and the name of each column."""
    return database.execute(
        "select t.name, c.name from sqlite_master t, pragma_table_info(t.name) c "
        "where t.type = 'table'"
    ).fetchall()


def _pairs(database: sqlite3.Connection, key: str, table: str, column: str) -> _Pairs:
    quoted = '"' + table.replace('"', '""') + '"'
    query = (
        f"select genes.{key}, t.{column} from genes join {quoted} t using (_id) "
        f"where t.{column} not null"
    )
    return [(str(gene), str(name)) for gene, name in database.execute(query)]


def _lacking_symbols(species: str) -> dict[str, str]:
    """Returns the official symbols that an OrgDb lacks, or gives to two genes, by Entrez ID.

    An OrgDb has NCBI's symbols. These are the official ones except on the mitochondrion, where
    MT-CO2 is COX2. scripts/official_symbols.py writes the table.
    """
    with Path(__file__).with_name("official_symbols.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return {row["entrez"]: row["symbol"] for row in rows if row["species"] == species}


def require_fit(metadata: dict[str, str], species: str, other_source: str) -> None:
    """Refuses a package of another species, or with other keys, for which the hint is given."""
    # AnnotationForge's older packages have the second name.
    stated = str(metadata.get("TAXID") or metadata.get("Taxonomy ID") or species)
    if stated != species:
        message = f"It is of the species {quote(stated)}, not {species}."
        raise InputError(message, "Correct --species, or use that species' package.")
    if metadata.get("CENTRALID", "EG") not in ("EG", "ENTREZID", "GID"):
        message = f"Its genes are keyed by {quote(metadata['CENTRALID'])}, not by Entrez ID."
        raise InputError(message, other_source)
