"""{} in a column's name, and the advice for tables with several tests or scores."""

import shlex

import pytest

from support.stock import MANY
from support.tables import add_table, added_sets, xlsx

A, B, REST = MANY[:4], MANY[4:8], MANY[8:12]
CONTRASTS = [
    ["gene", "A.padj", "A.logFC", "B.padj", "B.logFC"],
    *([gene, 0.01, n - 1.5, 0.5, 2.5] for n, gene in enumerate(A)),
    *([gene, 0.5, 1.5, 0.01, 2.5 - n] for n, gene in enumerate(B)),
    *([gene, 0.5, 1.5, 0.6, 1.5] for gene in REST),
]
LOADINGS = [["", "T", "B"], *([n, round(0.9 - n / 20, 2), n / 20 + 0.01] for n in range(12))]
LOADINGS = [LOADINGS[0], *([MANY[n], *rest] for n, *rest in LOADINGS[1:])]
SCANPY = [["", "0_n", "0_p", "1_n", "1_p"], [0, "TP53", 0.01, "BAX", 0.5], [1, "GENE1", 0.5, "GENE2", 0.01]]


@pytest.mark.parametrize(
    ("rows", "flags", "sets"),
    [
        (CONTRASTS, "--keep {}.padj<0.05", {"A": A, "B": B}),
        (
            CONTRASTS,
            "--keep {}.padj<0.05 --split {}.logFC",
            {"A up": A[2:], "A down": A[:2], "B up": B[:3], "B down": B[3:]},
        ),
        (CONTRASTS, "--keep {}.padj<0.05 --top 1 --by abs({}.logFC)", {"A": A[:1], "B": B[:1]}),
        (LOADINGS, "--top 2 --by {}", {"T": MANY[:2], "B": [MANY[11], MANY[10]]}),
        (SCANPY, "--keep {}_p<0.05", {"0": ["TP53"], "1": ["GENE2"]}),
        (SCANPY, "--gene-column {}_n --keep {}_p<0.05", {"0": ["TP53"], "1": ["GENE2"]}),
        (
            [["cell", *CONTRASTS[0]], *(["T" if n % 2 else "NK", *row] for n, row in enumerate(CONTRASTS[1:]))],
            "--keep {}.padj<0.05",
            {"NK - A": A[::2], "NK - B": B[::2], "T - A": A[1::2], "T - B": B[1::2]},
        ),
        ([["gene", "a{}", "ab"], ["TP53", 1.5, 0.5], ["BAX", 0.5, 1.5]], "--keep a{}>1", {"table": ["TP53"]}),
    ],
)
def test_each_match_is_a_set(stock, rows, flags, sets):
    add_table(stock, rows, *shlex.split(flags))
    assert added_sets(stock) == sets


def test_a_name_that_matches_nothing(stock):
    assert 'no columns like "{}.fdr"' in add_table(stock, CONTRASTS, "--keep={}.fdr<0.05", status=1).err


def test_the_advice_for_several_tests_covers_all_of_them(stock):
    first = add_table(stock, CONTRASTS, status=1).err.splitlines()[2]
    assert first.startswith('    --keep "{}.padj<0.05" --split "{}.logFC"  (')


def test_selecting_by_one_test_names_the_others_and_splits_by_its_own_change(stock):
    said = add_table(stock, CONTRASTS, "--keep=B.padj<0.05").out
    assert ('not by "A.padj"' in said, "--split B.logFC" in said, "A.logFC" in said) == (True, True, False)


def test_loadings_are_offered_as_a_set_for_each_column(stock):
    assert '--top 6 --by "{}"  (a set for each column' in add_table(stock, LOADINGS, status=1).err


def test_counts_cover_all_sheets_and_a_warning_names_its_sheet(stock):
    sheets = {name: [["gene", "padj", "logFC"], *([g, p, 1.5] for g in A)] for name, p in [("X", 0.01), ("Y", 0.5)]}
    assert "Kept 4 of 8 rows" in add_table(stock, xlsx(sheets), "--keep=padj<0.05").err
    assert 'Sheet "Y": The sets include 4 rows above' in add_table(stock, xlsx(sheets)).out


def test_a_group_is_named_in_any_letter_case(stock):
    rows = [["gene", "A.PADJ", "B.PADJ"], ["TP53", 0.01, 0.5], ["BAX", 0.5, 0.01], ["BRCA1", 0.01, 0.01]]
    add_table(stock, rows, "--keep={}.padj<0.05")
    assert added_sets(stock) == {"A": ["TP53", "BRCA1"], "B": ["BAX", "BRCA1"]}
