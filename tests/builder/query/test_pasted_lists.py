import pytest

from support.commands import run
from support.stock import HUMAN, Stock, gmt, write, write_genes, write_lines

GENES = [*HUMAN, ("A1BG", "1", ""), ("A2M", "2", ""), ("NAT1", "9", ""), ("SET", "6418", "")]


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    stock = Stock(tmp_path_factory.mktemp("pasted") / "stock")
    write_genes(stock.root / "genes", "9606", GENES)
    write_lines(
        stock.root / "genes/9606_synonyms.tsv.gz", [{"TP53": "P53", "BAX": "BCL2L4"}.get(gene[0], "") for gene in GENES]
    )
    sets = [(gene, "alone", [gene]) for gene in ("TP53", "BAX", "BRCA1", "A1BG", "A2M", "NAT1", "SET")]
    return stock.add(
        gmt([*sets, ("JOINED", "T-cell growth", ["GENE1"]), ("APART", "T cell growth", ["GENE2"])])
    ).build()


def ask(database, tmp_path, text, status=0):
    return run("query", database, "--gene-file", write(tmp_path / "list", text), "--format", "json", status=status)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (",gene\n1,TP53\n2,BAX", "header"),
        ('"","x"\n"1","TP53"\n"2","BAX"', "column 2"),
        ("gene\tcount\n1\tTP53\t9\n2\tBAX\t2", "column 2"),
        ("1. TP53\n2. BAX", "column 2"),
        ("TP53;1,5\nBAX;2,9", "column 1"),
        ("TP53 9\nBAX 2", "column 1"),
        ("P53,9\nBCL2L4,2", "column 1"),
        ("1,7157\n2,581", "column 2"),
        ("count,Entrez ID\n9,7157\n2,581", "column 2"),
        ("set,symbol\nBRCA1,TP53\nBRCA1,BAX", "column 2"),
        ("set,marker\n9,TP53\n2,BAX", "header"),
        ("| Gene | n |\n|---|---|\n| TP53 | 9 |\n| BAX | 2 |", "column 1"),
        ("TP53\t***\nBAX\t*", "column 1"),
        ("#N/A\tTP53\n9\tBAX", "column 2"),
        ("TP53 tumor protein 9\nBAX regulator 2", "column 1"),
        ("TP53 # binds BRCA1, 2 times\nBAX (not SET)", "comments on 2 lines"),
        ("Gene symbol\nTP53\nBAX", "header"),
        ("TP53,high\nBAX,2", "column 1"),
        ("TP53,BAX", None),
        ("7157\n581", None),
        ("7157,581\n7157,581\n581", None),
        ("TP53,BAX\nBAX,TP53", None),
        ("GeneID: 7157\nGeneID: 581", "column 2"),
    ],
)
def test_only_the_genes_are_taken(database, tmp_path, text, note):
    answer = ask(database, tmp_path, text).json
    assert {found["name"] for found in answer["sets"]} == {"TP53", "BAX"}
    assert note in " ".join(answer["notes"]) if note else "notes" not in answer


@pytest.mark.parametrize(
    "text",
    ["7157,9\n581,2", "count,logFC\n9,0.5\n2,1.5", "Title\ngene,n\n7157,9\n581,2\n672,1", "9,TP53\n2,NOPE\n1,NIX"],
)
def test_it_does_not_guess_among_numbers(database, tmp_path, text):
    assert "column 1" in ask(database, tmp_path, text, status=1).err


@pytest.mark.parametrize("text", ["1,TP53", "1\nTP53\n2\nBAX", "TP53,BAX\n9,2"])
def test_numbers_among_names_are_pointed_out(database, tmp_path, text):
    assert "read as Entrez IDs" in ask(database, tmp_path, text).json["notes"][-1]


def test_row_numbers_are_no_genes_even_beside_unknown_ones(database, tmp_path):
    answer = ask(database, tmp_path, "1,Foo\n2,Bar").json
    assert (answer["total"], answer["unknown_genes"]) == (0, ["Foo", "Bar"])


def test_a_word_with_a_hyphen_also_finds_its_parts(database):
    totals = [
        run("query", database, "--text", text, "--format", "json").json["total"]
        for text in ("T-cell growth", "B-cell", "-")
    ]
    assert totals == [2, 0, 0]
