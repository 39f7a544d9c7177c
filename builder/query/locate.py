"""Tells which kind of index, and which species, lies in a folder or at a URL."""

import json
import re

from builder.database.store import Missing, Store
from builder.emblcd import layout
from builder.query.emblcd import EmblcdSearch
from builder.query.gesel import GeselSearch
from builder.query.search import Index
from validator.core.errors import InputError
from validator.core.quoting import listing, printable, quote_path


def open_index(path_or_url: str, species: str | None, genes: str | None) -> Index:
    """Opens a look-up index or a database. `genes` says where separate gene files are."""
    store = Store(path_or_url)
    if store.has(layout.ENTRIES):
        index = EmblcdSearch(store)
        _choose(species, [index.species], path_or_url)
        return index
    species = _choose(species, _listed_species(store), path_or_url)
    return GeselSearch(store, Store(genes) if genes else store, species)


def _listed_species(store: Store) -> list[str]:
    taxids = [
        found[1] for name in store.names() if (found := re.fullmatch(r"(\d+)_sets\.tsv", name))
    ]
    try:
        return sorted(taxids or json.loads(store.whole("provenance.json"))["species"], key=int)
    except Missing:
        return []


def _choose(asked: str | None, present: list[str], path_or_url: str) -> str:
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
