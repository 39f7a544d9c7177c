"""Reads an ontology and annotations, from whichever files a user has."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from builder.annotation.inputs import opened
from builder.importers.go.bioconductor import read_godb, read_orgdb
from builder.importers.go.gaf import read_gaf
from builder.importers.go.gene2go import read_gene2go
from builder.importers.go.obo import read_obo
from builder.importers.go.records import Annotations, Ontology
from validator.genes.files import Genes
from validator.io.sources import Network, Source

Read = Callable[[str, str, str], None]
"""Is told of each file: its flag, its path or link, and its checksum."""


@dataclass(frozen=True)
class GoSources:
    """One of `godb` and `obo`, and one of `orgdb`, `gene2go` and `gaf`."""

    godb: Path | None = None
    obo: str | None = None
    orgdb: Path | None = None
    gene2go: str | None = None
    gaf: str | None = None
    id_type: str = "entrez"
    """What to read from an OrgDb. The other formats leave no choice."""

    def ontology(self, network: Network, read: Read) -> Ontology:
        """Reads the ontology."""
        with self._opened("godb" if self.godb else "obo", network, read) as source:
            return read_godb(self.godb) if self.godb else read_obo(source)

    def annotations(self, genes: Genes, network: Network, read: Read) -> Annotations:
        """Reads the annotations of the species that `genes` are of."""
        role = "orgdb" if self.orgdb else "gene2go" if self.gene2go else "gaf"
        with self._opened(role, network, read) as source:
            if self.orgdb:
                return read_orgdb(self.orgdb, genes.species, self.id_type)
            return read_gene2go(source, genes.species) if self.gene2go else read_gaf(source, genes)

    @contextmanager
    def _opened(self, role: str, network: Network, read: Read) -> Iterator[Source]:
        path_or_url = str(getattr(self, role))
        with opened(path_or_url, network) as source:
            read(role, path_or_url, source.sha256)
            yield source
