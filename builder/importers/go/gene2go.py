"""Reads one species' annotations from NCBI's gene2go, which has tens of millions of rows."""

import re

from builder.annotation.inputs import blocks_of
from builder.importers.go.records import Annotations, by_checksum, is_negated
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.io.sources import Source

_WHERE = "Get it from https://ftp.ncbi.nlm.nih.gov/gene/DATA/gene2go.gz, and pass it on unchanged."
# Rows picked out with grep have no header, and old releases have one that is a sentence.
_START = re.compile(r"#(Format: )?tax_id\sGeneID\sGO_ID\sEvidence\sQualifier\s|\d+\t\d+\tGO:")
_ROW = re.compile(r"\d+\t(\d+)\t(GO:\d{7})\t([^\t]*)\t([^\t]*)(?:\t[^\t]*){3,}", re.ASCII)


def read_gene2go(source: Source, species: str) -> Annotations:
    """Returns the species' annotations. Other species' rows are passed over without parsing."""
    start, blocks = blocks_of(source.file)
    if not _START.match(start):
        first_line = start.partition("\n")[0]
        raise InputError(f"It is not NCBI's gene2go: it starts with {quote(first_line)}.", _WHERE)
    line_of_species = re.compile(rf"\n({species}\t.*)".encode())
    rows, has_species = set(), False
    for block in blocks:
        data = b"\n" + block.data
        for line in line_of_species.finditer(data):
            row = _ROW.fullmatch(line[1].decode())
            if row is None:
                number = block.first_line + data.count(b"\n", 0, line.start())
                raise InputError(
                    f"Line {number:,} is not a row of gene2go: it needs 8 columns, "
                    "the second a GeneID and the third a GO ID.",
                    _WHERE,
                )
            gene, go_id, evidence, qualifier = row.groups()
            has_species = True
            if not is_negated(qualifier):
                rows.add((go_id, gene, evidence))
    if not has_species:
        raise InputError(
            f"It has no row for the species {species}.",
            "Check --species: NCBI files some organisms under a strain, such as yeast under "
            "559292. If NCBI has no annotation of yours, use --gaf.",
        )
    return Annotations(by_checksum("NCBI's gene2go", source.sha256), "entrez", list(rows))
