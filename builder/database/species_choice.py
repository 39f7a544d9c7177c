"""Settles which of a database's species is meant."""

import json
import re

from builder.database.store import Missing, Store
from validator.core.errors import InputError
from validator.core.quoting import listing, printable, quote_path
from validator.genes.organisms import taxid_of


def listed_species(store: Store) -> list[str]:
    """Lists a database's species. A server without a provenance cannot be asked for them."""
    taxids = [
        found[1] for name in store.names() if (found := re.fullmatch(r"(\d+)_sets\.tsv", name))
    ]
    try:
        return sorted(taxids or json.loads(store.whole("provenance.json"))["species"], key=int)
    except Missing:
        return []


def choose_species(asked: str | None, present: list[str], path_or_url: str) -> str:
    """Returns the taxonomy ID of the species that was asked for, or of the only one."""
    asked = taxid_of(asked) if asked else None
    if asked and (asked in present or not present):
        return asked
    if not present:
        message = f"Nothing at {quote_path(path_or_url)} says which species it holds."
        raise InputError(message, "Check the folder or URL. If it is right, give --species.")
    if not asked and len(present) == 1:
        return present[0]
    what = f"no species {asked}" if asked else "several species"
    hint = f"Give --species {listing(map(printable, present), 20, 'or')}."
    raise InputError(f"{quote_path(path_or_url)} holds {what}.", hint)
