"""A small Gene Ontology, annotations to it in each format, and a stand-in for MSigDB's zip."""

import io
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

from support.stock import gmt, lines, write

OBO = r"""format-version: 1.2
data-version: releases/2024-01-17
ontology: go

[Term]
id: GO:0000001
name: any process
namespace: biological_process

[Term]
id: GO:0000002
name: cell death
namespace: biological_process
alt_id: GO:0000020
is_a: GO:0000001 ! any process
relationship: has_part GO:0000005 ! never reached

[Term]
id: GO:0000003
name: 5'\, last step of death
namespace: biological_process
relationship: part_of GO:0000002 {source="x"} ! cell death
is_a: GO:0000099 ! not in this slim
[Term]
id: GO:0000004
name: regulation of death
namespace: biological_process
is_a: GO:0000001
relationship: regulates GO:0000002

[Term]
id: GO:0000005
name: never reached
namespace: biological_process

[Term]
id: GO:0000006
name: nucleus
namespace: cellular_component

[Term]
id: GO:0000007
name: obsolete thing
namespace: biological_process
is_obsolete: true
replaced_by: GO:0000005

[Typedef]
id: part_of
name: part of
"""

# The symbol, Entrez ID, term and evidence code of each annotation.
ROWS = [
    ("BRCA1", "672", "GO:0000006", "IDA"),
    ("TP53", "7157", "GO:0000002", "IDA"),
    ("TP53", "7157", "GO:0000002", "IEA"),
    ("GENE1", "1001", "GO:0000020", "iea "),
    ("BAX", "581", "GO:0000003", "IMP"),
    ("GENE2", "1002", "GO:0000004", "TAS"),
    ("GENE3", "1003", "GO:0000007", "IDA"),
]
GENE2GO_HEADER = "#tax_id\tGeneID\tGO_ID\tEvidence\tQualifier\tGO_term\tPubMed\tCategory\n"


def gene2go_row(entrez, term, evidence="IDA", qualifier="enables", species="9606"):
    return f"{species}\t{entrez}\t{term}\t{evidence}\t{qualifier}\t-\t-\tProcess\n"


def gene2go(rows=ROWS):
    return GENE2GO_HEADER + "".join(gene2go_row(*row[1:]) for row in rows)


def gaf_row(symbol, term, evidence="IDA", qualifier="enables", taxon="taxon:9606", **more):
    database, accession = more.get("id", "UniProtKB:P00001").split(":")
    product = ["-", more.get("synonyms", ""), more.get("type", "protein"), taxon]
    cells = [database, accession, symbol, qualifier, term, "PMID:1", evidence, "", "P", *product]
    return "\t".join([*cells, "20240101", "Lab", "", ""]) + "\n"


def gaf(rows=ROWS):
    header = "!gaf-version: 2.2\n!date-generated: 2024-02-03T10:00\n"
    return header + "".join(gaf_row(symbol, term, evidence) for symbol, _, term, evidence in rows)


def write_sqlite(path, **tables):
    """Each table is a string of column names, and then its rows."""
    with closing(sqlite3.connect(path)) as database, database:
        for name, (columns, *rows) in tables.items():
            database.execute(f"create table {name} ({', '.join(columns.split())})")
            database.executemany(f"insert into {name} values ({','.join('?' * len(columns.split()))})", rows)
    return path


def write_godb(path):
    names = ["any process", "cell death", "5', last step of death", "regulation of death", "never reached"]
    terms = [(n, f"GO:000000{n}", name, "BP") for n, name in enumerate(names, 1)]
    parents = "_id _parent_id relationship_type"
    return write_sqlite(
        path,
        metadata=["name value", ("GOSOURCEDATE", "2024-01-17")],
        go_term=["_id go_id term ontology", *terms, (6, "GO:0000006", "nucleus", "CC"), (9, "all", "all", "universal")],
        go_obsolete=["go_id", ("GO:0000007",)],
        go_synonym=["_id secondary", (2, "GO:0000020"), (2, None)],
        go_bp_parents=[parents, (1, 9, "isa"), (2, 1, "isa"), (3, 2, "part of"), (4, 1, "is_a"), (4, 2, "regulates")],
        go_cc_parents=[parents],
        go_mf_parents=[parents],
    )


def write_orgdb(path, key="EG", species="9606"):
    """With the key GID, it is laid out as AnnotationForge does it."""
    genes = [(n, row[1]) for n, row in enumerate(ROWS)]
    rows = [(n, *row[2:]) for n, row in enumerate(ROWS)]
    if key == "GID":
        metadata = ["name value", ("CENTRALID", key), ("Taxonomy ID", species)]
        return write_sqlite(path, metadata=metadata, genes=["_id GID", *genes], go=["_id GO EVIDENCE", *rows])
    columns = "_id go_id evidence"
    return write_sqlite(
        path,
        metadata=["name value", ("CENTRALID", key), ("TAXID", species), ("GOEGSOURCEDATE", "2024-Mar12")],
        genes=["_id gene_id", *genes],
        ensembl=["_id ensembl_id", (0, "ENSG00000012048")],
        go_cc=[columns, rows[0]],
        go_bp=[columns, *rows[1:]],
        go_mf=[columns],
    )


def write_msigdb(path, collections, release="2026.1", organism="Hs"):
    """Each collection is given as sets or as bytes. Like the real zip, it also has files of symbols."""
    version = f"v{release}.{organism}"
    folder = f"msigdb_{version}_files_to_download_locally/msigdb_{version}_GMTs"
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, sets in collections.items():
            archive.writestr(f"{folder}/{name}.{version}.entrez.gmt", sets if isinstance(sets, bytes) else gmt(sets))
            archive.writestr(f"{folder}/{name}.{version}.symbols.gmt", "NOT_READ\tx\tTP53\n")
            archive.writestr(f"__MACOSX/{folder}/._{name}.{version}.entrez.gmt", b"\0\5")
    return write(Path(path), data.getvalue())


def sets_in(path):
    """The genes of each set of a GMT file."""
    return {cells[0]: set(cells[2:]) for cells in (line.split("\t") for line in lines(Path(path)))}
