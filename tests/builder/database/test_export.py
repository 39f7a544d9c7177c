import gzip

import pytest

import builder
import validator

from support.commands import run
from support.stock import gmt, write


def test_sets_come_from_a_folder_or_a_url(stock, web):
    database = stock.add(gmt([("A", "", ["TP53", "HLA-A"])])).add_mouse().build()
    for place in (database, web.serve_folder(database)):
        assert builder.read_sets(place, species="human") == {"A": ["TP53", "HLA-A"]}
        assert builder.read_sets(place, species=10090, id="entrez") == {"M": ["22059", "50001"]}
    for arguments in ({}, {"species": 9606, "id": "name"}, {"species": 9606, "collection": "None"}):
        with pytest.raises(validator.InputError):
            builder.read_sets(database, **arguments)


def test_no_set_is_lost_to_another_of_its_name(stock):
    stock.add(gmt([("A", "x", ["TP53"]), ("A (Two)", "y", ["BRCA1"])]), title="One")
    database = stock.add(gmt([("A", "z", ["BAX"])]), title="Two").build()
    assert builder.read_sets(database) == {"A (One)": ["TP53"], "A (Two)": ["BRCA1"], "A (Two, 2)": ["BAX"]}
    assert builder.read_sets(database, collection="Two") == {"A": ["BAX"]}


def test_the_file_and_what_it_lacks(stock, tmp_path):
    database, out = stock.add(gmt([("A", "naïve", ["TP53", "LEFT"])])).build(), tmp_path / "new/sets.gmt.gz"
    ran = run("export", "gmt", database, "--out", out, "--id", "ensembl", status=0)
    assert "Left out 1 gene with no ensembl" in ran.err
    write(database / "9606_set2gene.tsv.gz", b"junk")
    assert "damaged" in run("export", "gmt", database, "--out", out, status=1).err
    assert gzip.decompress(out.read_bytes()).decode() == "A\tnaïve\tENSG00000141510\n"


@pytest.mark.slow
def test_the_corpus_comes_back_the_same(corpus_database, reference, tmp_path):
    run("export", "gmt", corpus_database, "--out", "all.gmt", "--id", "entrez", status=0)
    write(tmp_path / "manifest.json", "[]")
    genes = ["--genes", reference / "corpus/genes"]
    about = ["--title=All", "--description=D", "--maintainer=M", "--source=S", "--species=9606"]
    run("add", "all.gmt", *about, *genes, status=0)
    run("build", "--out", "again", *genes, status=0)
    assert (tmp_path / "again/9606_set2gene.tsv").read_bytes() == (corpus_database / "9606_set2gene.tsv").read_bytes()
