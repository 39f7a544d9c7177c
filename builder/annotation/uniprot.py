"""Reads UniProt's idmapping_selected.tab, since NCBI's gene_info has no UniProt accessions."""

from collections.abc import Iterator

from builder.annotation.accessions import UNIPROT
from builder.annotation.graph import Annotation, without_version
from builder.annotation.inputs import numbered_lines
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.io.lines import Block

# The file has no header. These are the positions of the columns that are used.
_ACCESSION, _ENTREZ, _ENSEMBL = 0, 2, 18
_DOWNLOAD = (
    "Get the species' idmapping_selected.tab.gz from https://ftp.uniprot.org/pub/databases/"
    "uniprot/current_release/knowledgebase/idmapping/by_organism/."
)


def read_uniprot(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Gives accessions to the genes that other sources have named. It adds and links no gene."""
    found = False
    for block in blocks:
        for number, line in numbered_lines(block):
            if not line.strip():
                continue
            cells = line.split("\t")
            if len(cells) <= _ENSEMBL:
                raise InputError(
                    f"Line {number} is not a row of UniProt's idmapping_selected.tab, which has "
                    f"22 columns: it is {quote(line)}.",
                    _DOWNLOAD,
                )
            for node in _genes_in(cells, annotation):
                found |= annotation.add_accession(node, UNIPROT, cells[_ACCESSION])
    if not found:
        message = f"None of its proteins belongs to a gene of the species {species}."
        raise InputError(message, _DOWNLOAD)


def _genes_in(cells: list[str], annotation: Annotation) -> list[tuple[str, str]]:
    """Returns a row's known Entrez IDs or, if it has none, its known Ensembl IDs."""
    for kind, column in (("entrez", _ENTREZ), ("ensembl", _ENSEMBL)):
        nodes = [(kind, without_version(text)) for text in cells[column].split(";")]
        if known := [node for node in nodes if node in annotation.links]:
            return known
    return []
