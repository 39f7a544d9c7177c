"""Recognises the identifiers that `add` turns into Entrez IDs."""

import re

from validator.gmt.spellings import UNIPROT

ACCESSION = "accession"
"""Their type, beside entrez, ensembl and symbol."""
_PROTEIN = re.compile(rf"(?i:uniprot(?:kb)?:|sp\||tr\|)?({UNIPROT})(?:[-.]\d+)?(?:\|\w+)?")
_PREFIXED = re.compile(r"(?i)(?:([a-z]+):)+([\w-]{1,30})")


def as_accession(text: str) -> str | None:
    """Returns a text as the gene files spell it, in upper case, if it looks like an accession."""
    if protein := _PROTEIN.fullmatch(text):
        return protein[1]
    prefixed = _PREFIXED.fullmatch(text[:100])
    return f"{prefixed[1]}:{prefixed[2]}".upper() if prefixed else None
