"""Writes the files of one species."""

import hashlib
from collections.abc import Callable, Iterator
from concurrent.futures import as_completed
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from builder.database.encode import Lines, delta_lines, grouped, gzipped, table
from builder.database.tokens import tokenise
from validator.core.progress import progress
from validator.core.ragged import Ints, Ragged
from validator.core.terms import ID_TYPES
from validator.core.threads import WORKERS, interruptible_pool
from validator.genes.files import Genes
from validator.genes.index import Column
from validator.gmt.reader import GeneSets
from validator.io.cells import Texts
from validator.manifest.entry import Entry

Files = Iterator[tuple[str, bytes | bytearray | memoryview]]


@dataclass(frozen=True)
class Database:
    """One species' genes and collections, ready to be written."""

    genes: Genes
    collections: list[tuple[Entry, GeneSets]]


def write_species(database: Database, folder: Path, with_synonyms: bool = True) -> dict[str, str]:
    """Writes the species' files into `folder`, and returns the SHA-256 of each by name."""
    genes = database.genes
    entries = [entry for entry, _ in database.collections]
    sets = GeneSets.join([sets for _, sets in database.collections])
    details = [
        [getattr(e, name) for e in entries]
        for name in ("title", "description", "species", "maintainer", "source")
    ]
    counts = np.array([len(sets) for _, sets in database.collections])
    columns: dict[str, Column | None] = {kind: genes.columns.get(kind) for kind in ID_TYPES}
    if genes.biotypes:
        columns["biotype"] = genes.biotypes
    if genes.synonyms and with_synonyms:
        columns["synonyms"] = genes.synonyms
    # Longest first, so that the threads finish together.
    jobs: list[Callable[[], Files]] = [
        lambda: _mapping("gene2set", sets.members.transposed(len(genes))),
        lambda: _mapping("set2gene", sets.members),
        lambda: _tokens("tokens-descriptions", sets.descriptions),
        lambda: _tokens("tokens-names", sets.names),
        lambda: _details("sets", [sets.names, sets.descriptions], sets.members.sizes),
        lambda: _details("collections", details, counts),
        *(partial(_gene_file, kind, column, len(genes)) for kind, column in columns.items()),
    ]
    checksums = {}
    with (
        progress(f"Writing species {genes.species}", len(jobs)) as advance,
        interruptible_pool(WORKERS) as pool,
    ):
        # Only this thread writes, so that nothing lands in the folder once Ctrl-C has had it
        # removed.
        for finished in as_completed(pool.submit(_encoded, job) for job in jobs):
            files = finished.result()
            while files:
                suffix, data, checksum = files.pop()
                name = f"{genes.species}_{suffix}"
                (folder / name).write_bytes(data)
                checksums[name] = checksum
            advance()
    return checksums


def _encoded(job: Callable[[], Files]) -> list[tuple[str, bytes | bytearray | memoryview, str]]:
    """Runs a job, and returns each file's suffix, contents and SHA-256."""
    return [(suffix, data, hashlib.sha256(data).hexdigest()) for suffix, data in job()]


def _trio(stem: str, plain: Lines, packed: Lines, ranges: Lines) -> Files:
    yield f"{stem}.tsv", plain.data
    yield f"{stem}.tsv.gz", gzipped(packed.data)
    yield f"{stem}.tsv.ranges.gz", gzipped(ranges.data)


def _details(stem: str, columns: list[Texts], counts: Ints) -> Files:
    plain = table(*columns)
    return _trio(stem, plain, table(*columns, counts), table(plain.lengths, counts))


def _mapping(stem: str, lists: Ragged) -> Files:
    lines = delta_lines(lists)
    return _trio(stem, lines, lines, table(lines.lengths))


def _tokens(stem: str, texts: Texts) -> Files:
    tokens, holders = tokenise(texts)
    lines = delta_lines(holders)
    return _trio(stem, lines, lines, table(tokens, lines.lengths))


def _gene_file(kind: str, column: Column | None, genes: int) -> Files:
    """Yields a gene file of layout 0.1.0, in which clients expect all three identifier types."""
    data = grouped(column.names, column.genes, genes).data if column else b"\n" * genes
    yield f"{kind}.tsv.gz", gzipped(data)
