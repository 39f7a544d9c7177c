"""The same questions to a database and to its EMBLCD export, in a folder and at a URL."""

import pytest

from support.commands import run
from support.stock import gmt

FIRST = [
    ("APOPTOSIS", "Naïve cell death", ["TP53", "BAX"]),
    ("EMPTY", "no cell", []),
    ("GO:1", "DNA repair", ["BRCA1"]),
]
SECOND = [("REPAIR", "DNA repair in a cell", ["TP53", "BRCA1", "BAX", "HLA-A"])]


@pytest.fixture
def place(stock, publish):
    return publish(stock.add(gmt(FIRST), title="First").add(gmt(SECOND), title="Second"))


def query(place, *flags):
    return run("query", place, "--format", "json", *flags, status=0).json


def test_genes_words_names_and_wildcards(place):
    for flags, names in [
        (["--gene", "tp53"], ["APOPTOSIS", "REPAIR"]),
        (["--gene", "672"], ["GO:1", "REPAIR"]),
        (["--gene", "ENSG00000227715"], ["REPAIR"]),
        (["--gene", "HLA*"], ["REPAIR"]),
        (["--gene", "GENE1"], []),
        (["--text", "Cell"], ["APOPTOSIS", "EMPTY", "REPAIR"]),
        (["--text", "dna cell"], ["REPAIR"]),
        (["--text", "d?a"], ["GO:1", "REPAIR"]),
        (["--text", "*ath"], ["APOPTOSIS"]),
        (["--text", "cel"], []),
        (["--text", "rep*", "--gene", "BAX"], ["REPAIR"]),
        (["--name", "go:1"], ["GO:1"]),
        (["--name", "*P*"], ["APOPTOSIS", "EMPTY", "REPAIR"]),
    ]:
        assert [found["name"] for found in query(place, *flags)["sets"]] == names, flags


def test_the_largest_overlap_comes_first(place):
    best = {"name": "REPAIR", "description": SECOND[0][1], "collection": "Second", "size": 4, "set": 3, "overlap": 2}
    answer = query(place, "--gene", "TP53,BRCA1", "--gene", "NOPE", "--limit", 1)
    assert answer == {"species": "9606", "total": 3, "sets": [best], "unknown_genes": ["NOPE"]}


def test_the_table(place):
    assert run("query", place, "--text", "death", status=0).out == (
        "Set        Collection  Size  Description\nAPOPTOSIS  First       2     Naïve cell death\nFound 1 set.\n"
    )


def test_the_large_files_are_read_by_range(stock, web):
    query(web.serve_folder(stock.add().build()), "--gene", "TP53", "--text", "cells")
    assert {status for _, path, status in web.log if path.endswith(".tsv") and status != 404} == {206}


def test_mistakes_are_explained(stock, web):
    out = stock.add().add_mouse().build()
    assert "--species 9606 or 10090" in run("query", out, "--gene", "TP53", status=1).err
    assert query(out, "--gene", "Trp53", "--species", "10090")["total"] == 1
    assert "--gene" in run("query", out, status=2).err
    assert "Check the folder or URL" in run("query", web.url, "--gene", "TP53", status=1).err
    (out / "9606_sets.tsv").write_text("")
    assert "damaged" in run("query", out, "--gene", "TP53", "--species", "9606", status=1).err


def test_members(place):
    found = query(place, "--name", "*", "--members")["sets"]
    assert {s["name"]: s["members"] for s in found} == {name: sorted(genes) for name, _, genes in FIRST + SECOND}
    assert run("query", place, "--text", "death", "--members", status=0).out.splitlines()[1:] == [
        "APOPTOSIS  First       2     Naïve cell death",
        "    BAX, TP53",
        "Found 1 set.",
    ]
