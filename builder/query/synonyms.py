"""Finds the genes that once bore a symbol, where a file of synonyms is at hand."""

from dataclasses import dataclass
from functools import cached_property

from builder.database.damage import damage_explained
from builder.database.gene_files import GeneFiles, GeneLines, read_gene_files
from builder.database.store import Store
from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path


@dataclass(frozen=True)
class CurrentGene:
    """A gene as it is called today."""

    label: str
    identifier: str
    """What to look it up by: an ID if it has one, as several genes may share a symbol."""
    same_case: bool
    """Whether its synonym has the letter case that was asked for."""


class Synonyms:
    """The synonyms beside one species' gene files. Nothing is read until it is needed."""

    def __init__(self, path_or_url: str, species: str, kind: str = "synonyms") -> None:
        self._path_or_url, self.species = path_or_url, species
        self.file_name = f"{species}_{kind}.tsv.gz"

    @cached_property
    def replaced_ids(self) -> "Synonyms":
        """The same look-up for the Entrez IDs that NCBI has replaced."""
        return Synonyms(self._path_or_url, self.species, "history")

    @cached_property
    def _store(self) -> Store:
        return Store(self._path_or_url)

    @cached_property
    def at_hand(self) -> bool:
        """Whether there is such a file."""
        return self._store.has(self.file_name)

    def genes_once_called(self, symbol: str) -> list[CurrentGene]:
        """Returns the genes with this synonym. Those with its very letter case win."""
        if not self.at_hand:
            return []
        with damage_explained(self._path_or_url):
            bearers = self._bearers.get(symbol.upper(), [])
            # A look-up index does not know a gene that is in no set, but its name is not outdated.
            if not bearers or symbol.upper() in self._files.by_name:
                return []
            exact = [gene for gene in bearers if symbol in self._lines[gene]]
            return [self._current(gene, bool(exact)) for gene in exact or bearers]

    def _current(self, gene: int, same_case: bool) -> CurrentGene:
        identifier = self._files.label(gene, preferred=("entrez", "ensembl"))
        return CurrentGene(self._files.label(gene), identifier, same_case)

    @cached_property
    def _lines(self) -> GeneLines:
        return GeneLines.unpack(self._store.whole(self.file_name))

    @cached_property
    def _bearers(self) -> dict[str, list[int]]:
        bearers: dict[str, list[int]] = {}
        for gene, names in enumerate(self._lines):
            for name in {name.upper() for name in names}:
                bearers.setdefault(name, []).append(gene)
        return bearers

    @cached_property
    def _files(self) -> GeneFiles:
        files = read_gene_files(self._store, self.species)
        if any(len(column) != len(self._lines) for column in files.names.values()):
            raise InputError(
                f"{quote(self.file_name)} at {quote_path(self._path_or_url)} does not have "
                "one line for each gene.",
                "Write the species' gene files again with feedstock genes.",
            )
        return files
