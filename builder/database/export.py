"""Takes a database's sets away, as lists of gene names or as a GMT file."""

import gzip
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from builder.database.damage import damage_explained
from builder.database.gene_files import GeneLines
from builder.database.reader import Reader
from builder.database.species_choice import choose_species, listed_species
from builder.database.store import Store
from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.core.terms import ID_TYPES
from validator.io.writing import write_file


@dataclass(frozen=True)
class ExportedSets:
    """Sets under names that no two of them share."""

    genes: dict[str, list[str]]
    descriptions: dict[str, str]
    renamed: int
    """How many sets got a longer name for that."""
    nameless: int
    """How many genes were left out, for want of an identifier of the type."""
    merged: int
    """How many genes go by the same identifier as another."""


def read_sets(
    database: str | os.PathLike[str],
    *,
    species: str | int | None = None,
    collection: str | Iterable[str] | None = None,
    id: str = "symbol",
) -> dict[str, list[str]]:
    """Returns the genes of each set of a database, by the set's name.

    Args:
        database: The folder or URL of a database, or a repository's releases address.
        species: A taxonomy ID or a name. It is needed if the database has several.
        collection: The title of the collection to read, or several. By default all are read.
        id: What to call the genes by: "symbol", "entrez" or "ensembl".

    Raises:
        InputError: The database is damaged, or lacks what was asked for.
        ServiceError: Its server cannot be reached.
    """
    titles = [collection] if isinstance(collection, str) else list(collection or ())
    asked = None if species is None else str(species)
    return export_sets(os.fspath(database), asked, titles, id).genes


def export_sets(
    path_or_url: str,
    species: str | None,
    titles: Sequence[str],
    id_type: str,
    gene_files: str | None = None,
) -> ExportedSets:
    """Reads the collections with these titles, or all. A gene goes by its first identifier."""
    if id_type not in ID_TYPES:
        choice = listing(map(quote, ID_TYPES), last="or")
        raise InputError(f"{quote(id_type)} is no type of identifier.", f"Use {choice}.")
    with damage_explained(path_or_url):
        store = Store(path_or_url)
        species = choose_species(species, listed_species(store), path_or_url)
        reader = Reader(store, species, Store(gene_files) if gene_files else None)
        collections = reader.collections_called(titles)
        lines = reader.genes.names.get(id_type, GeneLines([]))
        labels = {gene: names[0] for gene, names in enumerate(lines) if names}
        if not labels:
            raise InputError(
                f"The gene files of species {species} have no {id_type} identifier.",
                "Choose another type with --id.",
            )
        details, members = [], []
        for collection in collections:
            details += [(one, collection.title) for one in reader.sets(collection.sets)]
            lists = reader.members(collection.sets)
            members += [lists[row].tolist() for row in range(len(lists))]
    names = _distinct_names([(one.name, title) for one, title in details])
    used = set().union(*members)
    named = [labels[gene] for gene in used if gene in labels]
    return ExportedSets(
        genes={
            name: list(dict.fromkeys(filter(None, map(labels.get, genes))))
            for name, genes in zip(names, members, strict=True)
        },
        descriptions={name: one.description for name, (one, _) in zip(names, details, strict=True)},
        renamed=sum(name != one.name for name, (one, _) in zip(names, details, strict=True)),
        nameless=len(used) - len(named),
        merged=len(named) - len(set(named)),
    )


def _distinct_names(sets: list[tuple[str, str]]) -> list[str]:
    """Takes each set's name and collection. A shared name gets the title, and if need be a number.

    Tools keep sets in a dict, where one would silently take the other's place.
    """
    bearers = Counter(name for name, _ in sets)
    taken, numbers, names = set(bearers), Counter[tuple[str, str]](), []
    for name, title in sets:
        distinct = name
        while bearers[name] > 1 and distinct in taken:
            numbers[name, title] += 1
            number = numbers[name, title]
            distinct = f"{name} ({title})" if number == 1 else f"{name} ({title}, {number})"
        taken.add(distinct)
        names.append(distinct)
    return names


def write_gmt(sets: ExportedSets, out: Path) -> None:
    """Writes the file whole or not at all. It is packed if its name ends in .gz."""
    if out.exists() and not out.is_file():
        raise InputError(f"{quote(out)} is not a file.", "Give --out a name such as sets.gmt.")
    data = "".join(
        "\t".join([name, sets.descriptions[name], *genes]) + "\n"
        for name, genes in sets.genes.items()
    ).encode()
    write_file(out, gzip.compress(data, 6, mtime=0) if out.suffix == ".gz" else data)
