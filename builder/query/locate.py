"""Tells which kind of index lies in a folder or at a URL."""

from builder.database.reader import Reader
from builder.database.species_choice import choose_species, listed_species
from builder.database.store import Store
from builder.emblcd import layout
from builder.query.emblcd import EmblcdSearch
from builder.query.gesel import GeselSearch
from builder.query.records import Index


def open_index(path_or_url: str, species: str | None, genes: str | None) -> Index:
    """Opens a look-up index or a database. `genes` says where separate gene files are.

    Either may be a repository's releases address, which stands for its newest release.
    """
    store = Store(path_or_url)
    present = listed_species(store)
    if not present and store.has(layout.ENTRIES):
        index = EmblcdSearch(store)
        choose_species(species, [index.species], path_or_url)
        return index
    species = choose_species(species, present, path_or_url)
    gene_store = Store(genes) if genes and genes != path_or_url else None
    return GeselSearch(Reader(store, species, gene_store))
