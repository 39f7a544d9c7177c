"""Reads Ensembl's own links to Entrez: a BioMart export, or the entrez.tsv dump."""

import csv
import re
from collections.abc import Iterator
from itertools import chain

from builder.annotation.graph import Annotation
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.io.lines import Block

# BioMart's display names, old and new; its attribute names, which biomaRt writes; and those of the
# dump.
_HEADINGS = {
    "ensembl": [
        "gene stable id",
        "ensembl gene id",
        "ensembl_gene_id",
        "gene_stable_id",
        "gene stable id version",
    ],
    "entrez": [
        "ncbi gene (formerly entrezgene) id",
        "ncbi gene id",
        "entrezgene id",
        "entrezgene_id",
        "xref",
    ],
    "symbol": ["gene name", "associated gene name", "external_gene_name"],
    "synonym": ["gene synonym", "external_synonym"],
    "database": ["db_name"],
}
_EXPORT = (
    'Export "Gene stable ID", "NCBI gene (formerly Entrezgene) ID" and "Gene name" '
    "from BioMart as TSV."
)


def read_ensembl(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Adds the table's links and names. Refuses a table that is of another species."""
    lines = (line for block in blocks for line in block.data.decode().split("\n")[:-1])
    first = next(lines, "")
    table = csv.reader(chain([first], lines), delimiter="\t" if "\t" in first else ",")
    known = {text for kind, text in annotation.links if kind == "entrez"}
    linked = set()
    try:
        header = [heading.strip().lower() for heading in next(table, [])]
        columns = {
            role: header.index(heading)
            for role, headings in _HEADINGS.items()
            for heading in reversed(headings)
            if heading in header
        }
        if "ensembl" not in columns:
            raise InputError(
                f"It has no column of Ensembl gene IDs: it starts with {quote(first)}.", _EXPORT
            )
        for number, cells in enumerate(table, 2):
            if table.line_num != number:
                raise InputError(f"Line {number} opens a quote that it does not close.", _EXPORT)
            # BioMart ends a complete download with this line when asked to.
            if not any(cells) or cells == ["[success]"]:
                continue
            if len(cells) > len(header) or len(cells) <= columns["ensembl"]:
                raise csv.Error(f"it has {len(cells)} columns and the header has {len(header)}")
            row = {
                role: cells[at].strip()
                for role, at in columns.items()
                if at < len(cells) and cells[at] != "NA"
            }
            # The dump also lists transcript names, under another database.
            if row.pop("database", "EntrezGene") != "EntrezGene":
                del row["entrez"]
            row["entrez"] = row.get("entrez", "").removesuffix(".0")
            if not re.fullmatch(r"[0-9]*|-", row["entrez"]):
                raise csv.Error(f"{quote(row['entrez'])} is not an Entrez ID")
            linked.add(row["entrez"])
            annotation.add(**row)
    except (csv.Error, KeyError) as error:
        raise InputError(f"Line {table.line_num} cannot be read: {error}.", _EXPORT) from None
    linked -= {"", "-"}
    if known and linked and known.isdisjoint(linked):
        message = f"None of its Entrez IDs is a gene of the species {species}."
        raise InputError(message, "Export the data set of that species.")
