"""Reads NCBI's gene_info and gene2ensembl.

They are streamed, since the all-species files have tens of millions of rows.
"""

import re
from collections.abc import Iterator
from itertools import chain

from builder.annotation.graph import Annotation
from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.io.lines import Block

_GENE_INFO = [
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
]
_GENE2ENSEMBL = ["tax_id", "GeneID", "Ensembl_gene_identifier"]
# Ensembl takes its fly and worm gene IDs from FlyBase and WormBase.
_ENSEMBL_XREF = re.compile(r"(?:^|\|)(?:Ensembl:(?=.)|FLYBASE:(?=FBgn)|WormBase:(?=WBGene))([^|]+)")


def read_gene_info(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Adds the species' genes, with their symbols, synonyms and links to Ensembl."""
    for row in _rows(blocks, species, "gene_info", _GENE_INFO):
        gene = row["GeneID"]
        annotation.add(gene, symbol=row["Symbol"])
        annotation.add_official(gene, row.get("Symbol_from_nomenclature_authority", ""))
        for synonym in row.get("Synonyms", "").split("|"):
            annotation.add(gene, synonym=synonym)
        for ensembl in _ENSEMBL_XREF.findall(row.get("dbXrefs", "")):
            annotation.add(gene, ensembl)


def read_gene2ensembl(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Adds the species' links between Entrez and Ensembl IDs."""
    for row in _rows(blocks, species, "gene2ensembl", _GENE2ENSEMBL):
        annotation.add(row["GeneID"], row["Ensembl_gene_identifier"])


def _rows(
    blocks: Iterator[Block], species: str, kind: str, layout: list[str]
) -> Iterator[dict[str, str]]:
    first = next(blocks, Block(1, b"\n"))
    columns, width = _columns(first.data.partition(b"\n")[0].decode(), kind, layout)
    start = f"\n{species}\t".encode()
    found = False
    others: dict[bytes, None] = {}
    for block in chain([first], blocks):
        data = b"\n" + block.data
        if len(others) < 10:
            others |= dict.fromkeys(re.findall(rb"\n(\d+)\t", data[:100_000]))
        if start not in data:
            continue
        for match in re.finditer(start + b".*", data):
            cells = match[0][1:].decode().split("\t")
            if len(cells) < width or not (cells[1].isascii() and cells[1].isdigit()):
                line = block.first_line + data.count(b"\n", 0, match.start())
                message = (
                    f"Line {line} is not a row of {kind}: it needs {width} columns, "
                    "the second a GeneID."
                )
                raise InputError(message, "Download the file again, and pass it on unchanged.")
            found = True
            yield dict(zip(columns, cells, strict=False))
    if not found:
        some = (
            f" It starts with {listing([taxid.decode() for taxid in others][:10], 10)}."
            if others
            else ""
        )
        hint = "NCBI files some organisms under a strain, such as yeast under 559292."
        raise InputError(
            f"It has no row for the species {species}.{some}",
            f"Check --species. {hint}"
            if kind == "gene_info"
            else "Leave --gene2ensembl out, or use --ensembl.",
        )


def _columns(first_line: str, kind: str, layout: list[str]) -> tuple[list[str], int]:
    """Returns the columns' names, and how many a row must have."""
    header = first_line.removeprefix("#").split("\t")
    if header[:3] == layout[:3]:
        return header, len(header)
    # Rows picked out with grep have no header, and old releases have one that is a sentence.
    kind_by_width = "gene_info" if len(header) > 10 else "gene2ensembl"
    if first_line.startswith("#Format:") or (header[0].isdigit() and kind_by_width == kind):
        return layout, len(layout)
    raise InputError(
        f"It is not NCBI's {kind}: it starts with {quote(first_line)}.",
        f"Its first columns must be {listing(layout[:3])}. "
        "Get it from https://ftp.ncbi.nlm.nih.gov/gene/DATA/.",
    )
