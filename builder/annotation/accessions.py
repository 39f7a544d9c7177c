"""Writes UniProt accessions and other databases' gene IDs as people write them."""

import re

from validator.gmt import spellings

UNIPROT = "UniProtKB"
# An isoform's number may follow.
_UNIPROT_ACCESSION = re.compile(rf"({spellings.UNIPROT})(?:-\d+)?", re.ASCII)
# The databases that name a species' genes. FB and WB are the Alliance of Genome Resources'
# prefixes for FlyBase and WormBase.
_DATABASES = [
    *("HGNC", "VGNC", "CGNC", "MGI", "RGD", "ZFIN", "Xenbase"),
    *("FlyBase", "FB", "WormBase", "WB", "SGD", "PomBase", "dictyBase"),
    *("TAIR", "Araport", "EcoGene", "EcoCyc"),
]
_PREFIXES = {database.upper(): database for database in _DATABASES}


def accession_of(database: str, text: str) -> str | None:
    """Returns a database's ID as "P04637" or "HGNC:11998", whether `text` has the prefix or not.

    Returns None for a database that is not kept, and for a text that is no ID.
    """
    text = text.strip()
    if database.startswith(UNIPROT):
        found = _UNIPROT_ACCESSION.fullmatch(text)
        return found[1] if found else None
    prefix = _PREFIXES.get(database.upper())
    found = re.fullmatch(rf"(?:{prefix}:)?(\w[\w.-]*)", text, re.IGNORECASE) if prefix else None
    return f"{prefix}:{found[1]}" if found else None
