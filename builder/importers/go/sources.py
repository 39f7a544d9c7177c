"""Reads an ontology and annotations, from whichever files a user has."""

from dataclasses import dataclass
from pathlib import Path

from builder.annotation.inputs import naming, opened
from builder.importers.go.bioconductor import read_godb, read_orgdb
from builder.importers.go.gaf import read_gaf
from builder.importers.go.gene2go import read_gene2go
from builder.importers.go.obo import read_obo
from builder.importers.go.records import Annotations, Ontology
from validator.genes.files import Genes
from validator.io.sources import Network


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

    def ontology(self, network: Network) -> Ontology:
        """Reads the ontology."""
        if self.godb:
            with naming(self.godb):
                return read_godb(self.godb)
        assert self.obo
        with opened(self.obo, network) as source:
            return read_obo(source)

    def annotations(self, genes: Genes, network: Network) -> Annotations:
        """Reads the annotations of the species that `genes` are of."""
        if self.orgdb:
            with naming(self.orgdb):
                return read_orgdb(self.orgdb, genes.species, self.id_type)
        if self.gene2go:
            with opened(self.gene2go, network) as source:
                return read_gene2go(source, genes.species)
        assert self.gaf
        with opened(self.gaf, network) as source:
            return read_gaf(source, genes)
