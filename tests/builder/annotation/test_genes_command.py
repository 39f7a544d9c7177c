import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from support.annotation import gene2ensembl, gene_info
from support.commands import run
from support.stock import ROOT, built_sets, contents, lines, write

INFO = [
    ("9606", "7157", "TP53", "-", "-"),
    ("7227", "20", "b", "old|a", "-"),
    ("7227", "3", "a", "-", "-"),
    ("7227", "100", "a", "-", "-"),
    ("7227", "40", "c", "-", "FLYBASE:FBgn9|AllianceGenome:FB:FBgn9"),
    ("72270", "5", "other", "-", "-"),
]
LINKS = [("7227", "20", "FBgn1"), ("7227", "3", "FBgn2"), ("7227", "20", "FBgn2"), ("9606", "7157", "FBgn1")]


def make(*flags, status=0, **files):
    for name, data in files.items():
        flags += (f"--{name.replace('_', '-')}", write(Path(name), data))
    return run("genes", "--species", "7227", "--out", "genes", *flags, status=status)


def genes():
    columns = (lines(Path(f"genes/7227_{kind}.tsv.gz")) for kind in ("entrez", "ensembl", "symbol", "synonyms"))
    return list(zip(*columns, strict=True))


def test_links_join_genes_and_symbols_do_not():
    make(gene_info=gzip.compress(gene_info(INFO).encode()), gene2ensembl=gene2ensembl(LINKS))
    assert genes() == [("3\t20", "FBgn1\tFBgn2", "a\tb", "old"), ("40", "FBgn9", "c", ""), ("100", "", "a", "")]


def test_order_blocks_and_urls_make_no_difference(web, monkeypatch):
    make(gene_info=gene_info(INFO), gene2ensembl=gene2ensembl(LINKS))
    expected = contents(Path("genes"), but="7227_sources.json")
    monkeypatch.setattr("validator.io.lines.BLOCK_BYTES", 300)
    url = web.serve("/gene_info.gz", gzip.compress(gene_info(INFO[::-1]).encode()))
    make("--gene-info", url, "--allow-private-hosts", gene2ensembl=gene2ensembl(LINKS[::-1]))
    assert contents(Path("genes"), but="7227_sources.json") == expected


@pytest.mark.parametrize(
    "export",
    [
        "Gene stable ID\tNCBI gene (formerly Entrezgene) ID\nFBgn1\t3\nFBgn7\t\n",
        '"entrezgene_id","ensembl_gene_id"\r\n3,"FBgn1"\r\nNA,"FBgn7"\r\n',
        "gene_stable_id\ttranscript_stable_id\tprotein_stable_id\txref\tdb_name\n"
        "FBgn1\tFBtr1\t-\t3\tEntrezGene\nFBgn7\tFBtr7\t-\ta-201\tEntrezGene_trans_name\n",
    ],
)
def test_ensembls_exports_link_genes_and_add_their_own(export):
    make(gene_info=gene_info(INFO[2:3]), ensembl=export)
    assert genes() == [("3", "FBgn1", "a", ""), ("", "FBgn7", "", "")]


def orgdb(taxid):
    with closing(sqlite3.connect("org.sqlite")) as database:
        database.executescript(f"""
            create table metadata (name, value); insert into metadata values ('TAXID', '{taxid}');
            create table genes (_id, gene_id); insert into genes values (1, '3'), (2, '20');
            create table gene_info (_id, symbol); insert into gene_info values (1, 'a');
            create table ensembl (_id, ensembl_id); insert into ensembl values (1, 'FBgn1');
            create table alias (_id, alias_symbol); insert into alias values (1, 'a'), (1, 'old');
        """)
    return "org.sqlite"


def test_an_orgdb():
    make("--orgdb", orgdb(7227))
    assert genes() == [("3", "FBgn1", "a", "old"), ("20", "", "", "")]


def test_an_orgdb_of_another_species():
    assert 'species "9606"' in make("--orgdb", orgdb(9606), status=1).err


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"gene_info": gene2ensembl(LINKS)}, "not NCBI's gene_info"),
        ({"gene_info": gene_info(INFO[:1])}, "no row for the species 7227"),
        ({"gene_info": gene_info(INFO) + "7227\t9\tcut"}, "Line 8"),
        ({"gene_info": gzip.compress(gene_info(INFO).encode())[:-9]}, "cut off"),
        ({"ensembl": "a\tb\n"}, "no column of Ensembl gene IDs"),
        ({"gene_info": gene_info(INFO), "ensembl": "Gene stable ID\tNCBI gene ID\nENSG1\t7157\n"}, "None of its"),
        ({"orgdb": "text"}, "not an OrgDb"),
    ],
)
def test_a_wrong_file_is_named_and_earlier_gene_files_stay(files, words):
    make(gene_info=gene_info(INFO))
    before = genes()
    assert words in make(status=1, **files).err
    assert genes() == before


def test_an_open_quote_in_an_ensembl_export_swallows_no_rows(tmp_path):
    (tmp_path / "mart.txt").write_text('Gene stable ID\tGene name\nENSG1\t"A\nENSG2\tB\n')
    assert (
        "Line 2 opens a quote" in run("genes", "--species", 9606, "--ensembl", "mart.txt", "--out", "g", status=1).err
    )


def names_by_entrez(folder, species, kind="symbol"):
    rows = zip(lines(folder / f"{species}_entrez.tsv.gz"), lines(folder / f"{species}_{kind}.tsv.gz"), strict=True)
    return {entrez: names.split() for ids, names in rows for entrez in ids.split()}


def orgdb_of(species, symbols, aliases=()):
    with closing(sqlite3.connect("org.sqlite")) as database, database:
        database.executescript(f"""
            create table metadata (name, value); insert into metadata values ('TAXID', '{species}');
            create table gene_info (_id, symbol); create table alias (_id, alias_symbol);
            create view genes as select _id, _id as gene_id from gene_info;
        """)
        database.executemany("insert into gene_info values (?, ?)", symbols.items())
        database.executemany("insert into alias values (?, ?)", aliases)
    return "org.sqlite"


@pytest.mark.parametrize("source", ["--orgdb", "--gene-info"])
def test_an_official_symbol_comes_first_and_names_no_other_gene(source):
    symbols = {"4513": "COX2", "4549": "RNR1", "6052": "RNR1", "107075310": "MTCO2P12"}
    official = {"4513": "MT-CO2", "4549": "MT-RNR1", "6052": "RNR1", "107075310": "MTCO2P12"}
    if source == "--orgdb":
        file = orgdb_of(9606, symbols, [("107075310", "MT-CO2"), ("107075310", "OLD")])
    else:
        synonyms = {"107075310": "MT-CO2|OLD"}
        rows = [("9606", gene, symbols[gene], synonyms.get(gene, "-"), *"-----", official[gene]) for gene in symbols]
        file = write(Path("gene_info"), gene_info(rows))
    run("genes", "--species", 9606, source, file, "--out", "genes", status=0)
    assert names_by_entrez(Path("genes"), 9606) == {
        "4513": ["MT-CO2", "COX2"],
        "4549": ["MT-RNR1"],
        "6052": ["RNR1"],
        "107075310": ["MTCO2P12"],
    }
    assert names_by_entrez(Path("genes"), 9606, "synonyms")["107075310"] == ["OLD"]


@pytest.mark.parametrize(
    ("species", "entrez", "expected"),
    [(10090, "17709", ["mt-Co2", "COX2"]), (7955, "140540", ["mt-co2", "COX2"]), (7227, "4513", ["COX2"])],
)
def test_an_orgdb_gets_the_official_symbols_of_its_own_species_and_genes(species, entrez, expected):
    run("genes", "--species", species, "--orgdb", orgdb_of(species, {entrez: "COX2"}), "--out", "genes", status=0)
    assert names_by_entrez(Path("genes"), species) == {entrez: expected}


def test_the_starter_genes_know_both_names_of_a_mitochondrial_gene(stock):
    stock.add("OFFICIAL\ta\tMT-CO2\tMT-ND1\nNCBI\tb\tCOX2\tND1\n")
    built = built_sets(stock.build("--genes", ROOT / "data/genes"))
    assert [symbols for _, _, symbols in built] == [["MT-CO2", "MT-ND1"]] * 2


def test_the_starter_genes_have_ncbis_official_mitochondrial_symbols(reference):
    rows = [line.split("\t") for line in lines(reference / "annotation/Homo_sapiens.gene_info.gz")]
    official = {row[1]: row[10] for row in rows if (row[0], row[6]) == ("9606", "MT")}
    assert len(official) == 37
    ours = names_by_entrez(ROOT / "data/genes", 9606)
    assert {gene: ours[gene][0] for gene in official} == official
    wanted = set(official.values())
    assert {gene for gene, symbols in ours.items() if wanted.intersection(symbols)} == set(official)


def test_an_unofficial_namesake_loses_the_symbol_but_an_unlinked_ensembl_gene_keeps_it():
    rows = [("7227", "1", "a", *"------", "a"), ("7227", "2", "a", "-", "-")]
    make(gene_info=gene_info(rows), ensembl="Gene stable ID\tGene name\nFBgn7\ta\n")
    assert genes() == [("1", "", "a", ""), ("2", "", "", ""), ("", "FBgn7", "a", "")]
