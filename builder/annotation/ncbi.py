"""Reads NCBI's gene_info, gene2ensembl and gene_history.

They are streamed, since the all-species files have tens of millions of rows.
"""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from builder.annotation.graph import PLACEHOLDER, Annotation
from builder.annotation.taxa import Taxa
from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.io.lines import Block


class _Layout(NamedTuple):
    name: str
    columns: list[str]
    """The first of them, up to the last that is used."""
    ids: str
    """What a row must go on with after its taxid."""


_GENE_INFO = _Layout(
    "gene_info",
    [
        "tax_id",
        "GeneID",
        "Symbol",
        "LocusTag",
        "Synonyms",
        "dbXrefs",
        "chromosome",
        "map_location",
        "description",
        "type_of_gene",
        "Symbol_from_nomenclature_authority",
    ],
    r"[0-9]+\t",
)
_GENE2ENSEMBL = _Layout(
    "gene2ensembl", ["tax_id", "GeneID", "Ensembl_gene_identifier"], r"[0-9]+\t(?![0-9]+\t)"
)
_GENE_HISTORY = _Layout(
    "gene_history", ["tax_id", "GeneID", "Discontinued_GeneID"], r"(?:-|[0-9]+)\t[0-9]+\t"
)
# Ensembl takes its fly and worm gene IDs from FlyBase and WormBase.
_ENSEMBL_XREF = re.compile(r"(?:^|\|)(?:Ensembl:(?=.)|FLYBASE:(?=FBgn)|WormBase:(?=WBGene))([^|]+)")


def read_gene_info(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Adds the species' genes, with their names, links to Ensembl and IDs in other databases."""
    taxa, genes = Taxa(species), 0
    for row in _rows(blocks, taxa, _GENE_INFO):
        if row["Symbol"] == PLACEHOLDER:
            continue
        gene, genes = row["GeneID"], genes + 1
        annotation.add(gene, symbol=row["Symbol"])
        annotation.add_official(gene, row.get("Symbol_from_nomenclature_authority", ""))
        annotation.add_locus_tag(gene, row.get("LocusTag", ""))
        annotation.add_biotype(gene, row.get("type_of_gene", ""))
        for synonym in row.get("Synonyms", "").split("|"):
            annotation.add(gene, synonym=synonym)
        for ensembl in _ENSEMBL_XREF.findall(row.get("dbXrefs", "")):
            annotation.add(gene, ensembl)
        for xref in row.get("dbXrefs", "").split("|"):
            database, _, text = xref.removeprefix("AllianceGenome:").partition(":")
            annotation.add_accession(("entrez", gene), database, text)
    taxa.require_genes(genes)


def read_gene2ensembl(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Adds the species' links between Entrez and Ensembl IDs."""
    taxa, found = Taxa(species), False
    for row in _rows(blocks, taxa, _GENE2ENSEMBL):
        annotation.add(row["GeneID"], row["Ensembl_gene_identifier"])
        found = True
    if not found:
        raise taxa.no_rows("Leave --gene2ensembl out, or use --ensembl.")


def read_gene_history(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Adds what became of the species' discontinued Entrez IDs."""
    taxa = Taxa(species)
    for row in _rows(blocks, taxa, _GENE_HISTORY):
        annotation.successors[row["Discontinued_GeneID"]] = row["GeneID"]
    if not annotation.successors:
        raise taxa.no_rows("Leave --gene-history out.")


def _rows(blocks: Iterator[Block], taxa: Taxa, layout: _Layout) -> Iterator[dict[str, str]]:
    """Yields the rows of the species that `taxa` is about, and has it count all rows."""
    first = next(blocks, Block(1, b"\n"))
    columns = _columns(first.data.partition(b"\n")[0].decode(), layout)
    start = f"\n{taxa.species}\t".encode()
    for block in chain([first], blocks):
        data = b"\n" + block.data
        taxa.add(data)
        if start not in data:
            continue
        for match in re.finditer(start + b".*", data):
            cells = match[0][1:].decode().split("\t")
            if len(cells) < len(columns) or not re.match(layout.ids, "\t".join(cells[1:4])):
                line = block.first_line + data.count(b"\n", 0, match.start())
                message = (
                    f"Line {line} is not a row of {layout.name}: it needs {len(columns)} columns, "
                    f"starting with {listing(layout.columns[:3])}."
                )
                raise InputError(message, "Download the file again, and pass it on unchanged.")
            yield dict(zip(columns, cells, strict=False))


def _columns(first_line: str, layout: _Layout) -> list[str]:
    """Returns the names of the columns that each row must have."""
    header = first_line.removeprefix("#").split("\t")
    if header[:3] == layout.columns[:3]:
        return header
    # Rows picked out with grep have no header, and old releases have one that is a sentence.
    is_row = header[0].isdigit() and (len(header) > 10) == (layout is _GENE_INFO)
    if first_line.startswith("#Format:") or is_row:
        return layout.columns
    raise InputError(
        f"It is not NCBI's {layout.name}: it starts with {quote(first_line)}.",
        f"Its first columns must be {listing(layout.columns[:3])}. "
        "Get it from https://ftp.ncbi.nlm.nih.gov/gene/DATA/.",
    )
