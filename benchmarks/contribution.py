"""Makes a GMT file of the size that people contribute, from the starter genes."""

import gzip
import random
from pathlib import Path

ROOT = Path(__file__).parents[1]
STARTER_GENES = ROOT / "data/genes"


def contributed_gmt() -> bytes:
    """Returns 50 sets of 150 human gene symbols, the same each time."""
    symbols = gzip.decompress((STARTER_GENES / "9606_symbol.tsv.gz").read_bytes()).decode().split()
    rng = random.Random(1)
    lines = ["\t".join([f"SET{n}", "a set", *rng.sample(symbols, 150)]) + "\n" for n in range(50)]
    return "".join(lines).encode()
