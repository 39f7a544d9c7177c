"""Compares `feedstock query --enrich` with GSEApy, on the same sets, list and universe."""

import gzip
import random
import subprocess
import sys

from benchmarks.measure import Contender
from benchmarks.workloads import Workloads, feedstock

_LIST_SIZE = 500
_GSEAPY = """
import sys, gseapy
genes, universe = (open(path).read().split() for path in sys.argv[2:])
gseapy.enrich(genes, sys.argv[1], background=universe, outdir=None, no_plot=True)
"""


def enrichment(workloads: Workloads) -> list[Contender]:
    """Tests 500 random genes of the first species against the universe that query chooses."""
    database, gmt = workloads.scratch / "database", workloads.scratch / "sets.gmt"
    subprocess.run(feedstock("build", workloads.manifest, "--out", database), check=True)
    species = min(database.glob("*_sets.tsv")).name.partition("_")[0]
    export = feedstock("export", "gmt", database, "--species", species, "--out", gmt)
    subprocess.run(export, check=True)

    def lines(table: str) -> list[str]:
        packed = (database / f"{species}_{table}.tsv.gz").read_bytes()
        return gzip.decompress(packed).decode().splitlines()

    if (database / f"{species}_biotype.tsv.gz").exists():
        is_in_universe = ["protein-coding" in line for line in lines("biotype")]
    else:
        is_in_universe = list(map(bool, lines("gene2set")))
    symbols = [
        line.partition("\t")[0]
        for line, is_in in zip(lines("symbol"), is_in_universe, strict=True)
        if line and is_in
    ]
    genes, universe = workloads.scratch / "genes.txt", workloads.scratch / "universe.txt"
    genes.write_text("\n".join(random.Random(1).sample(symbols, min(_LIST_SIZE, len(symbols)))))
    universe.write_text("\n".join(symbols))
    ours = feedstock("query", database, "--species", species, "--enrich", "--gene-file", genes)
    theirs = [sys.executable, "-c", _GSEAPY, str(gmt), str(genes), str(universe)]
    return [Contender("query --enrich", ours), Contender("gseapy.enrich", theirs)]
