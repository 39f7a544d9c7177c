"""The file of UniProt accessions and database IDs, from each source."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from builder.annotation.make import collect
from scripts.starter_data import with_database_ids
from validator.core.settings import Limits
from validator.io.sources import Network

from support.annotation import gene_info
from support.commands import run
from support.stock import ROOT, contents, lines, write

FILE = Path("made/9606_accessions.tsv.gz")
PLAIN = gene_info([("9606", "1", "A", "-", "Ensembl:ENSG1"), ("9606", "2", "B", "-", "Ensembl:ENSG2")])


def make(status=0, **files):
    flags = [part for name, data in files.items() for part in (f"--{name.replace('_', '-')}", write(Path(name), data))]
    return run("genes", "--species", 9606, "--out", "made", *flags, status=status)


def protein(accession, entrez="", ensembl=""):
    return "\t".join([accession, "X_HUMAN", entrez, *[""] * 9, "9606", *[""] * 5, ensembl, "", "", ""]) + "\n"


@pytest.mark.parametrize(
    ("xrefs", "expected"),
    [
        ("MIM:191170|HGNC:HGNC:11998|Ensembl:ENSG1|AllianceGenome:HGNC:11998", "HGNC:11998"),
        ("HGNC:11998", "HGNC:11998"),
        ("MGI:MGI:98834|miRBase:MI1|RGD:3889", "MGI:98834\tRGD:3889"),
        ("ZFIN:ZDB-GENE-990415-270|HGNC:|MGI:-|MGI:MGI:", "ZFIN:ZDB-GENE-990415-270"),
        ("FLYBASE:FBgn9|AllianceGenome:FB:FBgn9", "FB:FBgn9\tFlyBase:FBgn9"),
        ("UniProtKB/Swiss-Prot:P0AD86", "P0AD86"),
    ],
)
def test_database_ids_get_their_prefix_once(xrefs, expected):
    said = make(gene_info=gene_info([("9606", "1", "A", "-", "-"), ("9606", "2", "B", "-", xrefs)])).out
    assert lines(FILE) == ["", expected]
    assert "1 with a UniProt accession or a database ID" in said


def test_uniprots_table_changes_no_other_file_and_a_run_without_it_leaves_none_stale():
    make(gene_info=PLAIN)
    before = contents(Path("made"), but="9606_sources.json")
    rows = [("P62805", "1; 2"), ("P04637", "1", "ENSG2"), ("A0A024R161", "9", "ENSG9.1; ENSG2.14"), ("Q00001", "9")]
    make(gene_info=PLAIN, uniprot="".join(protein(*row) for row in rows) + "\n")
    assert lines(FILE) == ["P04637\tP62805", "A0A024R161\tP62805"]
    assert contents(Path("made"), but=(FILE.name, "9606_sources.json")) == before
    assert "2 genes with a UniProt accession or a database ID, the new ones 0" in make(gene_info=PLAIN).err
    assert contents(Path("made"), but="9606_sources.json") == before


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (protein("P02340", "22059"), "None of its proteins belongs to a gene of the species 9606"),
        (protein("TP53", "1"), "None of its proteins"),
        ("P04637\tGeneID\t1\n", "Line 1 is not a row of UniProt's idmapping_selected.tab"),
        (protein("P04637", "1") + "P62805\tH4", "Line 2 is not a row"),
    ],
)
def test_another_table_is_refused(table, words):
    assert words in make(1, gene_info=PLAIN, uniprot=table).err
    assert not Path("made").exists()


@pytest.mark.parametrize(("species", "has_a_file"), [("9606", True), ("511145", True), ("9913", False)])
def test_the_hint_names_only_a_file_that_uniprot_has(species, has_a_file):
    info = write(Path("info"), gene_info([(species, "1", "A")]))
    flags = ["--gene-info", info, "--uniprot", write(Path("table"), protein("P02340", "22059"))]
    said = run("genes", "--species", species, "--out", "made", *flags, status=1).err
    assert ("by_organism" in said, "BioMart" in said) == (has_a_file, not has_a_file)


@pytest.mark.parametrize(
    "header",
    [
        "Gene stable ID,UniProtKB/Swiss-Prot ID,UniProtKB/TrEMBL ID,HGNC ID",
        "ensembl_gene_id,uniprotswissprot,uniprotsptrembl,hgnc_id",
    ],
)
def test_an_ensembl_export(header):
    assert make(ensembl=f"{header}\nENSG1.5,P04637-2,K7PPA8,HGNC:11998\nENSG2,NA,,5.0\nENSG3,TP53,,NA\n").err == ""
    assert lines(FILE) == ["HGNC:11998\tK7PPA8\tP04637", "HGNC:5", ""]


@pytest.mark.parametrize(("central", "key", "column"), [("EG", "gene_id", "uniprot_id"), ("GID", "GID", "UNIPROT")])
def test_an_orgdb(central, key, column):
    with closing(sqlite3.connect("org.sqlite")) as database:
        database.executescript(f"""
            create table metadata (name, value); insert into metadata values ('CENTRALID', '{central}');
            create table genes (_id, {key}); insert into genes values (7, '1'), (8, '2');
            create table uniprot (_id, {column}); insert into uniprot values (7, 'P62805'), (8, 'P62805');
            create table mgi (_id, another_column);
        """)
    run("genes", "--species", 9606, "--out", "made", "--orgdb", "org.sqlite", status=0)
    assert lines(FILE) == ["P62805", "P62805"]


def test_the_starter_script_takes_only_database_ids_from_gene_info():
    genes = collect("9606", {"--gene-info": str(write(Path("plain"), PLAIN))}, Network(Limits())).genes
    other = gene_info([("9606", "2", "OTHER", "-", "HGNC:HGNC:5"), ("9606", "3", "C", "-", "HGNC:HGNC:6")])
    made = with_database_ids(genes, str(write(Path("other"), other)))
    assert [(gene.symbol, gene.accessions) for gene in made] == [(["A"], []), (["B"], ["HGNC:5"])]


def test_the_starter_genes_have_both_kinds():
    entrez, accessions = (lines(ROOT / f"data/genes/9606_{kind}.tsv.gz") for kind in ("entrez", "accessions"))
    assert {"P04637", "HGNC:11998"} <= set(dict(zip(entrez, accessions, strict=True))["7157"].split("\t"))
