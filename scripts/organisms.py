"""Writes validator/genes/organisms.tsv from the taxlist.txt of NCBI's toolkit (Debian's ncbi-data).

usage: python scripts/organisms.py TAXLIST_TXT > validator/genes/organisms.tsv
"""

import sys
from pathlib import Path


def main(taxlist: str) -> None:
    """Prints the table of organisms, by taxonomy ID."""
    print(
        "# Taxonomy ID, scientific name, common name. "
        "From NCBI's taxlist.txt, which is in the public domain."
    )
    rows = [line.split("\t") for line in Path(taxlist).read_text(encoding="utf-8").splitlines()[1:]]
    for row in sorted(rows, key=lambda row: int(row[-1])):
        print("\t".join(filter(None, [row[-1], row[0], row[1]])))


if __name__ == "__main__":
    main(*sys.argv[1:])
