import gzip
import shutil
from pathlib import Path

import pytest

from support.annotation import gene_info
from support.commands import run
from support.stock import lines

YEAST = "/gene/DATA/GENE_INFO/Fungi/Saccharomyces_cerevisiae.gene_info.gz"


@pytest.fixture
def genes(web):
    web.serve(YEAST, gzip.compress(gene_info([("559292", "850289", "GEX1")]).encode()))

    def genes(*flags, species=559292, status=0):
        mirror = ["--ncbi-url", f"{web.url}/gene/DATA/", "--allow-private-hosts"]
        return run("genes", "--species", species, *mirror, *flags, status=status)

    return genes


def test_the_species_alone_fills_the_feedstocks_gene_folder(stock, genes):
    stock.add().add("A\ta\tGEX1\n", species="559292")
    assert YEAST in genes().err
    assert stock.validate().status == 0


def test_the_setting_names_the_folder(stock, genes):
    stock.add().write("feedstock.toml", 'genes = "data/names"')
    genes()
    assert lines(Path("data/names/559292_symbol.tsv.gz")) == ["GEX1"]


def test_a_first_gene_folder_comes_with_a_note_on_the_other_species(stock, genes):
    shutil.rmtree(stock.add().root / "genes")
    assert "run feedstock genes for 9606 too" in genes().err
    assert Path("genes/559292_symbol.tsv.gz").exists()


@pytest.mark.parametrize("settings", ['genes = "https://example.org/genes"', "genes = ["])
def test_settings_that_name_no_folder(stock, genes, web, settings):
    stock.add().write("feedstock.toml", settings)
    assert "--out" in genes(status=1).err
    assert web.log == []


@pytest.mark.parametrize(
    ("flags", "species", "status", "words"),
    [
        ([], 559292, 2, "give --out"),
        (["--out", "made"], 4932, 1, "Use --species 559292"),
        (["--out", "made"], 7777777, 1, "/gene/DATA/gene_info.gz"),
        (["--out", "made", "--offline"], 559292, 1, "needs the network"),
    ],
)
def test_what_stops_it_before_any_request(genes, web, flags, species, status, words):
    assert words in genes(*flags, species=species, status=status).err
    assert web.log == []


def test_a_file_that_the_mirror_lacks_is_named(genes):
    assert "Mus_musculus.gene_info.gz" in genes("--out", "made", species=10090, status=1).err
    assert not Path("made").exists()
