"""A row's gene comes from the whole row, and a cell is split where its parts are identifiers."""

import pytest

from support.stock import MANY
from support.tables import add_table, added_sets

IDS = [str(1000 + n) for n in range(40)]


def both(symbols, ids):
    return [["cluster", "symbol", "entrez"], *(["A", *pair] for pair in zip(symbols, ids, strict=True))]


def test_columns_that_agree_fill_each_others_blanks_and_dates(stock):
    said = add_table(stock, both(["", "2-Sep", *MANY[2:]], [*IDS[:-3], "", "", ""])).err
    assert (added_sets(stock), "--fill-from entrez" in said) == ({"A": MANY}, True)


def test_a_named_column_is_not_filled_and_the_warning_says_how(stock):
    said = add_table(stock, both(["", *MANY[1:]], IDS), "--gene-column=symbol").out
    assert (added_sets(stock), "add --fill-from entrez" in said) == ({"A": MANY[1:]}, True)


@pytest.mark.parametrize(("shifted", "status"), [(2, 0), (3, 1), (40, 1)])
def test_columns_of_other_genes_are_a_question(stock, shifted, status):
    ids = [*IDS[1:shifted], IDS[0], *IDS[shifted:]]
    rows = [["cluster", "symbol", "entrez gene"], *both(MANY, ids)[1:]]
    assert ("Several columns hold genes" in add_table(stock, rows, status=status).err) == bool(status)


@pytest.mark.parametrize(
    ("cell", "genes"),
    [
        ("TP53&BAX", ["TP53", "BAX"]),
        ("TP53_BAX", ["TP53", "BAX"]),
        ("TP53 + BAX", ["TP53", "BAX"]),
        ("TP53_1003", ["TP53_1003"]),
        ("TP53&NOPE", ["TP53&NOPE"]),
        ("TP53+", ["TP53+"]),
        ("TP53-BAX", ["TP53-BAX"]),
        ("1003", ["1003"]),
    ],
)
def test_a_cell_is_split_only_into_identifiers(stock, cell, genes):
    add_table(stock, [["gene"], *([gene] for gene in [*MANY, cell])])
    assert added_sets(stock) == {"table": [*MANY, *genes]}


def test_mending_can_be_turned_off(stock):
    add_table(stock, [["gene"], *([gene] for gene in [*MANY, "TP53&BAX"])], "--no-mend-cells")
    assert added_sets(stock)["table"][-1] == "TP53&BAX"


def test_lists_that_colons_join(stock):
    add_table(stock, [["name", "genes"], ["A", ":".join(MANY[:5])], ["B", ":".join(MANY[5:9])]])
    assert added_sets(stock) == {"A": MANY[:5], "B": MANY[5:9]}


def test_a_cell_that_lists_sets_is_asked_about(stock):
    rows = [["gene", "terms"], *([gene, f"{'AB'[n // 2]}; All"] for n, gene in enumerate(MANY[:4]))]
    assert '--name-separator ";"' in add_table(stock, rows, "--set-column=terms", status=1).err
    add_table(stock, rows, "--set-column=terms", "--name-separator=;")
    assert added_sets(stock) == {"A": MANY[:2], "All": MANY[:4], "B": MANY[2:4]}
