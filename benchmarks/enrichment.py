"""Compares `feedstock query --enrich` with GSEApy, on the same sets, list and universe."""

import gzip
import random
import subprocess
import sys

from benchmarks.measure import Contender
from benchmarks.workloads import Workloads, feedstock

_LIST_SIZE, _LISTS = 500, 20
_GSEAPY = """
import sys, gseapy
sets = gseapy.read_gmt(sys.argv[1])
universe, *lists = (open(path).read().split() for path in sys.argv[2:])
for genes in lists:
    gseapy.enrich(genes, sets, background=universe, outdir=None, no_plot=True)
"""


def enrichment(workloads: Workloads) -> list[Contender]:
    """Tests one list of 500 random genes, and then 20, against the universe that query chooses."""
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
    universe, table = workloads.scratch / "universe.txt", workloads.scratch / "lists.csv"
    universe.write_text("\n".join(symbols))
    files, rows = [], ["cluster,gene"]
    for seed in range(1, _LISTS + 1):
        genes = random.Random(seed).sample(symbols, min(_LIST_SIZE, len(symbols)))
        rows += [f"c{seed},{gene}" for gene in genes]
        (file := workloads.scratch / f"list{seed}.txt").write_text("\n".join(genes))
        files.append(str(file))
    table.write_text("\n".join(rows))
    (single := workloads.scratch / "one.csv").write_text("\n".join(rows[: len(genes) + 1]))
    ours = feedstock("query", database, "--species", species, "--enrich")
    theirs = [sys.executable, "-c", _GSEAPY, str(gmt), str(universe)]
    return [
        Contender("query --enrich", [*ours, "--gene-file", files[0]]),
        Contender("--lists with one", [*ours, "--lists", str(single), "--layout", "long"]),
        Contender(f"--lists with {_LISTS}", [*ours, "--lists", str(table), "--layout", "long"]),
        Contender("gseapy.enrich", [*theirs, files[0]]),
        Contender(f"gseapy.enrich, {_LISTS} times", [*theirs, *files]),
    ]
