"""`add` on tables: what it converts, what it asks about, and what it says."""

import json
import shlex
import shutil

import pytest

from validator.core import shell

from support.commands import run
from support.stock import HUMAN, MANY, ROOT, built_sets, write_genes
from support.tables import FLAGS, add_table, added_rows, added_sets, delimited, xlsx

SETS = {"T cell": MANY[:3], "B cell": MANY[3:5], "Liver": MANY[5:9]}
PAIRS = [[name, gene] for name, genes in SETS.items() for gene in genes]
LONG = [["term", "gene"], *PAIRS]
MARKERS = [
    ["p_val", "avg_log2FC", "cluster", "gene"],
    *([0.5 if n == 1 else 1e-9, -1.5 if n % 4 == 0 else 2.5, n // 4, MANY[n]] for n in range(8)),
]
WIDE = [list(SETS), *([genes[n] if n < len(genes) else "" for genes in SETS.values()] for n in range(4))]


@pytest.mark.parametrize("number", range(9))
def test_each_public_table(stock, reference, number):
    cases = json.loads((reference / "inputs/tables/expected.json").read_bytes())
    case = cases[number]
    shutil.rmtree("genes")
    shutil.copytree(ROOT / "data/genes", "genes")
    data = (reference / "inputs/tables" / case["file"]).read_bytes()
    # The one table whose flags only choose among three columns of the same genes needs none.
    if case["flags"] and number != 1:
        assert shell.command(case["flags"]) in add_table(stock, data, status=1).text
    said = add_table(stock, data, *case["flags"], name=case["file"]).text
    assert (len(cases), added_sets(stock)) == (9, case["sets"])
    assert (f"--layout {case['layout']}" in said, stock.validate().status) == (True, 0)
    assert json.loads(stock.manifest.read_bytes())[0]["id"] == case["id"]


def test_what_was_understood_is_shown_and_the_printed_flags_repeat_it(stock):
    said = add_table(stock, [["Table S1"], [], *LONG, ["Liver", ""]]).err
    assert said.splitlines()[:7] == [
        'The file has a line for each gene of a set. Took genes from column "gene", names from column "term" and '
        "the header from line 3.",
        "Left out line 1, above the data; line 13, with no gene.",
        "Made 3 sets, first:",
        '  "T cell": "GENE0", "GENE1" and "GENE2"',
        '  "B cell": "GENE3" and "GENE4"',
        'Detected gene symbols of "9606" (Homo sapiens).',
        "To repeat this conversion: --layout long --set-column term --gene-column gene",
    ]
    assert [(name, genes) for name, _, genes in built_sets(stock.build())] == list(SETS.items())
    add_table(stock, LONG, *shlex.split(said.splitlines()[6].partition(": ")[2]), name="again.csv")
    assert added_sets(stock) == SETS


def test_a_link_to_a_table_is_converted_and_not_pinned(stock, web):
    stock.save()
    run("add", web.serve("/my%20table.csv", delimited(LONG)), *FLAGS, "--allow-private-hosts", status=0)
    entry = json.loads(stock.manifest.read_bytes())[0]
    assert (entry["url"], "sha256" in entry, added_sets(stock)) == ("collections/my-table.gmt", False, SETS)


def test_the_command_that_validate_gives_converts_the_file(stock):
    hint = stock.add(delimited(WIDE), url="my table.csv").validate().only("wrong-layout")["hint"]
    stock.entries.clear()
    stock.save()
    run(*shlex.split(hint.partition("feedstock ")[2]), *FLAGS, status=0)
    assert added_sets(stock) == SETS


def in_any_order(sets):
    return {name: sorted(genes) for name, genes in sets.items()}


READ = {
    "rows of a set far apart": ([LONG[0], *sorted(PAIRS, key=lambda pair: int(pair[1][4:]) % 2)], SETS),
    "a header that comes again": ([*LONG[:4], LONG[0], *LONG[4:]], SETS),
    "names that stand once, over their rows": (
        [LONG[0], *([name if gene == SETS[name][0] else "", gene] for name, gene in PAIRS)],
        SETS,
    ),
    "a full name for each gene": ([["gene", "full name", "term"], *([g, f"the {g}", n] for n, g in PAIRS)], SETS),
    "the same genes by two types of ID": (
        [["term", "symbol", "id"], *([name, gene, 1000 + int(gene[4:])] for name, gene in PAIRS)],
        SETS,
    ),
    "an unknown gene in the first row": ([["A", "NOPE"], *(["A", gene] for gene in MANY)], {"A": ["NOPE", *MANY]}),
    "row names that R made unique": (
        [["", "cluster", "gene"], ["GENE1", "a", "GENE1"], ["GENE2", "a", "GENE2"], ["GENE11", "b", "GENE1"]],
        {"a": ["GENE1", "GENE2"], "b": ["GENE1"]},
    ),
    "several names in a cell": (
        [*LONG, ["T cell, Liver", "TP53"]],
        {n: [*g, "TP53"] if n != "B cell" else g for n, g in SETS.items()},
    ),
    "a comma in a name": ([["T cell, naive", gene] for gene in MANY[:3]], {"T cell, naive": MANY[:3]}),
    "a line break in a name": ([LONG[0], *(["T\ncell", gene] for gene in MANY[:3])], {"T cell": MANY[:3]}),
    "a name like a comment": ([LONG[0], *(["#1", gene] for gene in MANY[:3])], {"No. 1": MANY[:3]}),
    "a row of descriptions": ([WIDE[0], ["one", "two", "three"], *WIDE[1:]], SETS),
    "short rows without padding": (b"A\tB\nTP53\tBAX\nBRCA1\nGENE1\n", {"A": ["TP53", "BRCA1", "GENE1"], "B": ["BAX"]}),
    "two levels of headings": (
        [
            ["A", "", "B", ""],
            ["gene", "score", "gene", "score"],
            ["TP53", 1.5, "BAX", 2.5],
            ["GENE1", 0.5, "GENE2", 0.1],
        ],
        {"A": ["TP53", "GENE1"], "B": ["BAX", "GENE2"]},
    ),
    "decimal commas": (b"term;score;gene\nA;0,5;TP53\nA;1,5;BAX\n", {"A": ["TP53", "BAX"]}),
    "spaces, by R": (
        b'"term" "gene"\n"1" "T cell" "TP53"\n"2" "T cell" "BAX"\n"3" "T cell" "GENE1"\n',
        {"T cell": ["TP53", "BAX", "GENE1"]},
    ),
    "a Python list in each row": (
        [["set", "genes"], ["A", "['TP53', 'BAX']"], ["B", "['GENE1']"]],
        {"A": ["TP53", "BAX"], "B": ["GENE1"]},
    ),
    "a matrix with genes across": (
        [["", "TP53", "BAX"], ["A", 1, 0], ["B", 1, 1]],
        {"A": ["TP53"], "B": ["TP53", "BAX"]},
    ),
    "a list below comments": (b"# from a paper\nTP53\nBAX\n", {"table": ["TP53", "BAX"]}),
    "a list of statistics": (
        [["gene", "logFC", "padj"], ["TP53", 1.5, 0.1], ["BAX", 2.5, 0.2]],
        {"table": ["TP53", "BAX"]},
    ),
    "a GMT file with row numbers": (
        b"\tname\tabout\t0\t1\n0\tA\ta\tTP53\tBAX\n1\tB\tb\tGENE1\t\n",
        {"A": ["TP53", "BAX"], "B": ["GENE1"]},
    ),
    "JSON of lists": (json.dumps(SETS), SETS),
    "JSON of one list": (json.dumps(MANY), {"table": MANY}),
    "JSON of sets": (json.dumps([{"name": name, "genes": genes} for name, genes in SETS.items()]), SETS),
    "JSON of pairs": (json.dumps([dict(zip(LONG[0], pair, strict=True)) for pair in PAIRS]), SETS),
    "JSON of columns": (json.dumps({name: cells for name, *cells in zip(*LONG, strict=True)}), SETS),
    "JSON of Entrez IDs": ('{"A": [7157, 581], "B": [672]}', {"A": ["7157", "581"], "B": ["672"]}),
}


@pytest.mark.parametrize("form", READ)
def test_a_table_with_one_reading_needs_no_flag(stock, form):
    data, expected = READ[form]
    add_table(stock, data)
    assert in_any_order(added_sets(stock)) == in_any_order(expected)


ASKED = {
    "two groupings": (
        [["organ", *LONG[0]], *(["Liver" if name == "Liver" else "Blood", name, gene] for name, gene in PAIRS)],
        ["--set-column", "term"],
    ),
    "positive and negative markers": (
        [["cell", "up", "down"], *([name, ",".join(genes), "TP53,BAX"] for name, genes in SETS.items())],
        ["--gene-column", "up"],
    ),
    "a matrix without a second set": ([["gene", "T"], ["TP53", 1], ["BAX", 0], ["GENE1", 1]], ["--layout", "matrix"]),
    "a GMT file with commas": ([[name, "text", *genes] for name, genes in SETS.items()], ["--layout", "gmt"]),
    "genes by their type": (
        [["gene", "biotype"], *([gene, ["coding", "lncRNA"][n % 2]] for n, gene in enumerate(MANY))],
        ["--layout", "list"],
    ),
    "levels of expression": ([["gene", "T", "NK"], ["TP53", 1.5, 0.2], ["BAX", 0.1, 7.5]], ["--layout", "list"]),
}


@pytest.mark.parametrize("form", ASKED)
def test_several_readings_are_refused_with_a_flag_that_settles_it(stock, form):
    data, flags = ASKED[form]
    assert shell.command(flags) in add_table(stock, data, status=1).text
    assert (stock.manifest.read_text(), list(stock.root.glob("collections/*"))) == ("[]\n", [])
    add_table(stock, data, *flags)


def test_names_that_repeat_across_tissues_are_not_united_unasked(stock):
    rows = [
        ["tissue", "cell", "genes"],
        ["Liver", "T", "TP53,BAX"],
        ["Lung", "T", "GENE1,GENE2"],
        ["Lung", "B", "GENE3,BAX"],
    ]
    assert "--set-column tissue" in add_table(stock, rows, "--set-column", "cell", status=1).text
    add_table(stock, rows, "--set-column", "tissue", "--set-column", "cell")
    assert list(added_sets(stock)) == ["Liver - T", "Lung - T", "Lung - B"]


def test_descriptions_come_from_their_column(stock):
    add_table(
        stock,
        [[*LONG[0], "why"], *([n, g, "BAX"] for n, g in PAIRS)],
        "--description-column",
        "why",
        "--gene-column",
        "2",
    )
    assert ({row[1] for row in added_rows(stock)}, stock.validate().all) == ({"BAX"}, [])


def test_up_and_down_genes_in_one_set_are_announced(stock):
    assert '--keep "avg_log2FC>0"' in add_table(stock, MARKERS).text


def test_keep_selects_rows(stock):
    said = add_table(stock, MARKERS, "--keep", "avg_log2FC > 0", "--keep", "p_val<5e-2").text
    assert added_sets(stock) == {"0": MANY[2:4], "1": MANY[5:8]}
    assert ("Kept 6 of 8 rows" in said, "Kept 5 of 6 rows" in said, "Up and down" in said) == (True, True, False)


@pytest.mark.parametrize(
    ("condition", "names"),
    [("term=t cell", ["T cell"]), ("term!='T cell'", ["B cell", "Liver"]), ("1==Liver", ["Liver"])],
)
def test_keep_compares_text(stock, condition, names):
    add_table(stock, LONG, "--keep", condition)
    assert list(added_sets(stock)) == names


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--keep", "avg_log2FC"], "is not a condition"),
        (["--keep", "avg_log2FC=>0"], "is not a condition"),
        (["--keep", "avg_log2FC>0 and p_val<1"], "no number"),
        (["--keep", "avg_log2FC>open('x','w')"], "no number"),
        (["--keep", "avg_logFC>0"], 'Did you mean "avg_log2FC"'),
        (["--keep", "gene>0"], "line 2, column 4"),
        (["--keep", "p_val>1"], "Loosen --keep"),
        (["--set-column", "9"], "from 1 to 4"),
        (["--sheet", "S1"], "no workbook"),
        (["--layout", "list", "--set-column", "cluster"], "no meaning"),
        (["--encoding", "excel"], "windows-1252"),
    ],
)
def test_a_wrong_flag_is_explained(stock, flags, words):
    assert words in add_table(stock, MARKERS, *flags, status=1).text


def test_scanpys_columns_for_each_cluster(stock):
    rows = [["", "0_n", "0_l", "1_n", "1_l"], [0, "TP53", 2.5, "BAX", -1.5], [1, "GENE1", -0.5, "GENE2", 3.5]]
    assert "together in 2 sets" in add_table(stock, rows, name="all.csv").text
    add_table(stock, rows, "--keep", "l>0")
    assert added_sets(stock) == {"0": ["TP53"], "1": ["GENE2"]}


def test_numbers_of_rows_and_clusters_are_not_taken_for_entrez_ids(stock):
    write_genes(stock.root / "genes", "9606", [*HUMAN, *((f"LOW{n}", str(n), "") for n in range(1, 30))])
    add_table(stock, [["", "cluster", "rank", "id"], *([n + 1, n // 4 + 1, n % 4 + 1, 1000 + n] for n in range(8))])
    assert added_sets(stock) == {"1": ["1000", "1001", "1002", "1003"], "2": ["1004", "1005", "1006", "1007"]}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b'term,gene\nA,TP53\n"A,BAX\nA,GENE1\nB",GENE2\n', "Line 3 opens a quote"),
        (b"term,gene\n" + b"A,TP53\n" * 1500 + b"T, naive,BAX\n", "Line 1502 has more cells"),
        ([["gene", "A", "B", "C"], ["TP53", 1, 0, 1], ["BAX", -1, 1, 0]], 'has "-1" in line 3, column 2'),
        ([["A", "A"], ["TP53", "BAX"], ["GENE1", "GENE2"]], 'headed "A"'),
        (
            [["A", "B"], ["TP53", "BAX"], ["GENE1", "GENE2"], [], ["Cc", "Dd"], ["GENE3", "GENE4"]],
            "Row 5 seems to head",
        ),
        ('{"A": ["TP53"], "A": ["BAX"]}', 'key "A" twice'),
        ('{"A": ["TP53"],}', "not valid JSON at line 1"),
        ("[" * 100_000, "nested too deeply"),
    ],
)
def test_a_table_that_would_give_wrong_sets_is_refused(stock, data, words):
    assert words in add_table(stock, data, status=1).text


def test_a_table_that_the_check_refuses_leaves_nothing(stock):
    said = add_table(stock, [*LONG, ["Liver", "NOPE"], ["Liver", "NOR"]], status=1).text
    assert ("low-match-rate" in said, ".gmt" in said, list(stock.root.glob("collections/*"))) == (True, False, [])


def test_the_tables_text_stays_text_on_the_terminal(stock):
    said = add_table(stock, [LONG[0], *(["\x1b[2J::error::x", gene] for gene in MANY)]).text
    assert ("\x1b" in said, stock.validate().all) == (False, [])


@pytest.mark.parametrize("slip", ["T Cell", "T cell.", "T\xa0cell", "T  cell", "Ｔ cell"])
def test_a_name_in_two_spellings_makes_no_second_set_unasked(stock, slip):
    rows = [*LONG, [slip, "TP53"]]
    assert "--merge-names  (they are one set; 3 sets" in add_table(stock, rows, status=1).text
    add_table(stock, rows, "--merge-names")
    assert added_sets(stock) == SETS | {"T cell": [*SETS["T cell"], "TP53"]}
    assert "kept as they are" in add_table(stock, rows, "--layout", "long", "--set-column", "term").text


def test_each_option_shows_its_sets_and_the_question_that_follows(stock):
    rows = [["species", "organ", "cell", "symbol", "marker"]]
    rows += [[["Human", "Mouse"][n % 2], "AB"[n // 20], "XYZ"[n % 3], g, MANY[-n]] for n, g in enumerate(MANY)]
    said = add_table(stock, rows, status=1).err
    assert (
        '--set-column organ --gene-column symbol  (a set for each name in column "organ", from column "symbol"; '
        '2 sets: "A" with "GENE0", "GENE1", "GENE2" and 17 more; "B" with "GENE20", "GENE21", "GENE22" and 17 more. '
        "Then it asks: The rows are of several species"
    ) in said
    for flags in ("--set-column cell ", "--layout list ", "--gene-column marker "):
        assert flags in said
    assert "--set-column species" not in said
    add_table(stock, rows, "--set-column", "organ", "--gene-column", "symbol", "--keep", "species=Human")
    assert added_sets(stock) == {"A": MANY[:20:2], "B": MANY[20::2]}


def test_a_second_species_is_seen_however_late_it_starts(stock):
    rows = [["Species", "gene"], *[["Human", "TP53"], ["Human", "BAX"]] * 9000, ["Mouse", "Trp53"]]
    assert "--keep Species=Human" in add_table(stock, rows, "--layout", "list", status=1).err


def test_symbols_of_two_species_are_asked_about_without_a_column_that_says_so(stock):
    mixed = [[gene] for gene in [*MANY[:20], *(gene.title() for gene in MANY[20:])]]
    assert "several species" in add_table(stock, mixed, status=1).err
    add_table(stock, mixed, "--species", "9606")


@pytest.mark.parametrize(("flag", "genes"), [("1", MANY[:3]), ("0", ["SET", *MANY[:3]])])
def test_a_first_row_that_may_be_a_header_is_asked_about(stock, flag, genes):
    write_genes(stock.root / "genes", "9606", [*HUMAN, ("SET", "6418", "")])
    data = "\n".join(["SET", *MANY[:3]])
    assert f"--header-row {flag}" in add_table(stock, data, status=1).err
    said = add_table(stock, data, "--header-row", flag)
    assert (added_sets(stock), "0 warnings" in said.out) == ({"table": genes}, True)


def test_explain_prints_the_evidence_and_every_unknown_identifier(stock):
    said = add_table(stock, [LONG[0], *(["A", gene] for gene in [*MANY, "NOPE"])], "--explain").text
    assert 'Column "gene": genes (symbol), 41 different in 41 cells; role gene.' in said
    assert "Layout gmt, has descriptions" in said
    assert "  against: Many lines have the same name." in said
    assert 'Unknown: "NOPE" (1×).' in said


def test_a_finding_names_the_tables_own_cell_and_the_usual_case_is_short(stock):
    ran = add_table(stock, xlsx({"S": [["Table 1"], *LONG, ["B cell", "tp53"]]}))
    assert '"tp53" as "TP53" (sheet "S", cell B12)' in ran.out
    assert ("line" in ran.out, ".gmt:" in ran.out, len(ran.text.splitlines()) <= 12) == (False, False, True)


@pytest.mark.parametrize(
    ("cells", "condition", "kept"),
    [
        (["1.1", "1.10", "1.1"], "x=1.1", [0, 2]),
        (["1", "1.0", "2"], "x=1", [0, 1]),
        (["1,234", "12.5", "99"], "x>100", [0]),
        (["1,234,567", "12", "1,001"], "x>100", [0, 2]),
        (["1,234", "0,5", "2"], "x>1", [0, 2]),
        (["1,234", "0", "2"], "x>1", [0, 2]),
    ],
)
def test_the_format_of_numbers_is_a_fact_of_the_column(stock, cells, condition, kept):
    add_table(stock, [["gene", "x"], *zip(MANY, cells, strict=False)], "--layout", "list", "--keep", condition)
    assert added_sets(stock) == {"table": [MANY[n] for n in kept]}


def test_a_heading_with_a_sign_is_kept_by_its_name_and_printed_as_its_number(stock):
    rows = [["gene", "logFC (a>b)"], ["TP53", 1.5], ["BAX", -1.5]]
    assert '--keep "2>0"' in add_table(stock, rows).out
    add_table(stock, rows, "--keep", "logFC (a>b)>0", name="up.csv")
    assert added_sets(stock) == {"up": ["TP53"]}


def test_numbered_columns_of_members_can_be_taken_together(stock):
    rows = [["complex", "size", "gene1", "gene2"], ["A", 2, "TP53", "BAX"], ["B", 1, "BRCA1", ""]]
    assert "--gene-column 3-4" in add_table(stock, rows, status=1).err
    add_table(stock, rows, "--set-column", "complex", "--gene-column", "3-4")
    assert added_sets(stock) == {"A": ["TP53", "BAX"], "B": ["BRCA1"]}
