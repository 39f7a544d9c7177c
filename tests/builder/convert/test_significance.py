"""Tables whose p-values bear on which genes belong in a set."""

import re
import shlex

import pytest

from support.stock import MANY
from support.tables import add_table, added_sets


def results(heading, *cells):
    return [["gene", "logFC", heading], *([gene, 1.5, cell] for gene, cell in zip(MANY, cells, strict=False))]


@pytest.mark.parametrize("heading", ["padj", "p_val_adj", "adj.P.Val", "FDR", "q-value", "P value"])
@pytest.mark.parametrize("large", ["0.93", "0,93"])
def test_the_warning_gives_the_flag_that_leaves_insignificant_genes_out(stock, heading, large):
    rows = results(heading, "1e-8", large, "NA", "<0.001", "0.04")
    said = add_table(stock, rows).text
    assert (added_sets(stock), "1 row above 0.05" in said) == ({"table": MANY[:5]}, True)
    add_table(stock, rows, *shlex.split(re.search(r"add (--keep .*)\.", said)[1]), name="kept.csv")
    assert added_sets(stock) == {"kept": [MANY[0], MANY[3], MANY[4]]}


@pytest.mark.parametrize(
    ("heading", "cell", "flags"),
    [("padj", "0.05", []), ("pct.1", "0.9", []), ("-log10(padj)", "7.5", []), ("padj", "0.08", ["--keep", "padj<0.1"])],
)
def test_no_warning_without_cause(stock, heading, cell, flags):
    assert "above 0.05" not in add_table(stock, results(heading, "0.01", cell, "0.02"), *flags).text


@pytest.mark.parametrize(("cell", "verdict"), [("0.9", "0 errors and 1 warning"), ("0.02", "0 errors and 0 warnings")])
def test_the_one_verdict_counts_the_warnings_of_the_conversion(stock, cell, verdict):
    assert verdict in add_table(stock, results("padj", "0.01", cell, "0.03")).out


@pytest.mark.parametrize(("condition", "kept"), [("FDR<0.05", [0, 1]), ("FDR<0.001", [1]), ("FDR>=0.05", [2])])
def test_keep_judges_a_bound_that_settles_the_matter(stock, condition, kept):
    add_table(stock, results("FDR", "0.01", "<0.001", ">0.1"), "--layout", "list", "--keep", condition)
    assert added_sets(stock) == {"table": [MANY[n] for n in kept]}


def test_keep_refuses_a_bound_that_leaves_it_open(stock):
    said = add_table(stock, results("FDR", "0.01", "<0.1", "0.5"), "--keep", "FDR<0.05", status=1).text
    assert 'line 3, column 3 holds "<0.1"' in said
