"""Tells which species a cell names."""

import re

from validator.genes import organisms


def species_in(cell: str) -> frozenset[str]:
    """Returns the taxids that a cell such as "Human" or "Mm Hs" names, if it holds nothing else."""
    if taxid := organisms.usual_taxid(cell):
        return frozenset({taxid})
    parts = re.split(r"(?i)\s*(?:[,;/|&+]|\band\b)\s*", cell[:200])
    taxids = [organisms.usual_taxid(part) for part in (parts if parts[1:] else cell[:200].split())]
    return frozenset(filter(None, taxids)) if all(taxids) else frozenset()
