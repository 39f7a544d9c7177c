import random

import pytest
from scipy.stats import false_discovery_control, hypergeom

import builder

from support.commands import run
from support.stock import HUMAN, ROOT, gmt, write, write_lines

# GENE40 to GENE54 are ncRNAs, the next four pseudogenes, and GENE59 has no type. 50 genes are coding.
TYPES = {f"GENE{n}": "ncRNA" if n < 55 else "pseudo" for n in range(40, 59)} | {
    "GENE59": "",
    "BAX": "ncRNA\tprotein-coding",
}


def genes(*numbers):
    return [f"GENE{n}" for n in numbers]


def enriched(database, asked, *flags):
    flags = ["--gene", ",".join(asked), "--format", "json", "--limit", 0, *flags]
    return run("query", database, "--enrich", *flags, status=0).json


def values(answer, field):
    return {found["name"]: found[field] for found in answer["sets"]}


@pytest.fixture
def typed(stock):
    write_lines(stock.root / "genes/9606_biotype.tsv.gz", [TYPES.get(gene[0], "protein-coding") for gene in HUMAN])
    return stock


@pytest.fixture
def database(typed):
    first = [("MIXED", "a", genes(0, 1, 2, 40, 41)), ("WIDE", "b", genes(*range(20))), ("RNA", "c", genes(42, 43))]
    return (
        typed.add(gmt(first), title="First")
        .add(gmt([("PAIR", "d", genes(0, 30)), ("FAR", "e", genes(31))]), title="Second")
        .build()
    )


def test_list_and_sets_are_cut_to_the_coding_genes(database):
    answer = enriched(database, genes(0, 1, 39, 40))
    assert answer["universe"] == {"kind": "coding", "size": 50, "inside": 3, "outside": ["GENE40"]}
    pvalues = [hypergeom.sf(hits - 1, 50, size, 3) for hits, size in ((2, 3), (1, 2), (2, 20))]
    assert list(values(answer, "pvalue").values()) == pytest.approx(pvalues)
    assert list(values(answer, "fdr").values()) == pytest.approx(false_discovery_control([*pvalues, 1, 1])[:3])
    assert [answer["sets"][0][field] for field in ("size", "size_in_universe", "overlap")] == [5, 3, 2]


@pytest.mark.parametrize(
    ("asked", "types", "size"),
    [
        (genes(0, 40), None, 50),
        (genes(0, 40, 41), ["ncRNA"], 15),
        (genes(*range(40, 45), 55), ["ncRNA", "pseudo"], 19),
        (genes(*range(40, 46), 55), ["ncRNA"], 15),
        (genes(59), ["unknown"], 1),
    ],
)
def test_a_list_of_other_genes_gets_their_types(database, asked, types, size):
    universe = enriched(database, asked)["universe"]
    assert (universe.get("types"), universe["size"]) == (types, size)
    assert enriched(database, asked, "--background", "coding")["universe"]["size"] == 50


def test_without_types_the_universe_is_the_database_and_the_risk_is_told(database, stock):
    asked_for = enriched(database, genes(0, 40), "--background", "database")
    (stock.root / "genes/9606_biotype.tsv.gz").unlink()
    assert enriched(stock.build(), genes(0, 40)) == asked_for
    assert (asked_for["universe"]["size"], "can look significant" in asked_for["notes"][0]) == (26, True)
    assert (
        "which genes code"
        in run("query", database, "--enrich", "--gene", "BAX", "--background", "coding", status=1).err
    )


def test_each_collection_can_be_its_own_universe(database):
    answer = enriched(database, genes(0, 1, 39), "--background", "collection")
    assert (answer["universe"]["collections"], answer["universe"]["outside"]) == (
        {"First": 24, "Second": 3},
        ["GENE39"],
    )
    pvalues = values(answer, "pvalue")
    assert (pvalues["MIXED"], pvalues["PAIR"]) == pytest.approx((hypergeom.sf(1, 24, 5, 2), 2 / 3))


def test_an_own_background_is_read_as_a_list(database, tmp_path):
    table = ",gene\n" + "".join(f"{n},{gene}\n" for n, gene in enumerate([*genes(0, 1, 38, 39, 40), "NOPE"]))
    answer = enriched(database, genes(0, 2, 40), "--background", write(tmp_path / "all.csv", table))
    assert answer["universe"] == {"kind": "file", "size": 5, "inside": 2, "outside": ["GENE2"]}
    assert values(answer, "pvalue")["MIXED"] == pytest.approx(hypergeom.sf(1, 5, 3, 2))
    assert '"NOPE"' in answer["notes"][-2]


def test_collections_and_sizes_choose_the_sets_tested(database):
    for flags, tested, names in [
        (["--collection", "second"], 2, {"PAIR"}),
        (["--collection", "First", "--collection", "Second"], 5, {"PAIR", "MIXED", "WIDE"}),
        (["--min-size", 2, "--max-size", 3], 2, {"PAIR", "MIXED"}),
    ]:
        answer = enriched(database, genes(0), *flags)
        assert (answer["tested"], set(values(answer, "fdr")), answer["universe"]["size"]) == (tested, names, 50)
    assert values(
        run("query", database, "--collection", "First", "--max-size", 3, "--format", "json").json, "size"
    ) == {"RNA": 2}


def test_mistakes_are_explained(database, tmp_path):
    for flags, status, words in [
        (["--collection", "Third"], 1, '"First" and "Second"'),
        (["--background", "codng"], 2, "coding, collection or database"),
        (["--background", write(tmp_path / "mouse.txt", "Trp53\n")], 1, "no gene of species 9606"),
        (["--min-size", 3, "--max-size", 2], 2, "more than"),
        (["--species", "mouse"], 1, "no species 10090"),
        (["--species", "humna"], 1, "neither"),
    ]:
        assert words in run("query", database, "--enrich", "--gene", "BAX", *flags, status=status).err


def test_one_small_set_is_found(typed):
    database = typed.add(gmt([("SIX", "a", genes(*range(6)))])).build()
    asked = ",".join(genes(*range(1, 6), *range(20, 30)))
    lines = run("query", database, "--enrich", "--gene", asked, "--species", "Homo sapiens", status=0).out.splitlines()
    assert lines[1:3] == [
        "1 significant set (FDR under 0.05) of 1 tested.",
        "Universe: the 50 protein-coding genes. It holds 15 of your genes.",
    ]


def test_the_p_values_equal_gseapys_on_the_exported_file(stock, tmp_path):
    import gseapy

    rng, pool = random.Random(1), [*genes(*range(60)), "TP53", "BAX"]
    sets = [(f"S{n}", "" if n % 2 else "some words", rng.sample(pool[:55], rng.randint(3, 30))) for n in range(30)]
    database = stock.add(gmt(sets)).build()
    run("export", "gmt", database, "--out", tmp_path / "sets.gmt", status=0)
    background, asked = pool[10:], [*rng.sample(pool[10:], 15), pool[0]]
    ours = enriched(database, asked, "--background", write(tmp_path / "all.txt", "\n".join(background)))
    for given in (str(tmp_path / "sets.gmt"), builder.read_sets(database)):
        theirs = gseapy.enrich(asked, given, background=background, outdir=None, no_plot=True).results
        assert len(theirs) > 20
        assert values(ours, "pvalue") == pytest.approx(
            dict(zip(theirs["Term"], theirs["P-value"], strict=True)), rel=1e-9
        )


@pytest.mark.slow
def test_random_coding_genes_find_nothing_in_the_corpus(reference, tmp_path):
    from builder.database.reader import Reader
    from builder.database.store import Store
    from builder.query.gesel import GeselSearch
    from builder.query.records import Question
    from builder.query.search import search
    from builder.query.synonyms import Synonyms

    out = tmp_path / "database"
    run("build", reference / "corpus/manifest.json", "--genes", ROOT / "data/genes", "--out", out, status=0)
    reader = Reader(Store(str(out)), "9606")
    coding = [reader.genes.label(gene) for gene, types in enumerate(reader.biotypes()) if "protein-coding" in types]

    def ask(asked):
        return search(GeselSearch(reader), Synonyms(str(out), "9606"), Question(asked, None, None, 1, enrich=True))

    assert sum(ask(random.Random(seed).sample(coding, 500)).significant > 0 for seed in range(20)) <= 2
    best = ask(["TP53,BAX,CDKN1A,MDM2,BBC3,GADD45A,SESN1,DDB2"]).sets[0]
    assert (best.name, best.fdr < 1e-5) == ("GO:0071478", True)
