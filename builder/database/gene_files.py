"""Reads gene files without Arrow, and checks that a database was built with them.

A database names genes by line number, so other files of the same length would give wrong genes
without any error.
"""

import gzip
import hashlib
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from builder.database.store import Missing, Store
from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.core.terms import ID_TYPES
from validator.genes.layout import files_by_type

CODING = "protein-coding"
"""What a file of gene types says of a gene that codes for a protein."""


@dataclass(frozen=True)
class GeneLines:
    """One gene file. A line is split only when it is asked for, since most never are."""

    lines: list[str]

    @classmethod
    def unpack(cls, data: bytes) -> "GeneLines":
        """Reads a packed file."""
        return cls(gzip.decompress(data).decode("utf-8-sig").removesuffix("\n").split("\n"))

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, gene: int) -> list[str]:
        return _names(self.lines[gene])

    def __iter__(self) -> Iterator[list[str]]:
        return map(_names, self.lines)

    def map(self, summarise: Callable[[list[str]], str]) -> list[str]:
        """Returns what `summarise` makes of each line's names. Equal lines share one call."""
        summaries = {line: summarise(_names(line)) for line in set(self.lines)}
        return [summaries[line] for line in self.lines]


def _names(line: str) -> list[str]:
    return [name for cell in line.split("\t") if (name := cell.strip())]


@dataclass(frozen=True)
class GeneFiles:
    """The gene files of one species."""

    path_or_url: str
    names: dict[str, GeneLines]
    """By identifier type, the names of each gene."""
    checksums: set[tuple[str, str]]
    """The name and SHA-256 of each type's file."""

    @cached_property
    def by_name(self) -> dict[str, tuple[int, ...]]:
        """The genes that bear each name, of any type, in upper case."""
        genes: dict[str, tuple[int, ...]] = {}
        for column in self.names.values():
            for gene, line in enumerate("\n".join(column.lines).upper().split("\n")):
                if line.isalnum() and line not in genes:
                    genes[line] = (gene,)
                elif line:
                    for name in _names(line):
                        genes[name] = (*genes.get(name, ()), gene)
        return genes

    def label(self, gene: int, preferred: tuple[str, ...] = ("symbol", "entrez")) -> str:
        """Returns the gene's first name, of a preferred type if it has one, or else its number."""
        for kind in (*preferred, *self.names):
            if kind in self.names and self.names[kind][gene]:
                return self.names[kind][gene][0]
        return f"gene {gene}"


def read_gene_files(store: Store, species: str) -> GeneFiles:
    """Reads either layout. Raises Missing if a file is not there."""

    def words(name: str) -> list[str] | None:
        return store.whole(name).decode("utf-8-sig").split() if store.has(name) else None

    names, checksums = {}, set()
    for kind, file in files_by_type(species, words).items():
        data = store.whole(file)
        checksums.add((file, hashlib.sha256(data).hexdigest()))
        names[kind] = GeneLines.unpack(data)
    return GeneFiles(store.path_or_url, names, checksums)


def require_built_with(database: Store, species: str, given: GeneFiles, genes: int) -> None:
    """Refuses gene files that differ from those of the database, which has `genes` genes."""
    right_length = all(len(names) == genes for names in given.names.values())
    if not right_length or (
        given.path_or_url != database.path_or_url and _known_to_differ(database, species, given)
    ):
        raise InputError(
            f"{quote_path(given.path_or_url)} does not hold the gene files that the "
            "database was built with.",
            "Leave out --genes if the database has gene files of its own. "
            "Otherwise give --genes the very files "
            "of that build.",
        )


def _known_to_differ(database: Store, species: str, given: GeneFiles) -> bool:
    """Compares checksums, else names. Another builder's database may offer neither."""
    recorded = _recorded_checksums(database, species)
    if given.checksums <= recorded:
        return False
    try:
        own = read_gene_files(database, species)
    except Missing:
        return bool(recorded)
    return _named_genes(own) != _named_genes(given)


def _recorded_checksums(database: Store, species: str) -> set[tuple[str, str]]:
    """Returns the checksums of the gene files that the build read, and of all that it wrote."""
    try:
        provenance = json.loads(database.whole("provenance.json"))
        return {*provenance["species"][species]["gene_files"].items(), *provenance["files"].items()}
    except (Missing, ValueError, LookupError, TypeError, AttributeError):
        return set()


def _named_genes(files: GeneFiles) -> set[tuple[str, int, str]]:
    """Returns what the files say, whatever their layout and packing."""
    named: set[tuple[str, int, str]] = set()
    for kind in ID_TYPES:
        for gene, names in enumerate(files.names.get(kind, [])):
            named.update((kind, gene, name) for name in names)
    return named
