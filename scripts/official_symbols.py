"""Writes builder/annotation/official_symbols.tsv from NCBI's gene_info files.

usage: python scripts/official_symbols.py GENE_INFO_GZ... > builder/annotation/official_symbols.tsv
"""

import csv
import gzip
import sys

_OFFICIAL = "Symbol_from_nomenclature_authority"


def main(*paths: str) -> None:
    """Prints the official symbols that NCBI's Symbol column lacks, or gives to another gene too."""
    print("species\tentrez\tsymbol")
    printed = set()
    for path in paths:
        with gzip.open(path, "rt", encoding="utf-8") as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
            unofficial = {(row["#tax_id"], row["Symbol"]) for row in rows if row[_OFFICIAL] == "-"}
            for row in rows:
                species, official = row["#tax_id"], row[_OFFICIAL]
                if official == "-" or (
                    official == row["Symbol"] and (species, official) not in unofficial
                ):
                    continue
                # NCBI gives the zebrafish's mt-ti first to trnI, which is right, and then to trnF.
                if (species, official) in printed:
                    print(
                        f"Left out {row['GeneID']}: an earlier gene is {official}.", file=sys.stderr
                    )
                    continue
                printed.add((species, official))
                print(species, row["GeneID"], official, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
