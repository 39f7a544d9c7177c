import csv
import math
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.stats import false_discovery_control, hypergeom

from builder.query.enrichment import log_upper_tail

from support.commands import run, spawn
from support.stock import MANY, gmt, write

SETS = [
    ("VAGUE", "binding", [*MANY, "TP53", "BAX", "BRCA1"]),
    ("SHARP", "cell death", ["TP53", "BAX"]),
    ("OTHER", "cell cycle", MANY[:9]),
    ("HALF", "repair", ["BRCA1", "GENE1", "GENE50"]),
]


def enriched(database, *flags):
    return run("query", database, "--enrich", "--format", "json", "--limit", 0, *flags, status=0).json


@pytest.fixture
def database(stock):
    return stock.add(gmt(SETS)).build()


@st.composite
def draws(draw):
    universe = draw(st.integers(1, 50) | st.integers(1, 70_000))
    size, drawn = draw(st.integers(1, universe)), draw(st.integers(1, min(universe, 3000)))
    return draw(st.integers(max(0, drawn + size - universe), min(size, drawn))), size, drawn, universe


@settings(max_examples=200)
@given(draws())
@example((150, 200, 500, 66_524))
@example((500, 500, 500, 66_524))
@example((1, 30_000, 3000, 66_524))
def test_the_tail_agrees_with_scipy(draw):
    overlap, size, drawn, universe = draw
    expected = hypergeom.sf(overlap - 1, universe, size, drawn)
    log = math.log(expected) if expected > 1e-300 else hypergeom.logsf(overlap - 1, universe, size, drawn)
    assert log_upper_tail(*draw) == pytest.approx(log, abs=1e-8)


@pytest.mark.slow
def test_the_corpus_gives_the_p_values_of_gesels_r_client(corpus_database):
    answer = enriched(corpus_database, "--gene", "TP53,BAX,CDKN1A,MDM2,BBC3,GADD45A,SESN1,DDB2")
    assert answer["total"] == 2286
    assert [(s["name"], s["size"], s["overlap"], s["pvalue"]) for s in answer["sets"][:3]] == [
        ("GO:0071478", 189, 6, pytest.approx(1.353003659e-14, rel=1e-8, abs=0)),
        ("PMID21048031", 231, 6, pytest.approx(4.572022454e-14, rel=1e-8, abs=0)),
        ("GO:0071214", 335, 6, pytest.approx(4.329236629e-13, rel=1e-8, abs=0)),
    ]
    pvalues = [found["pvalue"] for found in answer["sets"]]
    expected = false_discovery_control(pvalues + [1] * (46_818 - 2286))[:2286]
    assert [found["fdr"] for found in answer["sets"]] == pytest.approx(expected, rel=1e-9, abs=0)


def test_the_list_is_the_distinct_genes_that_are_in_a_set(database):
    answer = enriched(database, "--gene", "TP53,7157,BAX,BRCA1,GENE59,NOPE")
    pvalues = [hypergeom.sf(overlap - 1, 44, size, 3) for overlap, size in ((2, 2), (1, 3), (3, 43))]
    assert [found["name"] for found in answer["sets"]] == ["SHARP", "HALF", "VAGUE"]
    assert [found["pvalue"] for found in answer["sets"]] == pytest.approx(pvalues)
    assert [found["fdr"] for found in answer["sets"]] == pytest.approx(false_discovery_control([*pvalues, 1])[:3])
    assert answer["unknown_genes"] == ["NOPE"]


def test_words_narrow_the_sets_that_the_rate_is_over(database):
    (found,) = enriched(database, "--gene", "TP53,BAX", "--text", "cell")["sets"]
    assert (found["pvalue"], found["fdr"]) == pytest.approx((1 / math.comb(44, 2), 2 / math.comb(44, 2)))


def test_without_the_flag_the_order_and_the_fields_stay(database):
    first = run("query", database, "--gene", "TP53,BAX,BRCA1", "--format", "json").json["sets"][0]
    assert (first["name"], "pvalue" in first, "fdr" in first) == ("VAGUE", False, False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_genes_from_a_file(database, tmp_path, encoding):
    path = write(tmp_path / "hits.txt", "# BRCA1 is no hit\r\nTP53\r\n\r\nbax, GENE1\r\n".encode(encoding))
    assert enriched(database, "--gene-file", path) == enriched(database, "--gene", "TP53,BAX,GENE1")


@pytest.mark.parametrize("flags", [[], ["--gene-file", "-"]])
def test_genes_from_standard_input(database, flags):
    lines = spawn("feedstock", "query", database, "--enrich", *flags, input="TP53\nBAX\n").out.splitlines()
    assert [line.split()[:6] for line in lines[lines.index("") + 1 :][:2]] == [
        ["Set", "Collection", "Size", "Overlap", "p", "FDR"],
        ["SHARP", "Markers", "2", "2", "0.0011", "0.0042"],
    ]


@pytest.mark.parametrize(("data", "words"), [(b"# nothing\n", "is empty"), (b"PK\3\4\0\0abc", "not text")])
def test_a_file_that_is_no_list(database, tmp_path, data, words):
    assert words in run("query", database, "--gene-file", write(tmp_path / "hits", data), status=1).err


def test_a_look_up_index_says_what_it_lacks(database):
    run("export", "emblcd", database, "--species", "9606", "--out", "index", status=0)
    assert "Give the database" in run("query", "index", "--enrich", "--gene", "TP53", status=1).err


def test_tsv_holds_no_formula(stock):
    texts = ["=1+1", "+A1", "-A1", "@SUM(A1)", '"""=1"" x"', "a;=1", 'a,"=1"', "T-cell, naïve"]
    database = stock.add(gmt([(f"S{n}", text, ["TP53"]) for n, text in enumerate(texts)]), title="=T").build()
    ran = run("query", database, "--enrich", "--gene", "TP53,NOPE", "--format", "tsv", "--members", status=0)
    header, *rows = csv.reader(ran.out.splitlines(), delimiter="\t", strict=True)
    assert """\t"a,""'=1""\"\t""" in ran.out
    assert header == [
        "name",
        "description",
        "collection",
        "size",
        "overlap",
        "pvalue",
        "fdr",
        "members",
        "genes",
        "fold",
    ]
    assert rows[-1] == ["S7", "T-cell, naïve", "'=T", "1", "1", "1.0", "1.0", "TP53", "TP53", "1.0"]
    assert [row[1] for row in rows if re.search(r'(^|[,;])"*[-=+@]|^"', row[1])] == []
    assert (len(rows), '"NOPE"' in ran.err) == (8, True)
