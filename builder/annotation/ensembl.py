"""Reads Ensembl's own links to Entrez: a BioMart export, or the entrez.tsv dump."""

import csv
import re
from collections.abc import Iterator
from itertools import chain

from builder.annotation.accessions import UNIPROT
from builder.annotation.ensembl_species import require_species
from builder.annotation.graph import Annotation, without_version
from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.io.lines import Block

# The columns of other databases' IDs. The role of each is the name of its database.
_DATABASE_HEADINGS = {
    UNIPROT: ["uniprotkb gene name id", "uniprot gn id"],
    f"{UNIPROT}/Swiss-Prot": ["uniprotkb swiss prot id", "uniprotswissprot"],
    f"{UNIPROT}/TrEMBL": ["uniprotkb trembl id", "uniprotsptrembl"],
    "HGNC": ["hgnc id"],
    "MGI": ["mgi id"],
    "RGD": ["rgd id"],
    "ZFIN": ["zfin id", "zfin id id"],
}
# BioMart's display names, old and new; its attribute names, which biomaRt writes; and those of the
# dump. Letter case and punctuation are left out. Of several columns, the one listed first is used.
_HEADINGS = {
    "ensembl": [
        "gene stable id",
        "ensembl gene id",
        "gene stable id version",
        "ensembl gene id version",
    ],
    "entrez": [
        "ncbi gene formerly entrezgene id",
        "ncbi gene id",
        "entrezgene id",
        "entrezgene",
        "entrez gene id",
        "xref",
    ],
    "symbol": [
        "gene name",
        "associated gene name",
        "external gene name",
        "external gene id",
        "hgnc symbol",
        "mgi symbol",
        "rgd symbol",
        "zfin symbol",
        "zfin id symbol",
    ],
    "accession": [
        "ncbi gene formerly entrezgene accession",
        "ncbi gene accession",
        "entrezgene accession",
    ],
    "synonym": ["gene synonym", "external synonym"],
    "database": ["db name"],
    **_DATABASE_HEADINGS,
}
_EXPORT = (
    'Export "Gene stable ID", "NCBI gene (formerly Entrezgene) ID" and "Gene name" '
    "from BioMart as TSV."
)


def read_ensembl(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Adds the table's links and names. Refuses a table that is of another species."""
    known = {text for kind, text in annotation.links if kind == "entrez"}
    linked, ensembl_ids = set(), set()
    for row in _rows(blocks, annotation.notes):
        linked.add(row["entrez"])
        ensembl_ids.add(row.get("ensembl", ""))
        node = ("ensembl", without_version(row.get("ensembl", "")))
        for database in _DATABASE_HEADINGS.keys() & row.keys():
            annotation.add_accession(node, database, row.pop(database).removesuffix(".0"))
        annotation.add(**row)
    linked -= {"", "-"}
    if known and linked and known.isdisjoint(linked):
        message = f"None of its Entrez IDs is a gene of the species {species}."
        raise InputError(message, "Export the data set of that species.")
    require_species(ensembl_ids - {"", "-"}, species)


def _rows(blocks: Iterator[Block], notes: list[str]) -> Iterator[dict[str, str]]:
    """Yields each row's cells by role, and adds to `notes` which columns are not among them."""
    lines = (line for block in blocks for line in block.data.decode().split("\n")[:-1])
    first = next(lines, "")
    table = csv.reader(chain([first], lines), delimiter="\t" if "\t" in first else ",")
    try:
        header = next(table, [])
        columns = _columns(header)
        if "ensembl" not in columns:
            raise InputError(
                f"It has no column of Ensembl gene IDs: it starts with {quote(first)}.", _EXPORT
            )
        notes += _notes_on(header, columns)
        for number, cells in enumerate(table, 2):
            if table.line_num != number:
                raise InputError(f"Line {number} opens a quote that it does not close.", _EXPORT)
            # BioMart ends a complete download with this line when asked to.
            if not any(cells) or cells == ["[success]"]:
                continue
            if len(cells) > len(header) or len(cells) <= columns["ensembl"]:
                raise csv.Error(f"it has {len(cells)} columns and the header has {len(header)}")
            yield _row(cells, columns)
    except csv.Error as error:
        raise InputError(f"Line {table.line_num} cannot be read: {error}.", _EXPORT) from None


def _columns(header: list[str]) -> dict[str, int]:
    """Returns the position of the column that has each role."""
    plain = [" ".join(re.findall("[a-z0-9]+", heading.lower())) for heading in header]
    columns = {
        role: plain.index(heading)
        for role, headings in _HEADINGS.items()
        for heading in reversed(headings)
        if heading in plain
    }
    if "entrez" in columns and "symbol" in columns:
        columns.pop("accession", None)
    return columns


def _notes_on(header: list[str], columns: dict[str, int]) -> list[str]:
    unused = [name for at, name in enumerate(header) if name.strip() and at not in columns.values()]
    if not unused:
        return []
    note = f"Of the Ensembl table's columns, {listing(map(quote, unused), 20)} went unused."
    for role, what, heading in (
        ("entrez", "Entrez IDs", "NCBI gene ID"),
        ("symbol", "symbols", "Gene name"),
    ):
        if role not in columns:
            note += f' If one holds {what}, head it "{heading}".'
    return [note]


def _row(cells: list[str], columns: dict[str, int]) -> dict[str, str]:
    row = {
        role: cells[at].strip()
        for role, at in columns.items()
        if at < len(cells) and cells[at] != "NA"
    }
    # The dump also lists transcript names, under another database.
    if row.pop("database", "EntrezGene") != "EntrezGene":
        row.pop("entrez", None)
    # NCBI's "accession" is its symbol in some exports, and its ID in others.
    accession = row.pop("accession", "")
    role = "entrez" if re.fullmatch(r"[0-9]+(\.0)?", accession) else "symbol"
    if role not in columns:
        row[role] = accession
    row["entrez"] = row.get("entrez", "").removesuffix(".0")
    if not re.fullmatch(r"[0-9]*|-", row["entrez"]):
        raise csv.Error(f"{quote(row['entrez'])} is not an Entrez ID")
    return row
