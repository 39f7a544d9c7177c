"""Writes data/ from the SQLite files of Bioconductor's org.Hs.eg.db and GO.db. See data/README.md.

usage: python scripts/starter_data.py ORG_HS_EG_SQLITE GO_SQLITE DATA_DIR
"""

import sqlite3
import subprocess
import sys
from collections.abc import Callable
from itertools import groupby
from pathlib import Path

from builder.database.encode import gzipped

_SMALLEST, _LARGEST = 5, 1000


def write_collection(
    database: sqlite3.Connection, query: str, describe: Callable[[str], str], path: Path
) -> None:
    """Writes a query's (set, gene) rows as a packed GMT, without very small or large sets."""
    lines = []
    for name, rows in groupby(
        database.execute(f"select distinct {query} order by 1, 2"), key=lambda row: row[0]
    ):
        genes = [gene for _, gene in rows]
        if _SMALLEST <= len(genes) <= _LARGEST:
            lines.append("\t".join([name, describe(name), *genes]) + "\n")
    path.write_bytes(gzipped("".join(lines).encode()))


def main(orgdb: str, go: str, data: str) -> None:
    """Writes the human gene files and the three starter collections into `data`."""
    command = [sys.executable, "-m", "builder", "genes", "--species", "9606", "--orgdb", orgdb]
    subprocess.run([*command, "--out", str(Path(data, "genes"))], check=True)
    term = dict(sqlite3.connect(go).execute("select go_id, term from go_term")).__getitem__
    collections: dict[str, tuple[str, Callable[[str], str]]] = {
        "go-process": ("go_id, gene_id from go_bp join genes using (_id)", term),
        "go-component": ("go_id, ensembl_id from go_cc join ensembl using (_id)", term),
        "chromosome-bands": (
            "cytogenetic_location, symbol from cytogenetic_locations join gene_info using (_id) "
            "join genetype using (_id) where gene_type = 'protein-coding'",
            "Protein-coding genes in chromosome band {}".format,
        ),
    }
    folder = Path(data, "collections")
    folder.mkdir(exist_ok=True)
    for name, (query, describe) in collections.items():
        write_collection(sqlite3.connect(orgdb), query, describe, folder / f"{name}.gmt.gz")


if __name__ == "__main__":
    main(*sys.argv[1:])
