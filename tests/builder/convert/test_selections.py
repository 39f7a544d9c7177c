"""--top, --split, abs(), and the flags that name sets."""

import re
import shlex
import shutil

import pandas as pd
import pytest

from support.commands import run
from support.stock import MANY, ROOT, write
from support.tables import FLAGS, add_table, added_sets, delimited, xlsx

MARKERS = [
    ["cluster", "gene", "avg_log2FC", "p_val_adj"],
    *([n // 6, MANY[n], change, 0.001 * (12 - n)] for n, change in enumerate([1, 3, 3, -4, "NA", 0] * 2)),
]
RESULTS = [
    ["gene", "log2FoldChange", "padj"],
    *([gene, n - 3.5, 0.5 if n == 0 else 0.01] for n, gene in enumerate(MANY[:8])),
]


def genes(*numbers):
    return [MANY[n] for n in numbers]


@pytest.mark.parametrize(
    ("flags", "sets"),
    [
        ("--top 2", {"0": genes(0, 1), "1": genes(6, 7)}),
        ("--top 1 --by avg_log2FC", {"0": genes(1), "1": genes(7)}),
        ("--top 9 --by avg_log2FC --keep cluster=0", {"0": genes(1, 2, 0, 5, 3)}),
        ("--top 1 --by abs(avg_log2FC)", {"0": genes(3), "1": genes(9)}),
        ("--top 1 --by-lowest p_val_adj --set-prefix 'Cluster '", {"Cluster 0": genes(5), "Cluster 1": genes(11)}),
        ("--split avg_log2FC --keep cluster=1 --set-name T", {"T up": genes(6, 7, 8), "T down": genes(9)}),
        ("--keep abs(avg_log2FC)>=3 --keep cluster=0", {"0": genes(1, 2, 3)}),
    ],
)
def test_a_selection(stock, flags, sets):
    add_table(stock, MARKERS, *shlex.split(flags))
    assert added_sets(stock) == sets


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("logFC", [1, 3, -1, -3]), ("fold change", [2, 8, 0.5, 0.125]), ("FC", [2, 8, -2, -8]), ("stat", [1, 3, -1, -3])],
)
def test_under_split_the_top_are_the_largest_changes_of_either_way(stock, heading, cells):
    add_table(
        stock, [["gene", heading], *zip(MANY, cells, strict=False)], f"--split={heading}", "--top=1", f"--by={heading}"
    )
    assert added_sets(stock) == {"table up": genes(1), "table down": genes(3)}


def test_split_by_words_and_in_each_sheet(stock):
    rows = [["gene", "regulation"], ["TP53", "Up"], ["BAX", "down"], ["GENE1", "n.s."]]
    said = add_table(
        stock, xlsx({"A": rows, "B": rows[:2]}), "--layout=sheets", "--split=regulation", "--set-prefix=KO "
    )
    assert added_sets(stock) == {"KO A up": ["TP53"], "KO A down": ["BAX"], "KO B up": ["TP53"]}
    assert "left out 1 gene with neither" in said.err


def test_each_cluster_of_scanpys_wide_table_is_ranked_by_its_own_column(stock):
    rows = [["", "0_n", "0_s", "1_n", "1_s"], [0, "TP53", 2.5, "BAX", 1.5], [1, "GENE1", 0.5, "GENE2", 3.5]]
    add_table(stock, rows, "--top=1", "--by=s")
    assert added_sets(stock) == {"0": ["TP53"], "1": ["GENE2"]}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--by avg_log2FC", "--top 50"),
        ("--top 1 --by avg_log2FC --by-lowest p_val_adj", "do not go together"),
        ("--top 1 --by gene", 'holds "GENE0"'),
        ("--split gene", "neither numbers nor words"),
        ("--set-name X", "there are 2 sets"),
        ("--keep abs(avg_log2FC)=big", "no number"),
    ],
)
def test_a_selection_that_cannot_be_made_is_explained(stock, flags, words):
    assert words in add_table(stock, MARKERS, *shlex.split(flags), status=1).err


@pytest.mark.parametrize(
    ("rows", "sets"),
    [
        (MARKERS, {"Cluster 0": genes(1, 2, 0), "Cluster 1": genes(7, 8, 6)}),
        (RESULTS, {"table up": genes(5, 6, 7), "table down": genes(1, 2)}),
    ],
)
def test_the_usual_selection_is_printed_and_not_applied(stock, rows, sets):
    said = add_table(stock, rows).err
    assert sum(map(len, added_sets(stock).values())) == len(rows) - 1
    flags = shlex.split(re.search(r"The usual selection for such a table: (.*)  \(", said)[1])
    assert "usual selection" not in add_table(stock, rows, *flags).err
    assert added_sets(stock) == sets


def test_the_manuals_recipes(stock):
    write(stock.root / "markers.csv", delimited(MARKERS))
    write(stock.root / "results.csv", delimited(RESULTS))
    names = []
    for recipe in re.findall(r"(?s)```sh\nfeedstock (.*?)```", (ROOT / "docs/tables.md").read_text("utf-8"))[:2]:
        stock.save()
        run(*shlex.split(recipe), *FLAGS, status=0)
        names += added_sets(stock)
    assert names == ["Cluster 0", "Cluster 1", "Hypoxia up", "Hypoxia down"]


@pytest.mark.parametrize("way", ["by", "by-lowest", "split"])
@pytest.mark.parametrize(
    ("file", "group", "gene", "change", "test"),
    [
        ("seurat_all_markers.csv.gz", "cluster", "gene", "avg_log2FC", "p_val_adj"),
        ("scanpy_long.csv", "group", "names", "logfoldchanges", "pvals_adj"),
        ("deseq2_ra.csv.gz", None, "gene", "log2FoldChange", "padj"),
        ("edger.csv.gz", None, "Unnamed: 0", "logFC", "FDR"),
    ],
)
def test_public_results_give_what_pandas_computes(stock, reference, file, group, gene, change, test, way):
    shutil.copytree(ROOT / "data/genes", "genes", dirs_exist_ok=True)
    path = reference / "inputs/public" / file
    table = pd.read_csv(path)
    table["set"] = table[group].astype(str) if group else file.partition(".")[0]
    if way == "by-lowest":
        # Many p-values are equal, and DESeq2's are often missing.
        flags, table = [f"--by-lowest={test}"], table.dropna(subset=test).sort_values(test, kind="stable")
    else:
        flags = [f"--keep={test}<0.05", f"--keep=abs({change})>0.5", f"--by={change}"]
        table = table[(table[test] < 0.05) & (table[change].abs() > 0.5)].copy()
        if way == "split":
            flags.append(f"--split={change}")
            table["set"] += table[change].gt(0).map({True: " up", False: " down"})
            table[change] = table[change].abs()
        table = table.sort_values(change, ascending=False, kind="stable")
    add_table(stock, path.read_bytes(), "--top=50", *flags, name=file)
    assert added_sets(stock) == {name: list(rows[gene].head(50)) for name, rows in table.groupby("set")}
