from pathlib import Path

import pytest

from support.annotation import gene_info, tagged_gene_info
from support.clients import npm_client, python_client
from support.commands import run
from support.stock import gmt, lines, write


def make(species, info, *flags, status=0):
    path = info if isinstance(info, Path) else write(Path("info"), info)
    return run("genes", "--species", species, "--gene-info", path, "--out", "made", *flags, status=status)


def made(species, kind):
    return [line.split() for line in lines(Path(f"made/{species}_{kind}.tsv.gz"))]


def many(taxid, number):
    return [(taxid, f"{taxid}{n}", f"G{n}", "-", "-") for n in range(number)]


@pytest.mark.parametrize(
    ("symbol", "tag", "expected"),
    [
        ("GEX1", "YCL073C", ["GEX1", "YCL073C"]),
        ("YCL075W", "YCL075W", ["YCL075W"]),
        ("blp", "Dmel_CG5268", ["blp", "CG5268", "Dmel_CG5268"]),
        ("homt-1", "CELE_Y74C9A.3", ["homt-1", "Y74C9A.3", "CELE_Y74C9A.3"]),
        ("atp6", "ACI60_gp06", ["atp6", "ACI60_gp06"]),
        ("TP53", "-", ["TP53"]),
    ],
)
def test_a_locus_tag_follows_the_symbol_and_is_no_synonym(symbol, tag, expected):
    make(1, tagged_gene_info([("1", "5", symbol, tag, "|".join([*expected, "old"]))]))
    assert (made(1, "symbol"), made(1, "synonyms")) == ([expected], [["old"]])


def test_a_locus_tag_does_not_take_another_genes_symbol():
    make(7227, tagged_gene_info([("7227", "1", "a", "Dmel_CG1"), ("7227", "2", "CG1", "Dmel_CG2")]))
    assert made(7227, "symbol") == [["a", "Dmel_CG1"], ["CG1", "CG2", "Dmel_CG2"]]


@pytest.mark.parametrize("client", [python_client, npm_client])
def test_a_real_client_finds_a_set_by_a_locus_tag(client, stock, web):
    make(7227, tagged_gene_info([("7227", "1", "blp", "Dmel_CG5268"), ("7227", "2", "G9a", "Dmel_CG2995")]))
    stock.add(gmt([("A", "a", ["CG5268"]), ("B", "b", ["G9a"])]), species="7227")
    answer = client(web.serve_folder(stock.build("--genes", "made")), "CG5268,Dmel_CG2995", "a", "7227")
    assert (answer["genes"], answer["overlaps"]) == (["blp", "G9a"], {"A": 1, "B": 1})


def test_an_ensembl_id_that_is_a_locus_tag_is_that_gene():
    export = write(Path("mart"), "Gene stable ID\tGene name\nYCL073C\tGEX1\nYAL001C\tTFC3\n")
    make(559292, tagged_gene_info([("559292", "850289", "GEX1", "YCL073C")]), "--ensembl", export)
    assert (made(559292, "entrez"), made(559292, "ensembl")) == ([["850289"], []], [["YCL073C"], ["YAL001C"]])


def test_ncbis_placeholder_is_no_gene():
    make(1, gene_info([("1", "5", "NEWENTRY"), ("1", "6", "a")]))
    assert made(1, "entrez") == [["6"]]
    assert "no row for the species 1" in make(1, gene_info([("1", "5", "NEWENTRY")]), status=1).err


@pytest.mark.parametrize(
    ("species", "rows", "meant"),
    [
        (4932, many("4932", 3) + many("559292", 40) + many("9606", 400), 559292),
        (562, many("511145", 4) + many("9606", 4), 511145),
        (63221, many("63221", 3) + many("9606", 40), 9606),
    ],
)
def test_a_file_of_another_taxon_is_refused(species, rows, meant):
    assert f"Use --species {meant}" in make(species, gene_info(rows), status=1).err
    assert not Path("made").exists()


@pytest.mark.parametrize(
    ("species", "genes", "others"),
    [(4932, 40, many("559292", 40)), (559292, 200, many("9606", 4000)), (1, 3, many("2", 40) + many("3", 40))],
)
def test_a_small_species_among_larger_ones_is_taken(species, genes, others):
    make(species, gene_info(many(str(species), genes) + others))
    assert len(made(species, "entrez")) == genes


def test_real_yeast_is_the_strain_and_its_orf_names_match_with_no_warning(reference, stock):
    info = reference / "annotation/Saccharomyces_cerevisiae.gene_info.gz"
    assert "Use --species 559292" in make(4932, info, status=1).err
    assert "6,445 genes" in make(559292, info).out
    orfs = [row[3] for line in lines(info) if (row := line.split("\t"))[0] == "559292" and row[3] != "-"]
    assert len(orfs) == 6445
    stock.add(gmt([("A", "a", orfs[:3000]), ("B", "b", orfs[3000:])]), species="559292")
    assert stock.validate("--genes", "made").rules("error", "warning") == []
