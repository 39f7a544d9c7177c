import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from support.commands import run
from support.stock import contents, lines, write

GOOD = "Gene stable ID,NCBI gene ID,Gene name\nENSG1,7157,TP53\n"


def export(text, *flags, species=9606, status=0):
    path = write(Path("mart"), text)
    return run("genes", "--species", species, "--ensembl", path, "--out", "made", *flags, status=status)


def made(species=9606):
    kinds = ("entrez", "ensembl", "symbol", "synonyms")
    return list(zip(*(lines(Path(f"made/{species}_{kind}.tsv.gz")) for kind in kinds), strict=True))


@pytest.mark.parametrize(
    "header",
    [
        "ensembl_gene_id,entrezgene,hgnc_symbol",
        "ensembl_gene_id_version,entrezgene_id,mgi_symbol",
        "Gene stable ID,NCBI gene (formerly Entrezgene) accession,HGNC symbol",
        "Gene stable ID,NCBI gene (formerly Entrezgene) ID,NCBI gene (formerly Entrezgene) accession",
        "Gene.stable.ID,NCBI.gene..formerly.Entrezgene..ID,Gene.name",
    ],
)
def test_biomarts_usual_headings(header):
    assert export(f"{header}\nENSG1.5,7157,TP53\n").err == ""
    assert made() == [("7157", "ENSG1", "TP53", "")]


def test_unused_columns_are_named():
    said = export("Gene stable ID,Strand,Name,entrezgene\nENSG1,1,TP53,7157\n").err
    assert '"Strand" and "Name" went unused. If one holds symbols, head it "Gene name".' in said
    assert made() == [("7157", "ENSG1", "", "")]


@pytest.mark.parametrize(
    ("header", "lost"),
    [("Gene stable ID,NCBI gene ID,Odd", "a symbol"), ("Gene stable ID,Odd,Gene name", "an Entrez ID")],
)
def test_good_files_are_replaced_by_poorer_ones_only_by_force(header, lost):
    export(GOOD)
    before, poorer = contents(Path("made")), f"{header}\nENSG1,7157,TP53\n"
    said = export(poorer, status=1).err
    assert f"1 gene with {lost}, the new ones 0" in said
    assert '"Odd" went unused' in said
    assert contents(Path("made")) == before
    assert lost in export(poorer, "--force").err
    assert contents(Path("made")) != before


def test_damaged_files_are_replaced():
    write(Path("made/9606_symbol.tsv.gz"), b"\x1f\x8bdamaged")
    export(GOOD)
    assert made() == [("7157", "ENSG1", "TP53", "")]


@pytest.mark.parametrize(
    ("species", "ids", "status"),
    [
        (10090, "ENSG1 ENSG2 LRG_1", 1),
        (9606, "ENSGALG1", 1),
        (9606, "ENSFCAG1", 1),
        (7777777, "ENSG1", 1),
        (6239, "FBgn1", 1),
        (10090, "YAL001C", 1),
        (559292, "ENSMUSG1", 1),
        (9606, "ENSG1 ENSG2 LRG_1", 0),
        (9685, "ENSFCAG1", 0),
        (4932, "YAL001C", 0),
        (7777777, "WBGene1", 0),
        (10090, "MGP_AJ_G1", 0),
    ],
)
def test_an_export_must_have_the_ids_of_its_species(species, ids, status):
    ran = export("\n".join(["Gene stable ID", *ids.split(), ""]), species=species, status=status)
    assert ("are those of" in ran.err, Path("made").exists()) == (status == 1, status == 0)


@pytest.mark.slow
def test_a_real_human_export_is_not_mouse(reference):
    data = (reference / "annotation/human.biomart.csv.gz").read_bytes()
    assert '"9606" (Homo sapiens)' in export(data, species=10090, status=1).err
    assert export(data).err == ""
    assert any(gene[:3] == ("7157", "ENSG00000141510", "TP53") for gene in made())


def forged(first="3", entrez="3", status=0):
    with closing(sqlite3.connect("org.sqlite")) as database:
        database.executescript(f"""
            create table metadata (name, value);
            insert into metadata values ('TAXID', '59729'), ('CENTRALID', 'GID'), ('DBSCHEMA', 'NOSCHEMA_DB');
            create table genes (_id, GID); insert into genes values (1, '{first}'), (2, '20'), (3, '30');
            create table entrez_genes (_id, ENTREZID); insert into entrez_genes values (1, '{entrez}');
            create table gene_info (_id, GENENAME, SYMBOL);
            insert into gene_info values (1, 'the a', 'a'), (3, 'a placeholder', 'NEWENTRY');
            create table "other names" (_id, ALIAS); insert into "other names" values (1, 'old'), (3, 'NEWENTRY');
            create table ensembl (_id, ENSEMBL); insert into ensembl values (2, 'ENSTGUG1');
        """)
    return run("genes", "--species", 59729, "--orgdb", "org.sqlite", "--out", "made", status=status)


def test_an_orgdb_from_annotationforge():
    forged()
    assert made(59729) == [("3", "", "a", "old"), ("20", "ENSTGUG1", "", "")]


@pytest.mark.parametrize(("first", "entrez"), [("PF3D7_1", ""), ("1", "3")])
def test_one_whose_key_is_no_entrez_id_is_refused(first, entrez):
    assert f'such as "{first}", not by Entrez ID' in forged(first, entrez, status=1).err
