"""First lines that are easily mistaken: a header behind #, a word above a list, a key with a colon."""

import pytest

from support.stock import MANY
from support.tables import add_table, added_sets

SETS = {"T": ["TP53", "BAX", "BRCA1"], "B": ["SEPTIN2", "HLA-A", "C9orf72"]}
LONG = [[name, gene, f"0.0{at}"] for name in SETS for at, gene in enumerate(SETS[name], 1)]


@pytest.mark.parametrize("header", ["#cluster gene_x foo", "#kind what foo"])
@pytest.mark.parametrize("sign", ["#", ""])
def test_flags_name_the_headings_behind_a_hash(stock, header, sign):
    sets, genes, _ = header.split()
    add_table(stock, [header.split(), *LONG], "--set-column", sign + sets[1:], "--gene-column", genes)
    assert added_sets(stock) == SETS


def test_rows_are_kept_by_a_heading_behind_a_hash(stock):
    add_table(stock, [["#kind", "what", "foo"], *LONG], "--set-column", "1", "--keep", "foo<0.025")
    assert added_sets(stock) == {name: genes[:2] for name, genes in SETS.items()}


@pytest.mark.parametrize("above", [[["#1st", "Other"]], [["#made by", "me"], ["No. 1st", "Other"]]])
def test_lists_are_named_by_the_line_right_above_them(stock, above):
    add_table(stock, [*above, *zip(*SETS.values(), strict=True)])
    assert added_sets(stock) == {"No. 1st": SETS["T"], "Other": SETS["B"]}


def test_a_comment_as_wide_as_the_table_stays_one(stock):
    add_table(stock, [["#atlas", "2020"], *(row[:2] for row in LONG)])
    assert added_sets(stock) == SETS


@pytest.mark.parametrize("word", ["DEG", "UP", "DEG_UP"])
def test_a_word_above_a_list_is_offered_as_its_header(stock, word):
    rows = [[word], *([gene] for gene in MANY)]
    assert "--header-row 1" in add_table(stock, rows, status=1).text
    add_table(stock, rows, "--header-row", "1")
    assert added_sets(stock) == {"table": MANY}


def test_with_a_layout_the_word_stays_data(stock):
    ran = add_table(stock, [["DEG"], *([gene] for gene in MANY)], "--layout", "list")
    assert "unclear-header" in ran.text
    assert added_sets(stock) == {"table": ["DEG", *MANY]}


@pytest.mark.parametrize("first", ["tp53", "bax", "BAX", "AC0040.1", "2-Sep"])
def test_an_odd_first_gene_raises_no_question(stock, first):
    assert "header" not in add_table(stock, [[gene] for gene in (first, *MANY)]).text
    assert added_sets(stock) == {"table": [first, *MANY]}


@pytest.mark.parametrize("name", ["GO:0006915", "GO:0006915 apoptosis", "KEGG::p53"])
def test_yaml_whose_first_key_has_a_colon(stock, name):
    add_table(stock, f"{name}:\n  - TP53\n  - BAX\nB:\n  - BRCA1\n".encode())
    assert added_sets(stock) == {name: ["TP53", "BAX"], "B": ["BRCA1"]}
