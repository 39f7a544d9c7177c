"""--gene takes what a GMT file may hold, and nothing that only looks like it."""

import subprocess
import sys

import pytest

from support.commands import run
from support.stock import HUMAN, gmt, write_genes, write_lines

GENES = [*HUMAN, ("A1BG", "1", ""), ("XK", "7504", ""), ("T", "6862", "")]
HELD = ["TP53", "BAX", "BRCA1", "HLA-A", "GS1-24F4.2", "28S rRNA", "A1BG", "XK", "T", "SEPTIN2", "GENE1"]
SYNONYMS = {"TP53": "P53\tOLD\tGENE2", "BAX": "OLD", "XK": "NA", "SEPTIN2": "2-Sep"}
MENDED = {
    "ENSG00000141510.17": "TP53",
    "ensg00000141510.17_PAR_Y": "TP53",
    "7157.0": "TP53",
    "7157.0,672.0": "TP53 BRCA1",
    "hsa:7157": "TP53",
    "Entrez Gene ID: 7157, BAX": "TP53 BAX",
    "TP53|7157": "TP53",
    "GONE|7157": "TP53",
    "HLA\u2212A": "HLA-A",
    "HLA.A": "HLA-A",
    "GS1.24F4.2": "GS1-24F4.2",
    "['TP53', 'BAX']": "TP53 BAX",
    'c("7157", "581")': "TP53 BAX",
    "[TP53],[BAX]": "TP53 BAX",
    "[7157.0, 672.0]": "TP53 BRCA1",
    "TP53,1.0": "TP53",
    "TP53,1.0,BAX, -1;BRCA1:0.5": "TP53 BAX BRCA1",
    "TP53/BAX": "TP53 BAX",
    "7157|672": "TP53 BRCA1",
    "TP53///HLA.A": "TP53 HLA-A",
}
NOT_MENDED = ["TP53.1", "7157.5", "HGNC:7157", "hsa:TP53", "NOPE,1.0", "GENE1/1", "TP53+", "TP53/NOPE", "?|7157", "[]"]


@pytest.fixture
def place(stock, publish):
    write_genes(stock.root / "genes", "9606", GENES)
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", [SYNONYMS.get(gene[0], "") for gene in GENES])
    sets = [(gene, "alone", [gene]) for gene in HELD if gene != "BAX"]
    return publish(stock.add(gmt([*sets, ("BAX", "alone", ["BAX"]), ("PAIR", "two", ["GENE8", "GENE9"])])))


def ask(place, genes, *flags):
    return run("query", place, "--gene", genes, "--format", "json", *flags, status=0).json


def names(answer):
    return {found["name"] for found in answer["sets"]}


def test_spellings_are_mended_and_said(place):
    for text, genes in MENDED.items():
        answer = ask(place, text)
        assert (names(answer), answer["unknown_genes"]) == (set(genes.split()), []), text
        assert answer["read_as"], text
    assert ask(place, "TP53/BAX")["read_as"] == [{"text": "TP53/BAX", "genes": ["TP53", "BAX"], "outdated": False}]
    assert run("query", place, "--gene", "HLA.A", status=0).out.endswith('Read "HLA.A" as "HLA-A".\n')


def test_near_misses_stay_unknown(place):
    for text in NOT_MENDED:
        answer = ask(place, text)
        assert (answer["total"], answer["unknown_genes"]) == (0, [text])


def test_a_known_text_is_not_changed(place):
    for text, genes in [("GS1-24F4.2", {"GS1-24F4.2"}), ("28S rRNA", {"28S rRNA"}), ("TP53,1", {"TP53", "A1BG"})]:
        answer = ask(place, text)
        assert (names(answer), "read_as" in answer) == (genes, False)


def test_a_gene_counts_once(place):
    for text, overlap in [("TP53,tp53,7157,7157.0,ENSG00000141510.2", 1), ("GENE8,1008,GENE9", 2)]:
        assert [found["overlap"] for found in ask(place, text)["sets"]] == [overlap]


def test_outdated_symbols(place, stock, request):
    genes = ("--genes", stock.root / "genes")
    is_database = "database" in request.node.name
    assert ('as "TP53"' if is_database else "give --genes") in run("query", place, "--gene", "P53", status=0).out
    assert "--genes" not in run("query", place, "--gene", "99999", status=0).out
    answer = ask(place, "P53,TP53,OLD,NA,2-Sep,GENE2", *genes)
    assert [(found["name"], found["overlap"]) for found in answer["sets"]] == [("TP53", 1)]
    assert answer["read_as"] == [{"text": "P53", "genes": ["TP53"], "outdated": True}]
    assert answer["candidates"] == {"OLD": ["TP53", "BAX"]}
    assert run("query", place, "--gene", "P53,OLD", *genes, status=0).out.splitlines()[-3:] == [
        'Read "P53" as "TP53", going by the synonyms.',
        'The index does not know "OLD".',
        '"OLD" may be a synonym of "TP53" or "BAX". Ask for the gene you mean.',
    ]
    other_case = ask(place, "p53", *genes)
    assert (other_case["total"], other_case["candidates"]) == (0, {"p53": ["TP53"]})
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", ["", "P53"])
    assert "one line for each gene" in run("query", place, "--gene", "P53", *genes, status=1).err


def test_arrow_is_not_loaded(stock):
    script = (
        "import sys; from builder.cli.commands.query import query;"
        "query(sys.argv[1:], standalone_mode=False); assert 'pyarrow' not in sys.modules"
    )
    flags = [stock.add().build(), "--gene", "TP53,HLA.A,NOPE", "--members"]
    subprocess.run([sys.executable, "-c", script, *flags], check=True, capture_output=True)
