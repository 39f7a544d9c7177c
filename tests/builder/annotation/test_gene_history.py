import shutil
from pathlib import Path

import pytest

from support.annotation import gene2ensembl, gene_info
from support.commands import run
from support.pulls import git, start_repository
from support.stock import built_sets, lines, write

INFO = gene_info([("9606", "7157", "TP53"), ("9606", "581", "BAX"), ("9606", "672", "BRCA1")])
# The successor, and the ID that was discontinued.
STEPS = [(7157, 10), (10, 9), ("-", 20), (20, 21), (31, 30), (30, 31), (7157, 581), (404, 40), (672, 50)]
HISTORY = "#tax_id\tGeneID\tDiscontinued_GeneID\tDiscontinued_Symbol\tDiscontinue_Date\n10090\t581\t60\tX\t2005\n"
HISTORY += "".join(f"9606\t{new}\t{old}\tX\t20050510\n" for new, old in STEPS)
FILE = Path("genes/9606_history.tsv.gz")


def make(history=HISTORY, status=0):
    flags = ["--gene-history", write(Path("history"), history)] if history else []
    info = write(Path("info"), INFO)
    return run("genes", "--species", 9606, "--gene-info", info, "--out", "genes", "--force", *flags, status=status)


def test_chains_are_followed_but_not_to_dead_ends_in_circles_or_from_current_ids():
    assert "2 with a replaced Entrez ID" in make().out
    assert lines(FILE) == ["", "50", "9\t10"]


def test_a_replaced_id_is_mapped_with_a_warning_and_listed(stock):
    make()
    stock.add("A\ta\t9\t581\nB\tb\tGeneID:50\t581\n", id="entrez")
    assert '"9" as "7157"' in stock.validate().of("replaced-id")["message"]
    guesses = run("validate", "--format", "json", status=0).json["collections"][0]["guesses"]
    assert [(guess["text"], guess["gene"], guess["kind"]) for guess in guesses] == [
        ("9", "7157", "replaced"),
        ("50", "672", "replaced"),
    ]
    assert [genes for _, _, genes in built_sets(stock.build())] == [["BAX", "TP53"], ["BAX", "BRCA1"]]
    assert FILE.name in stock.provenance()["species"]["9606"]["gene_files"]
    assert not (stock.out / FILE.name).exists()


@pytest.mark.parametrize("gene", ["20", "21", "30", "40", "60"])
def test_a_discontinued_id_stays_unmatched(stock, gene):
    make()
    found = stock.add(f"A\ta\t7157\t581\t{gene}\n", id="entrez").validate()
    assert (found.status, found.rules("warning")) == (1, [])


def test_a_number_among_symbols_is_no_replaced_id(stock):
    make()
    assert stock.add("A\ta\tTP53\tBAX\t9\n").validate().status == 1


def test_deleting_the_history_has_unchanged_entries_judged_again(stock):
    make()
    shutil.copytree(stock.add("A\ta\t9\t581\n", id="entrez").root, "../base")
    assert stock.validate("--base", "../base/manifest.json").status == 0
    FILE.unlink()
    assert stock.validate("--base", "../base/manifest.json").status == 1


def test_a_history_that_git_does_not_track_is_missing(stock):
    make()
    start_repository(stock.add("A\ta\t9\t581\n", id="entrez").root)
    assert stock.validate("--tracked").status == 0
    git(stock.root, "rm", "--cached", FILE.as_posix())
    assert FILE.name in stock.validate("--tracked").of("file-not-found")["message"]


def test_query_reads_a_replaced_id(stock):
    make()
    out = stock.add("A\ta\tTP53\nB\tb\tBAX\n").build()
    answer = run("query", out, "--gene", "9,20", "--genes", "genes", "--format", "json", status=0).json
    assert ([found["name"] for found in answer["sets"]], answer["unknown_genes"]) == (["A"], ["20"])
    assert 'Read "9" as "TP53", going by the history' in run("query", out, "--gene", 9, "--genes", "genes").text


def test_a_history_does_not_outlive_its_genes():
    make()
    assert "2 genes with a replaced Entrez ID, the new ones 0" in make(None).err
    assert not FILE.exists()


@pytest.mark.parametrize(
    ("history", "words"),
    [
        (gene2ensembl([("9606", "1", "ENSG1")]), "not NCBI's gene_history"),
        ("9606\t1\tENSG1\t-\t-\t-\t-\n", "Line 1 is not a row of gene_history"),
        ("10090\t1\t2\tX\t2005\n", "no row for the species 9606"),
    ],
)
def test_a_wrong_history_is_refused(history, words):
    assert words in make(history, status=1).err


@pytest.mark.slow
def test_ncbis_own_rows(reference):
    folder = reference / "annotation"
    sources = ["--gene-info", folder / "Homo_sapiens.gene_info.gz", "--gene-history", folder / "human.gene_history"]
    run("genes", "--species", 9606, *sources, "--out", "genes", status=0)
    pairs = zip(lines(FILE), lines(Path("genes/9606_entrez.tsv.gz")), strict=True)
    current = {old: new for olds, new in pairs for old in olds.split()}
    assert (current["99"], current["8"], "4" in current) == ("348", "7003", False)
