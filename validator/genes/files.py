"""Reads one species' gene files, in either layout."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from threading import Lock
from typing import IO

import numpy as np
import pyarrow as pa

from validator.core.general_rules import INVALID_GENE_FILES, LIMIT_EXCEEDED
from validator.core.location import NOWHERE, Location
from validator.core.quoting import count, listing, quote
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.core.terms import ID_TYPES
from validator.genes.index import Column, GeneIndex, Names
from validator.genes.layout import LayoutError, files_by_type
from validator.io.cells import Grid, lengths, tidy
from validator.io.folder import FILE_NOT_FOUND
from validator.io.lines import read_blocks
from validator.io.link_rules import PRIVATE_ADDRESS, URL_NOT_FOUND
from validator.io.sources import Source

_REMAKE = "A maintainer can write the species' gene files again with feedstock genes."
ABSENT = (FILE_NOT_FOUND, URL_NOT_FOUND)
"""The rules by which an opener says that there is no such file."""

FORMER_NAMES = {"symbol": "synonyms.tsv.gz", "entrez": "history.tsv.gz"}
"""How the name of the optional file ends that has the outdated identifiers of a type."""

ACCESSIONS = "accessions.tsv.gz"
"""How the name of the optional file ends that has UniProt accessions and IDs like HGNC:11998."""

BIOTYPE = "biotype.tsv.gz"
"""How the name of the optional file ends that has each gene's type, such as "protein-coding"."""

KEPT = "kept-symbols.tsv.gz"
"""How the name of the optional file ends that keeps symbols' old genes for accepted files.

Each cell on a gene's line is a file's SHA-256, a space, and a symbol that means the gene there.
"""

Opener = Callable[[str], AbstractContextManager[Source]]


class GeneFileError(RuleError):
    """A gene file, the one called `name`, cannot be used."""

    def __init__(
        self, name: str, message: str, hint: str = _REMAKE, location: Location = NOWHERE
    ) -> None:
        super().__init__(INVALID_GENE_FILES.finding(message, hint, location))
        self.name = name


@dataclass
class Genes:
    """The contents of one species' gene files."""

    species: str
    columns: dict[str, Column]
    """The names, by identifier type. Layout 0.2.0 may leave types out."""
    former: dict[str, Column]
    """The outdated names, for each identifier type that has a file of them."""
    checksums: dict[str, str]
    """The SHA-256 of every file that was read, by name. The accessions are never among them."""
    biotypes: Column | None = None
    """The type of each gene, if there is a file of them."""
    _read_accessions: Callable[[], Names | None] = lambda: None
    kept: Column | None = None
    """The symbols that keep an earlier meaning in some files, if there are any."""
    _indexes: dict[str, GeneIndex] = field(default_factory=dict)
    _locks: dict[str, Lock] = field(
        default_factory=lambda: {id_type: Lock() for id_type in ID_TYPES}
    )

    def __len__(self) -> int:
        return next(iter(self.columns.values())).height

    @cached_property
    def labels(self) -> list[str]:
        """What messages call each gene: its first symbol, or else an ID."""
        labels = [f"gene {gene}" for gene in range(len(self))]
        for kind in ("ensembl", "entrez", "symbol"):
            if column := self.columns.get(kind):
                names = column.names.to_pylist()[::-1]
                for gene, name in zip(column.genes[::-1].tolist(), names, strict=True):
                    labels[gene] = name
        return labels

    @property
    def synonyms(self) -> Column | None:
        """The outdated symbols, if there is a file of them."""
        return self.former.get("symbol")

    def accessions(self) -> Names | None:
        """Returns the UniProt accessions and database IDs, or None if there is no file of them.

        The file is read on first use, since no entry is matched with it. Raises GeneFileError if
        it cannot be used.
        """
        return self._read_accessions()

    def index(self, id_type: str, sha256: str = "") -> GeneIndex:
        """Returns the index of one identifier type, which is built on first use.

        With a file's `sha256`, the symbols that are kept for that file mean their old genes.
        """
        if id_type == "symbol" and sha256 and self.kept:
            kept = self.kept.after_prefix(f"{sha256} ")
            if len(kept.names):
                return GeneIndex(id_type, self.columns[id_type].overruled_by(kept), self.synonyms)
        with self._locks[id_type]:
            if id_type not in self._indexes:
                former = self.former.get(id_type)
                self._indexes[id_type] = GeneIndex(id_type, self.columns[id_type], former)
            return self._indexes[id_type]


def read_genes(species: str, opener: Opener, limits: Limits) -> Genes | None:
    """Reads a species' gene files. Returns None if it has none at all."""
    checksums = {}

    def read(name: str) -> Column | None:
        if not (found := _read_file(name, opener, limits)):
            return None
        column, checksums[name] = found
        return column

    def words(name: str) -> list[str] | None:
        return column.names.to_pylist() if (column := read(name)) else None

    try:
        names = files_by_type(species, words)
    except LayoutError as error:
        raise GeneFileError(error.name, error.message, error.hint) from None
    found = {id_type: read(name) for id_type, name in names.items()}
    if not checksums:
        return None
    columns = {id_type: column for id_type, column in found.items() if column}
    if missing := [name for id_type, name in names.items() if id_type not in columns]:
        raise GeneFileError(
            missing[0],
            f"Of this species' gene files, {listing(map(quote, missing))} cannot be found.",
        )

    heights = {names[id_type]: column.height for id_type, column in columns.items()}
    former = {}
    for id_type, suffix in FORMER_NAMES.items():
        if column := read(name := f"{species}_{suffix}"):
            former[id_type], heights[name] = column, column.height
    if biotypes := read(name := f"{species}_{BIOTYPE}"):
        heights[name] = biotypes.height
    if kept := read(name := f"{species}_{KEPT}"):
        heights[name] = kept.height
    if len(set(heights.values())) > 1 or not any(heights.values()):
        sizes = listing(
            f"{quote(name)} has {count(height, 'line')}" for name, height in heights.items()
        )
        odd_one = min(heights, key=lambda name: list(heights.values()).count(heights[name]))
        raise GeneFileError(
            odd_one, f"Gene files must all have one line for each gene, but {sizes}."
        )
    accessions = partial(_read_accessions, species, max(heights.values()), opener, limits)
    return Genes(species, columns, former, checksums, biotypes, cache(accessions), kept)


def _read_accessions(species: str, height: int, opener: Opener, limits: Limits) -> Names | None:
    name = f"{species}_{ACCESSIONS}"
    if not (found := _read_file(name, opener, limits)):
        return None
    column, _ = found
    if column.height != height:
        raise GeneFileError(
            name,
            f"Gene files must all have one line for each gene, but {quote(name)} has "
            f"{count(column.height, 'line')} and the others have {height:,}.",
        )
    return Names(column)


def _read_file(name: str, opener: Opener, limits: Limits) -> tuple[Column, str] | None:
    """Returns a gene file's contents and SHA-256, or None if there is no such file."""
    try:
        with opener(name) as source:
            return _column(source.file, limits), source.sha256
    except RuleError as error:
        if error.breaks(*ABSENT):
            return None
        message = f"The gene file {quote(name)} cannot be used. {error.message}"
        hint = error.hint if error.breaks(LIMIT_EXCEEDED, PRIVATE_ADDRESS) else _REMAKE
        raise GeneFileError(name, message, hint, error.finding.location) from None


def _column(file: IO[bytes], limits: Limits) -> Column:
    names, genes, height = [pa.array([], pa.string())], [np.zeros(0, np.int32)], 0
    for block in read_blocks(file, limits):
        grid = Grid.cut(block)
        cells = tidy(grid.cells)
        filled = lengths(cells) > 0
        names.append(cells.filter(filled))
        genes.append((grid.rows()[filled] + height).astype(np.int32))
        height += len(grid)
    return Column(pa.concat_arrays(names), np.concatenate(genes), height)
