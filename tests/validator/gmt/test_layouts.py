"""Tables that are not GMT files are refused by their layout, and GMT files that look like tables are not."""

import json
import shutil

import pytest

from support.stock import HUMAN, MANY, ROOT, built_sets, gmt, write_genes

SETS = {"T cell": MANY[:5], "B cell": MANY[5:8], "Liver": MANY[8:14]}
PAIRS = [(name, gene) for name, genes in SETS.items() for gene in genes]
ENTREZ = {gene[0]: gene[1] for gene in HUMAN}


def table(*rows, separator="\t"):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def numbered(rows, numbers=range(1000)):
    return [(number, *row) for number, row in zip(numbers, rows, strict=False)]


def columns(padding=""):
    return [[genes[n] if n < len(genes) else padding for genes in SETS.values()] for n in range(6)]


def quoted(rows):
    return [[f'"{cell}"' for cell in row] for row in rows]


TABLES = {
    "long, by pandas": (table(("", "term", "gene"), *numbered(PAIRS)), "long"),
    "long, by R": (table(*quoted([("term", "gene"), *numbered(PAIRS, range(1, 99))])), "long"),
    "long, numbered without a header": (table(*numbered(PAIRS)), "long"),
    "long, with gaps in the numbers": (table(*numbered(PAIRS, range(1001, 9999, 3))), "long"),
    "long, sorted after numbering": (table(*numbered(PAIRS, range(90, 0, -4))), "long"),
    "long, of one set": (table(*numbered(PAIRS[:5])), "long"),
    "long, of two rows": (table(*numbered(PAIRS[:2])), "long"),
    "long, of a set named for its genes": (table(*numbered(("Hypoxia genes", g) for g in MANY)), "long"),
    "long, of numbered regulators": (
        table(("tf", "target"), *numbered((MANY[n // 4], MANY[n + 9]) for n in range(9))),
        "long",
    ),
    "wide, headed as markers": (table(("Markers1", "Markers2", "Markers3"), *columns()[:3]), "wide"),
    "wide, with scores and no header": (table(*[(a, 0.1, b, 0.2) for a, b, _ in columns()[:3]]), "wide"),
    "a table about genes": (table(*[(f"ENSG{n:011}", f"protein {n}", MANY[n]) for n in range(9)]), "list"),
    "long, of sets of two": (table(*[(f"S{n // 2}", "x", gene) for n, gene in enumerate(MANY[:6])]), "long"),
    "long, gene first": (table(*[pair[::-1] for pair in PAIRS]), "long"),
    "long, with commas": (table(("term", "gene"), *PAIRS, separator=","), "long"),
    "long, with decimal commas": (table(*[(*pair, "0,5") for pair in PAIRS], separator=";"), "long"),
    "long, under a title": (table(["Table S1, markers"], ("term", "gene"), *PAIRS), "long"),
    "long, under other row names": (
        table(("probe", "cell type", "gene"), *[(f"p{n}", *pair) for n, pair in enumerate(PAIRS)]),
        "long",
    ),
    "long, with two gene columns": (table(*[(name, "x", gene, "TP53") for name, gene in PAIRS]), "long"),
    "long, of regulators and targets": (table(("tf", "target"), *[(MANY[n // 4], MANY[n]) for n in range(9)]), "long"),
    "long, with symbols before IDs": (table(*[(gene, name, ENTREZ[gene]) for name, gene in PAIRS]), "long"),
    "Seurat, with row names": (
        table(("p_val", "cluster", "gene"), *[(gene, "1e-9", n // 5, gene) for n, gene in enumerate(MANY)]),
        "long",
    ),
    "wide, by pandas": (table(("", *SETS), *numbered(columns())), "wide"),
    "wide, of numbered clusters": (table(("", 0, 1, 2), *numbered(columns())), "wide"),
    "wide, by R": (table(*quoted([SETS, *numbered(columns("NA"), range(1, 9))])), "wide"),
    "wide, with a rank": (table(("rank", *SETS), *numbered(columns())), "wide"),
    "wide, of two columns": (table(("Up", "Down"), *zip(MANY[:9], MANY[9:], strict=False)), "wide"),
    "wide, with headings that are mostly genes": (table(("TP53", "BAX", "NK"), *columns()), "wide"),
    "wide, with only genes for headings": (table(("TP53", "BAX", "BRCA1"), *columns()), "wide"),
    "wide, numbered without a header": (table(*numbered(columns())), "wide"),
    "wide, with scores": (table(("", "0_n", "0_s", "1_n"), *numbered((a, 1.5, b) for a, b, _ in columns())), "wide"),
    "wide, with an unknown column": (
        table(("A", "B", "C"), *[(MANY[n], f"no{n}", MANY[n + 9]) for n in range(9)]),
        "wide",
    ),
    "matrix": (table(("gene", *SETS), *[(g, *(int(n == s) for s in SETS)) for n, g in PAIRS]), "matrix"),
    "matrix with genes across": (table(("", *MANY[:3]), ("A", 1, "", 1), ("B", "", 1, "")), "matrix"),
    "joined genes": (table(("set", "genes"), *[(name, ",".join(genes)) for name, genes in SETS.items()]), "rows"),
    "joined genes, numbered": (
        table(("", "set", "genes"), *numbered((n, ",".join(g)) for n, g in SETS.items())),
        "rows",
    ),
    "joined up and down genes": (table(("set", "up", "down"), ("A", "TP53,BAX", "GENE1,GENE2")), "rows"),
    "a numbered list": (table(*enumerate(MANY)), "list"),
    "a list with statistics": (table(("gene", "logFC"), *[(gene, n / 7) for n, gene in enumerate(MANY)]), "list"),
    "a GMT file, by pandas": (table(("", "name", 0, 1), *numbered((n, *g[:2]) for n, g in SETS.items())), "gmt"),
    "JSON": (json.dumps(SETS), "json"),
    "JSON, indented with tabs": (json.dumps(SETS, indent="\t"), "json"),
}


@pytest.mark.parametrize("described", [None, False, True])
@pytest.mark.parametrize("form", TABLES)
def test_another_layout_is_named_with_the_command_that_converts_it(stock, form, described):
    data, layout = TABLES[form]
    finding = stock.add(data, has_descriptions=described).validate().only("wrong-layout")
    assert finding["hint"].endswith(f"feedstock add sets.gmt --layout {layout}")
    assert "has_descriptions" not in finding["hint"]


@pytest.mark.parametrize("form", ["long, by pandas", "long, with gaps in the numbers", "wide, of numbered clusters"])
def test_entrez_ids_are_told_from_the_numbers_of_rows_and_clusters(stock, form):
    write_genes(stock.root / "genes", "9606", [*HUMAN, *((f"LOW{n}", str(n), "") for n in range(1, 30))])
    data, layout = TABLES[form]
    as_ids = table(*[[ENTREZ.get(cell, cell) for cell in line.split("\t")] for line in data.splitlines()])
    stock.add(as_ids, id="entrez").validate().only("wrong-layout", f"--layout {layout}")


def test_row_numbers_are_named(stock):
    stock.add(TABLES["long, by pandas"][0]).validate().only("wrong-layout", "only numbers the rows")


ODD_GMT_FILES = {
    "numbered sets": [(str(n), "T cells", MANY[n : n + 3]) for n in range(9)],
    "numbered sets of two": [(str(n), "cluster", MANY[n : n + 2]) for n in range(9)],
    "numbered sets of one gene": [(str(n), f"cluster {n}", [MANY[n]]) for n in range(9)],
    "numbered sets of one gene, undescribed": [(str(n), "", [MANY[n]]) for n in range(9)],
    "numbered sets of one marker": [(str(n), "markers", [MANY[n]]) for n in range(9)],
    "sets of one gene": [(f"S{n}", "ab"[n % 2], [MANY[n]]) for n in range(9)],
    "sets of their own gene": [(gene, "knockout", [gene]) for gene in MANY],
    "sets named after genes": [(gene, f"bound by {gene}", MANY[n : n + 3]) for n, gene in enumerate(MANY[:9])],
    "a first name that is no gene": [(name, f"bound by {name}", MANY[:2]) for name in ["miR-1", *MANY[:9]]],
    "sizes for descriptions": [(f"S{n}", "3", MANY[n : n + 3]) for n in range(9)],
    "scores for descriptions": [(str(n), f"0.{n}1", MANY[n : n + 3]) for n in range(9)],
    "a name in brackets": [("[Ca2+] response", "", MANY[:3])],
    "a name like JSON": [('["core"] set', "", MANY[:3])],
    "up and down under one name": [(f"S{n // 2}", ["up", "down"][n % 2], MANY[n : n + 3]) for n in range(4)],
    "one target each": [(MANY[n], f"drug {n % 2}", [MANY[n + 9]]) for n in range(4)],
    "one gene in all": [("A", "a", ["TP53"])],
    "one name twice among many": [(f"S{n % 8}", "", [MANY[n]]) for n in range(9)],
}


@pytest.mark.parametrize("header", ["", "Name\tDescription\tGenes\n"])
@pytest.mark.parametrize("form", ODD_GMT_FILES)
def test_a_gmt_file_that_only_looks_odd_passes(stock, form, header):
    sets = ODD_GMT_FILES[form]
    assert built_sets(stock.add(header + gmt(sets)).build()) == [(n, d, sorted(genes)) for n, d, genes in sets]


def test_numbered_sets_may_lack_descriptions(stock):
    stock.add(table(*numbered([MANY[:3], MANY[3:8], MANY[8:10]])), has_descriptions=False)
    assert [len(genes) for _, _, genes in built_sets(stock.build())] == [3, 5, 2]


def test_a_name_and_joined_genes_are_a_gmt_line_if_the_entry_says_so(stock):
    stock.add(table(*[(name, ",".join(genes)) for name, genes in SETS.items()]), has_descriptions=False)
    assert built_sets(stock.build()) == [(name, "", sorted(genes)) for name, genes in SETS.items()]


@pytest.mark.parametrize("shape", [list, numbered])
def test_the_hint_on_descriptions_warns_of_the_table_that_cannot_be_told(stock, shape):
    stock.add(table(*shape(MANY[n : n + 3] for n in range(0, 30, 3)))).validate().only("no-description-column", "wide")


def test_a_name_in_the_command_stays_one_word(stock):
    found = stock.add(TABLES["JSON"][0], url="a b; c.gmt").validate()
    found.only("wrong-layout", 'feedstock add "a b; c.gmt" --layout json')


@pytest.fixture
def starter(stock):
    shutil.rmtree("genes")
    shutil.copytree(ROOT / "data/genes", "genes")
    return stock


@pytest.mark.parametrize("number", range(18))
def test_each_public_mistake(starter, reference, number):
    cases = json.loads((reference / "inputs/mistakes/expected.json").read_bytes())
    case = cases[number]
    found = starter.add((reference / "inputs/mistakes" / case["file"]).read_bytes(), **case["entry"]).validate()
    assert len(cases) == 18
    if case["sets"]:
        built = {name: genes for name, _, genes in built_sets(starter.build())}
        assert built == {name: sorted(genes) for name, genes in case["sets"].items()}
        return
    (error,) = [finding for finding in found.all if finding["severity"] == "error"]
    said = f"{error['rule']} {error['message']} {error['hint']}".lower()
    assert any(word in said for word in case["refusal"].split("|"))
    assert "species" not in said


def test_an_official_symbol_names_one_starter_gene(starter):
    starter.add("A\ta\tHBD\tTEC\tMMD2\tMEMO1\tMT-CO2\n")
    assert built_sets(starter.build()) == [("A", "a", ["HBD", "MEMO1", "MMD2", "MT-CO2", "TEC"])]
