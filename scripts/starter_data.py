"""Renews the starter data from the SQLite files of Bioconductor's org.Hs.eg.db and GO.db.

usage: python -m scripts.starter_data ORG_HS_EG_SQLITE GO_SQLITE [HUMAN_GENE_INFO]

NCBI's gene_info supplies only the HGNC IDs, which org.Hs.eg.db lacks.
Run it in the folder of manifest.json. See data/README.md.
"""

import sqlite3
import subprocess
import sys
from collections import defaultdict
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from builder.annotation.graph import Annotation, Gene
from builder.annotation.inputs import SOURCE_LIMITS, blocks_of
from builder.annotation.make import collect
from builder.annotation.ncbi import read_gene_info
from builder.authoring.importing import import_collections
from builder.authoring.renew_genes import write_genes
from builder.importers.go.bioconductor import read_godb, read_orgdb
from builder.importers.go.collection import Selection, go_collection
from builder.importers.imported import ImportedCollection, SizeBounds
from builder.importers.named_sets import NamedSet
from validator.io.sources import Network
from validator.manifest.feedstock import Feedstock

_HUMAN = "9606"
_BOUNDS = SizeBounds(5, 1000)
_MAINTAINER = "gesel-feedstock maintainers"


def chromosome_bands(orgdb: str) -> ImportedCollection:
    """Returns the symbols of the protein-coding genes in each cytogenetic band."""
    genes_by_band = defaultdict(list)
    with closing(sqlite3.connect(orgdb)) as database:
        date = dict(database.execute("select name, value from metadata"))["EGSOURCEDATE"]
        for band, symbol in database.execute(
            "select distinct cytogenetic_location, symbol from cytogenetic_locations "
            "join gene_info using (_id) join genetype using (_id) "
            "where gene_type = 'protein-coding' order by 1, 2"
        ):
            genes_by_band[band].append(symbol)
    sets = [
        NamedSet(band, f"Protein-coding genes in chromosome band {band}", genes)
        for band, genes in genes_by_band.items()
    ]
    origin = f"NCBI Gene, {date} (public domain), through org.Hs.eg.db."
    return ImportedCollection(
        name="chromosome-bands",
        species=_HUMAN,
        id_type="symbol",
        sets=_BOUNDS.kept(sets),
        title="Chromosome bands",
        description="The protein-coding genes of each cytogenetic band.",
        source="https://www.ncbi.nlm.nih.gov/gene",
        origin=" ".join([origin, *_BOUNDS.sentences()]),
    )


def components(orgdb: str, godb: str, genes: list[Gene]) -> ImportedCollection:
    """Returns GO's cellular components as Ensembl IDs, but for those that repeat a process.

    `validate` would note such repeats, and a newcomer's first check should be a clean pass.
    """
    ontology = read_godb(Path(godb))
    line_of = {text: at for at, gene in enumerate(genes) for text in (*gene.entrez, *gene.ensembl)}

    def branch(name: str, id_type: str) -> ImportedCollection:
        annotations = read_orgdb(Path(orgdb), _HUMAN, id_type)
        return go_collection(_HUMAN, ontology, annotations, Selection(branch=name, bounds=_BOUNDS))

    def members(one: NamedSet) -> frozenset[int]:
        return frozenset(line_of[text] for text in one.genes)

    processes = set(map(members, branch("process", "entrez").sets))
    whole = branch("component", "ensembl")
    return replace(
        whole,
        sets=[one for one in whole.sets if members(one) not in processes],
        origin=f"{whole.origin} Without those that repeat a process.",
    )


def with_database_ids(genes: list[Gene], gene_info: str) -> list[Gene]:
    """Adds the database IDs in a gene_info to the genes.

    As a source of `feedstock genes`, a gene_info of another date would change the genes too.
    """
    ncbi = Annotation()
    with open(gene_info, "rb") as file:
        _, blocks = blocks_of(file)
        read_gene_info(blocks, _HUMAN, ncbi)
    completed = []
    for gene in genes:
        ids = [text for entrez in gene.entrez for text in ncbi.accessions["entrez", entrez]]
        completed.append(replace(gene, accessions=sorted({*gene.accessions, *ids})))
    return completed


def _run(*arguments: str) -> None:
    subprocess.run([sys.executable, "-m", "builder", *arguments], check=True)


def main(orgdb: str, godb: str, gene_info: str | None = None) -> None:
    """Writes the human gene files, and the three starter collections with their entries."""
    genes, _, sources = collect(_HUMAN, {"--orgdb": orgdb}, Network(SOURCE_LIMITS))
    if gene_info:
        genes = with_database_ids(genes, gene_info)
    write_genes(_HUMAN, genes, sources, Path("data/genes"))

    flags = ["--species", _HUMAN, "--orgdb", orgdb, "--godb", godb, "--maintainer", _MAINTAINER]
    flags += ["--min-size", str(_BOUNDS.least), "--max-size", str(_BOUNDS.most)]
    _run("import", "go", *flags, "--branch", "process")

    feedstock = Feedstock.open(Path("manifest.json"))
    collections = [components(orgdb, godb, genes), chromosome_bands(orgdb)]
    import_collections(feedstock, collections, {"maintainer": _MAINTAINER})


if __name__ == "__main__":
    main(*sys.argv[1:])
