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
_WITHOUT_A_FILE = (
    "UniProt has no file of this species alone. Leave out --uniprot, and give --ensembl a BioMart "
    'export with the column "UniProtKB Gene Name ID", or give --orgdb.'
)
# The species in by_organism. Some are here twice, since NCBI files their genes under another ID.
_WITH_A_FILE = {
    "3702", "4896", "6239", "7227", "7955", "9031", "9606", "10090", "10116", "44689", "83333",
    "284812", "352472", "511145", "559292",
}  # fmt: skip


def read_uniprot(blocks: Iterator[Block], species: str, annotation: Annotation) -> None:
    """Gives accessions to the genes that other sources have named. It adds and links no gene."""
    hint = _DOWNLOAD if species in _WITH_A_FILE else _WITHOUT_A_FILE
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
                    hint,
                )
            for node in _genes_in(cells, annotation):
                found |= annotation.add_accession(node, UNIPROT, cells[_ACCESSION])
    if not found:
        message = f"None of its proteins belongs to a gene of the species {species}."
        raise InputError(message, hint)


def _genes_in(cells: list[str], annotation: Annotation) -> list[tuple[str, str]]:
    """Returns a row's known Entrez IDs or, if it has none, its known Ensembl IDs."""
    for kind, column in (("entrez", _ENTREZ), ("ensembl", _ENSEMBL)):
        nodes = [(kind, without_version(text)) for text in cells[column].split(";")]
        if known := [node for node in nodes if node in annotation.links]:
            return known
    return []
