"""Writes validator/genes/organisms.tsv from two of NCBI's files.

usage: python scripts/organisms.py TAXLIST_TXT MERGED_DMP > validator/genes/organisms.tsv

taxlist.txt is in NCBI's toolkit (Debian's ncbi-data), and merged.dmp in its taxonomy dump.
"""

import gzip
import sys
from pathlib import Path

# Model organisms that taxlist.txt lacks, and the strains under which NCBI files their genes.
_LACKING = {
    4896: ["Schizosaccharomyces pombe", "fission yeast"],
    36329: ["Plasmodium falciparum 3D7"],
    44689: ["Dictyostelium discoideum"],
    83333: ["Escherichia coli K-12"],
    208964: ["Pseudomonas aeruginosa PAO1"],
    284812: ["Schizosaccharomyces pombe 972h-"],
    352472: ["Dictyostelium discoideum AX4"],
    511145: ["Escherichia coli str. K-12 substr. MG1655"],
    559292: ["Saccharomyces cerevisiae S288C"],
}


def main(taxlist: str, merged_dmp: str) -> None:
    """Prints the table of organisms, by taxonomy ID."""
    merged = _merged(Path(merged_dmp))
    table = dict(_LACKING)
    for line in Path(taxlist).read_text(encoding="utf-8").splitlines()[1:]:
        row = line.split("\t")
        taxid, names = int(row[-1]), [name for name in row[:2] if name]
        if taxid in merged:
            table[taxid] = [f"={merged[taxid]}"]
            table.setdefault(merged[taxid], names)
        else:
            table[taxid] = names
    print("# Taxonomy ID, scientific name, common name; or = and the ID that it was merged into.")
    print("# From NCBI's taxlist.txt and merged.dmp, which are in the public domain.")
    for taxid, names in sorted(table.items()):
        print(taxid, *names, sep="\t")


def _merged(path: Path) -> dict[int, int]:
    """Returns the current ID of each merged one. The file may be packed with gzip."""
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    rows = (line.split(b"|") for line in data.splitlines())
    return {int(row[0]): int(row[1]) for row in rows}


if __name__ == "__main__":
    main(*sys.argv[1:])
