"""Describes one species to the search page, with the checksums that it holds every reply to."""

import gzip
import struct
import zlib
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

from builder.database.gene_files import GeneLines
from builder.database.provenance import read_provenance
from builder.database.reader import Reader
from builder.database.store import Store
from builder.query.asked_genes import WORD
from builder.query.universe import Pools
from validator.genes.organisms import scientific_name

TABLES = ("sets", "set2gene", "gene2set", "tokens-names", "tokens-descriptions")
"""Those that the page reads by ranges."""
GENE_FILES = ("symbol", "entrez", "ensembl")
"""In the order in which they give a gene its label."""
CODING_SIZES = "coding.sizes.gz"
"""How the name of the file ends that has each set's number of protein-coding genes."""

_OPTIONAL_FILES = ("biotype.tsv.gz", "synonyms.tsv.gz")
_SMALLEST_BLOCK = 1024
_MOST_BLOCKS = 8192
_EXAMPLE_SET_SIZE = 30
_EXAMPLE_GENES = 12


@dataclass(frozen=True)
class SpeciesCatalogue:
    """What the page needs of a species besides the database's own files."""

    record: dict[str, Any]
    """Its part of site.json. page/types.js describes the fields."""
    files: dict[str, bytes]
    """The checksums of each table's blocks, and the sets' sizes in protein-coding genes."""


def describe_species(folder: Path, taxid: str) -> SpeciesCatalogue:
    """Reads the species' files in a database folder."""
    whole_files = [f"{stem}.tsv.gz" for stem in ("collections", *GENE_FILES, *TABLES)]
    whole_files += [f"{table}.tsv.ranges.gz" for table in TABLES]
    whole_files += [name for name in _OPTIONAL_FILES if (folder / f"{taxid}_{name}").exists()]
    checksums, tables, files = {}, {}, {}
    for name in whole_files:
        # Of the text, since some hosts have the browser unpack a .gz file.
        checksums[name] = zlib.crc32(gzip.decompress((folder / f"{taxid}_{name}").read_bytes()))
    for table in TABLES:
        path = folder / f"{taxid}_{table}.tsv"
        # A release lacks the files that would be empty.
        text = path.read_bytes() if path.exists() else b""
        block_size = max(_SMALLEST_BLOCK, len(text) // _MOST_BLOCKS)
        blocks = _block_checksums(text, block_size)
        files[f"{taxid}_{table}.blocks"] = blocks
        checksums[f"{table}.blocks"] = zlib.crc32(blocks)
        packed_size = (folder / f"{taxid}_{table}.tsv.gz").stat().st_size
        tables[table] = {"blockSize": block_size, "packedSize": packed_size}
    if "biotype.tsv.gz" in checksums and (sizes := _coding_sizes(folder, taxid)):
        files[f"{taxid}_{CODING_SIZES}"] = gzip.compress(sizes, mtime=0)
        checksums[CODING_SIZES] = zlib.crc32(sizes)
    columns = [
        GeneLines.unpack((folder / f"{taxid}_{kind}.tsv.gz").read_bytes()) for kind in GENE_FILES
    ]
    symbols, *ids = ({name.upper() for names in column for name in names} for column in columns)
    record = {
        "taxid": taxid,
        "name": scientific_name(taxid) or f"Taxon {taxid}",
        "example": _example(folder, taxid, columns),
        "hasIdsAsSymbols": any(symbols & some for some in ids),
        "licenses": _licenses(folder, taxid),
        "checksums": checksums,
        "tables": tables,
    }
    return SpeciesCatalogue(record, files)


def _coding_sizes(folder: Path, taxid: str) -> bytes | None:
    """Returns a line for each set, or None if no gene is known to code for a protein.

    The page would have to download most of the database to count them itself.
    """
    pool = Pools(Reader(Store(str(folder)), taxid), None, []).of(set())
    if pool.kind != "coding":
        return None
    return "".join(f"{size}\n" for size in pool.sizes).encode()


def _licenses(folder: Path, taxid: str) -> dict[str, str]:
    """Returns the licence of each collection that states one, by title."""
    species = (read_provenance(folder) or {}).get("species", {})
    collections = species.get(taxid, {}).get("collections", [])
    return {one["title"]: one["license"] for one in collections if "license" in one}


def _block_checksums(text: bytes, block_size: int) -> bytes:
    """Returns the CRC-32 of each block, as four bytes with the lowest first."""
    starts = range(0, len(text), block_size)
    return b"".join(struct.pack("<I", zlib.crc32(text[at : at + block_size])) for at in starts)


def _example(folder: Path, taxid: str, columns: list[GeneLines]) -> list[str]:
    """Returns some genes of a middling set, so that the example always finds something."""
    ranges = gzip.decompress((folder / f"{taxid}_sets.tsv.ranges.gz").read_bytes())
    sizes = [int(line.split(b"\t")[1]) for line in ranges.splitlines()]
    filled = [number for number, size in enumerate(sizes) if size]
    if not filled:
        return []
    chosen = min(filled, key=lambda number: abs(sizes[number] - _EXAMPLE_SET_SIZE))
    line = (folder / f"{taxid}_set2gene.tsv").read_bytes().split(b"\n", chosen + 1)[chosen]
    example = []
    for gene in accumulate(map(int, line.split())):
        names = [name for column in columns for name in column[gene] if WORD.fullmatch(name)]
        example += names[:1]
    return example[:_EXAMPLE_GENES]
