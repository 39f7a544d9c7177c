"""Writes a seeded feedstock.

It runs as its own process, as a child's peak memory starts from its parent's. usage: python -m
benchmarks.seeded_feedstock FOLDER SETS MEMBERSHIPS SEED
"""

import json
import sys
from pathlib import Path

import numpy as np
from isal import igzip

from benchmarks.workloads import entry

_GENES, _WORDS = 77_000, 50_000


def generate(folder: Path, sets: int, memberships: int, seed: int) -> None:
    """Writes gene files, one collection of this size, and a manifest into `folder`."""
    rng = np.random.default_rng(seed)
    (folder / "genes").mkdir(parents=True)
    for kind, pattern in (("symbol", "GEN{}"), ("entrez", "{}"), ("ensembl", "ENSG{:011}")):
        with igzip.open(folder / f"genes/9606_{kind}.tsv.gz", "wt") as file:
            file.writelines(pattern.format(gene + 1) + "\n" for gene in range(_GENES))

    # Sizes are skewed, as in real collections. A set is a run of a shuffled list, so it has no gene
    # twice.
    weights = rng.lognormal(0, 1, sets)
    sizes = 1 + rng.multinomial(memberships - sets, weights / weights.sum())
    if sizes.max() > _GENES:
        sys.exit(
            f"A set would need more than the {_GENES:,} genes that there are. Ask for more sets."
        )
    with igzip.open(folder / "sets.gmt.gz", "wt") as file:
        for number, size in enumerate(sizes.tolist()):
            if number % 200 == 0:
                shuffled = [f"GEN{gene + 1}" for gene in rng.permutation(_GENES).tolist()] * 2
            start, words = rng.integers(_GENES), [f"word{n}" for n in rng.zipf(1.3, 12) % _WORDS]
            name, description = f"PMC{number}-{'_'.join(words[:4])}", " ".join(words[4:])
            file.write("\t".join([name, description, *shuffled[start : start + size]]) + "\n")
    (folder / "manifest.json").write_text(json.dumps([entry("Generated", "sets.gmt.gz")]))


if __name__ == "__main__":
    generate(Path(sys.argv[1]), *map(int, sys.argv[2:]))
