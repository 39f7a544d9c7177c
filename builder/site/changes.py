"""Makes changes.json, from which the page tells what changed in this release."""

import json

from builder.difference.compare import Comparison
from validator.core.quoting import quote
from validator.genes.organisms import scientific_name
from validator.render.difference import details, extent

CHANGES = "changes.json"
_MOST_BYTES = 100_000
_MOST_COLLECTIONS = 200


def changes_file(comparison: Comparison, since: str) -> bytes:
    """Names as many sets as fit in a small file. page/types.js describes the fields."""
    collections = comparison.difference.collections
    for most_sets in (20, 5, 0):
        changes = {
            "since": since,
            "newGeneFiles": [_name(taxid) for taxid in comparison.new_gene_files],
            "total": len(collections),
            "collections": [
                {
                    "title": one.title,
                    "species": one.species,
                    "speciesName": _name(one.species),
                    "isRemoved": one.change == "removed",
                    "extent": extent(one),
                    "details": details(one, quote, most_sets),
                }
                for one in collections[:_MOST_COLLECTIONS]
            ],
        }
        data = json.dumps(changes, separators=(",", ":")).encode()
        if len(data) <= _MOST_BYTES:
            break
    return data


def _name(taxid: str) -> str:
    return scientific_name(taxid) or f"Taxon {taxid}"
