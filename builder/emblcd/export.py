"""From a database folder to an EMBLCD folder."""

from pathlib import Path

import numpy as np

from builder.emblcd import layout
from builder.emblcd.flatfile import FlatFile, Sets
from builder.emblcd.index import header, index_files, require_32_bits
from builder.staging import replacing, require_replaceable
from builder.verified import require_sound
from builder.verify.reader import pairs_of, read_text
from validator.errors import InputError
from validator.genes.library import GeneLibrary
from validator.quoting import listing, quote_place
from validator.ragged import Ragged


def exported_files(folder: Path) -> set[str]:
    try:
        ours = (folder / layout.DIVISIONS).read_bytes()[10:30].rstrip(b"\0") == layout.DATABASE_NAME
    except OSError:
        return set()
    return layout.FILES if ours else set()


def export_species(database: Path, species: str, library: GeneLibrary, out: Path) -> int:
    """Returns the number of sets."""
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
        message = f"{quote_place(database)} has no sets of the species {species}."
        raise InputError(message, f"Give --species {listing(present, 20, 'or')}.")

    def rows(suffix: str) -> list[list[str]]:
        return [line.split("\t") for line in read_text(database / f"{species}_{suffix}").decode().split("\n")[:-1]]

    genes = library.genes(species)
    if genes is None or len(genes) != len(rows("gene2set.tsv.ranges.gz")):
        message = f"{quote_place(library.location)} does not hold the gene files that the database was built with."
        raise InputError(message, "Say where they are with --genes.")
    labels: list[list[str]] = [[] for _ in range(len(genes))]
    for column in (genes.columns[kind] for kind in ("symbol", "entrez", "ensembl") if kind in genes.columns):
        for gene, name in zip(column.genes.tolist(), column.names.to_pylist(), strict=True):
            labels[gene].append(name)
    details = rows("sets.tsv")
    pairs = pairs_of("", read_text(database / f"{species}_set2gene.tsv"), len(genes))
    return Sets(
        species,
        names=[name for name, _ in details],
        descriptions=[description for _, description in details],
        collections=[title for title, *_, number in rows("collections.tsv.gz") for _ in range(int(number))],
        members=Ragged(np.searchsorted(pairs, np.arange(len(details) + 1) << 32), pairs.astype(np.int32)),
        genes=labels,
    )
