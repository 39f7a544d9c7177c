"""Many lists at once, from the command and from Python."""

import doctest
import io
import random
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas
import pytest
from scipy.stats import false_discovery_control, hypergeom

import builder
from validator import InputError

from support.commands import run
from support.starter import copy_starter
from support.stock import ROOT, gmt, write, write_genes

GENES = [f"GENE{n}" for n in range(400)]
SETS = {f"S{n}": random.Random(n).sample(GENES, 10 + n) for n in range(40)}
LISTS = {f"c{n}": sorted({*SETS[f"S{n}"][:8], *random.Random(-n).sample(GENES, 5 + n)}) for n in range(1, 21)}


@pytest.fixture
def database(stock):
    write_genes(stock.root / "genes", "9606", [(gene, str(1000 + n), "") for n, gene in enumerate(GENES)])
    write(Path("universe.txt"), "\n".join(GENES))
    return stock.add(gmt([(name, "about it", genes) for name, genes in SETS.items()])).build()


def table(lists=LISTS):
    rows = [f"{name},{gene}" for name, genes in lists.items() for gene in genes]
    return write(Path("lists.csv"), "\n".join(["cluster,gene", *rows]))


def query(database, *flags, status=0):
    return run("query", database, "--enrich", "--background=universe.txt", "--limit=0", *flags, status=status)


def test_each_of_20_lists_has_its_own_figures_which_are_scipys(database):
    rows = query(database, "--lists", table(), "--format=json").json["sets"]
    assert rows == builder.enrich(database, LISTS, background=GENES).rows
    for name, genes in LISTS.items():
        its = [row for row in rows if row["list"] == name]
        alone = query(database, "--gene", ",".join(genes), "--format=json").json["sets"]
        assert its == [row | {"list": name} for row in alone]
        hits = {one: sorted({*genes} & {*members}) for one, members in SETS.items()}
        pvalues = [hypergeom.sf(len(hits[one]) - 1, 400, len(SETS[one]), len(genes)) for one in SETS]
        expected = dict(zip(SETS, zip(pvalues, false_discovery_control(pvalues), strict=True), strict=True))
        assert {row["name"]: row["genes"] for row in its} == {one: found for one, found in hits.items() if found}
        for row in its:
            fold = row["overlap"] / hypergeom.mean(400, row["size"], len(genes))
            assert (row["pvalue"], row["fdr"], row["fold"]) == pytest.approx((*expected[row["name"]], fold), rel=1e-9)


def test_the_new_columns_follow_the_old(database):
    frame = pandas.read_csv(io.StringIO(query(database, "--lists", table(), "--format=tsv").out), sep="\t")
    assert list(frame.columns[4:]) == ["overlap", "pvalue", "fdr", "size_in_universe", "genes", "fold", "list"]
    assert list(frame["list"].unique()) == list(LISTS)


def test_a_list_of_unknown_genes_is_named_and_stops_no_other(database):
    lists = {"good": LISTS["c1"], "fine": LISTS["c2"], "odd": [f"NOPE{n}" for n in range(8)]}
    ran = query(database, "--lists", table(lists))
    assert ran.out.startswith('Warning: No gene is known and in the universe in "odd".')
    assert 'List "good"\n1 significant set' in ran.out
    assert {row["list"] for row in builder.enrich(database, lists | {"none": []}).rows} == {"good", "fine"}


def test_a_table_of_tests_is_warned_of_and_then_selected_from(database):
    rows = [
        {"gene": gene, "cluster": cluster, "avg_log2FC": 2 - n % 2 * 4, "p_val_adj": 0.001 if n < 12 else 0.9}
        for cluster in "01"
        for n, gene in enumerate(GENES[int(cluster) * 200 :][:150])
    ]
    (frame := pandas.DataFrame(rows)).to_csv("seurat.csv", index=False)
    assert '--keep "p_val_adj<0.05"' in query(database, "--lists=seurat.csv").out.splitlines()[0]
    with pytest.raises(builder.QuestionsError, match="keep="):
        builder.enrich(database, frame.assign(fdr=frame["p_val_adj"] / 2))
    flags = ["--keep=p_val_adj<0.05", "--split=avg_log2FC", "--top=4", "--format=json"]
    answer = query(database, "--lists=seurat.csv", *flags).json
    assert {one["list"]: one["universe"]["inside"] for one in answer["lists"]} == dict.fromkeys(
        ["0 up", "0 down", "1 up", "1 down"], 4
    )
    options = {"keep": "p_val_adj<0.05", "split": "avg_log2FC", "top": 4}
    assert builder.enrich(database, frame, background="universe.txt", **options).rows == answer["sets"]


def test_a_gmt_file_is_a_table_of_lists(database):
    path = write(Path("lists.gmt"), gmt([(name, "a list", genes) for name, genes in LISTS.items()]))
    assert builder.enrich(database, path).rows == builder.enrich(database, LISTS).rows


@pytest.mark.parametrize(("genes", "warns"), [(100, False), (101, True)])
def test_a_list_of_much_of_the_universe_is_warned_of_above_the_results(database, genes, warns):
    assert query(database, "--gene", ",".join(GENES[:genes])).out.startswith("Warning: The list has 25%") == warns


@pytest.mark.parametrize(
    "genes", [[1001, 1002], np.array([1001, 1002]), pandas.Series([1001, None, 1002]), "GENE1 GENE2"]
)
def test_an_integer_is_an_entrez_id(database, genes):
    assert builder.search(database, genes=genes).rows == builder.search(database, genes={"GENE1", "GENE2"}).rows != []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"genes": [0.25]}, "is no gene"),
        ({"genes": [True]}, "is no gene"),
        ({"genes": []}, "needs genes"),
        ({"genes": {}}, "needs genes"),
        ({"genes": GENES, "min_size": 5, "max_size": 2}, "min_size= cannot be more than max_size="),
        ({"genes": GENES, "background": "nowhere.txt"}, "background=, there is no file"),
        ({"genes": GENES, "background": []}, "background has no gene"),
        ({"genes": GENES, "max_sise": 3}, "no option"),
    ],
)
def test_python_has_the_commands_checks(database, arguments, words):
    with pytest.raises(InputError, match=words):
        builder.enrich(database, **arguments)


@pytest.mark.parametrize("flags", [["--gene=GENE1", "--top=3"], ["--gene=GENE1", "--lists=x"], ["--plot=a.jpg"]])
def test_flags_that_do_not_go_together(database, flags):
    query(database, *flags, status=2)


def test_an_empty_result_has_its_columns(database):
    assert {"fdr", "genes", "list"} <= set(builder.enrich(database, {"a": ["NOPE"]}).to_pandas())


def test_the_plot_has_a_dot_for_each_significant_set_whatever_the_limit(database):
    lists = {"$a_b$ <i>": SETS["S1"] + SETS["S2"], "second": SETS["S2"]}
    axes = builder.enrich(database, lists, background=GENES).plot(top=2).axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["S2", "S1"]
    assert axes.collections[0].get_offsets().tolist() == [[0, 0], [0, 1], [1, 0]]
    query(database, "--lists", table(lists), "--limit=1", "--plot=plot.svg")
    assert {"S1", "S2", "$a_b$ <i>"} <= set(ElementTree.parse("plot.svg").getroot().itertext())


@pytest.mark.parametrize(("name", "start"), [("plot.pdf", b"%PDF"), ("plot.PNG", b"\x89PNG")])
def test_other_formats_and_nothing_significant(database, name, start):
    figure = builder.enrich(database, ["GENE1"]).plot(name)
    assert (Path(name).read_bytes()[:4], figure.axes[0].get_title()) == (start, "No set has an FDR under 0.05")


def test_without_matplotlib_the_extra_is_named(database, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert 'extra "plot"' in query(database, "--gene=GENE1", "--plot=a.svg", status=1).err


def test_a_p_value_too_small_for_a_float_is_still_written(stock):
    genes = [f"G{n}" for n in range(3000)]
    write_genes(stock.root / "genes", "9606", [(gene, "", "") for gene in genes])
    write(Path("universe.txt"), "\n".join(genes))
    ran = query(stock.add(gmt([("S", "s", genes[:400])])).build(), "--gene", ",".join(genes[:400]), "--format=tsv")
    digits, _, exponent = ran.out.splitlines()[1].split("\t")[5].partition("e")
    assert np.log(float(digits)) + int(exponent) * np.log(10) == pytest.approx(hypergeom.logsf(399, 3000, 400, 400))


def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(copy_starter(tmp_path / "clone").parent)
    run("build", "manifest.json", "--out=database", status=0)
    result = doctest.testfile(str(ROOT / "docs/single-cell.md"), module_relative=False, encoding="utf-8")
    assert (result.failed, result.attempted > 5, Path("clusters.svg").is_file()) == (0, True, True)
