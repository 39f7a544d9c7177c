"""Exports one species of a database as an EMBLCD folder."""

from pathlib import Path

import numpy as np

from builder.database.gene_files import GeneFiles, GeneLines, require_built_with
from builder.database.reader import Reader
from builder.database.staging import replacing, require_replaceable
from builder.database.store import Store
from builder.database.verified import require_sound
from builder.emblcd import layout
from builder.emblcd.flatfile import FlatFile, Sets
from builder.emblcd.index import header, index_files, require_32_bits
from validator.core.errors import InputError
from validator.core.quoting import listing, quote_path
from validator.genes.files import Genes
from validator.genes.library import GeneLibrary


def exported_files(folder: Path) -> set[str]:
    """Names the files that an export may replace: none unless `folder` holds an export of ours."""
    try:
        ours = (folder / layout.DIVISIONS).read_bytes()[10:30].rstrip(b"\0") == layout.DATABASE_NAME
    except OSError:
        return set()
    return layout.FILES if ours else set()


def export_species(database: Path, species: str, library: GeneLibrary, out: Path) -> int:
    """Writes the species' look-up index to `out`, and returns the number of sets."""
    require_replaceable(out, exported_files)
    flat = FlatFile(_read_sets(database, species, library))
    sizes = flat.sizes()
    require_32_bits(layout.DATA, int(sizes.sum()))
    with replacing(out, exported_files) as folder:
        for name, records in index_files(flat, sizes):
            with (folder / name).open("wb") as file:
                file.writelines([header(name, records, species), records.view(np.uint8).data])
        with (folder / layout.DATA).open("wb") as file:
            file.writelines(flat.chunks())
    return len(sizes)


def _read_sets(database: Path, species: str, library: GeneLibrary) -> Sets:
    present = [one.taxid for one in require_sound(database).species]
    if species not in present:
        message = f"{quote_path(database)} has no sets of the species {species}."
        raise InputError(message, f"Give --species {listing(present, 20, 'or')}.")

    genes = library.genes(species)
    if genes is None:
        message = (
            f"{quote_path(library.path_or_url)} does not hold the gene files that the "
            "database was built with."
        )
        raise InputError(message, "Say where they are with --genes.")
    files = _as_gene_files(genes, library.path_or_url)
    store = Store(str(database))
    reader = Reader(store, species)
    require_built_with(store, species, files, reader.gene_count)
    labels: list[list[str]] = [[] for _ in range(len(genes))]
    for kind in ("symbol", "entrez", "ensembl"):
        for gene, names in enumerate(files.names.get(kind, [])):
            labels[gene] += names
    details = reader.sets()
    return Sets(
        species,
        names=[one.name for one in details],
        descriptions=[one.description for one in details],
        collections=[one.title for one in reader.collections for _ in one.sets],
        members=reader.members(),
        genes=labels,
    )


def _as_gene_files(genes: Genes, path_or_url: str) -> GeneFiles:
    names: dict[str, list[list[str]]] = {}
    for kind, column in genes.columns.items():
        names[kind] = [[] for _ in range(len(genes))]
        for gene, name in zip(column.genes.tolist(), column.names.to_pylist(), strict=True):
            names[kind][gene].append(name)
    endings = tuple(f"{kind}.tsv.gz" for kind in names)
    return GeneFiles(
        path_or_url,
        {kind: GeneLines(list(map("\t".join, lines))) for kind, lines in names.items()},
        {pair for pair in genes.checksums.items() if pair[0].endswith(endings)},
    )
