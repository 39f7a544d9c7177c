"""Tables that lie just on one side of a guess."""

import pytest

from support.stock import MANY
from support.tables import add_table, added_sets

A, B = MANY[:12], MANY[12:24]


def test_a_column_that_repeats_some_rows_genes_only_marks_them(stock):
    rows = [["Gene", "TF"], *([gene, gene if n % 3 else ""] for n, gene in enumerate(A))]
    add_table(stock, rows, "--layout", "list")
    assert added_sets(stock) == {"table": A}


@pytest.mark.parametrize(("empty", "status"), [(12, 0), (13, 1)])
def test_it_asks_once_more_than_half_of_the_rows_have_no_gene(stock, empty, status):
    rows = [["set", "gene"], *(["T cell", gene] for gene in A), *[["T cell", ""]] * empty]
    assert ("rows have no gene" in add_table(stock, rows, status=status).text) == bool(status)


def test_a_matrix_is_not_put_in_doubt_by_a_column_of_full_names(stock):
    rows = [
        ["gene", "full name", "T cell", "B cell"],
        *([g, f"the gene {g}", n % 2, 1 - n % 2] for n, g in enumerate(A)),
    ]
    explained = add_table(stock, rows, "--explain").text
    assert added_sets(stock) == {"T cell": A[1::2], "B cell": A[::2]}
    assert "Another column may name the sets" not in explained


def test_scores_before_the_lists_are_no_names_of_rows(stock):
    add_table(
        stock, [["score", "T cell", "B cell"], *([n + 0.5, a, b] for n, (a, b) in enumerate(zip(A, B, strict=True)))]
    )
    assert added_sets(stock) == {"T cell": A, "B cell": B}


def test_fractions_name_no_sets_even_if_they_are_few(stock):
    rows = [["gene", "dose"], *([gene, 0.5 + n % 2] for n, gene in enumerate(A))]
    assert 'against: Column "dose" holds measurements' in add_table(stock, rows, "--explain").text


def test_an_unknown_first_entrez_id_is_no_header(stock):
    ids = ["99999999", *map(str, range(1000, 1060, 2))]
    add_table(stock, "\n".join(ids))
    assert added_sets(stock) == {"table": ids}


@pytest.mark.parametrize("heading", ["n_genes", "NGenes", "Number of genes"])
def test_a_count_of_genes_is_not_offered_as_genes(stock, heading):
    ids = [str(1000 + n) for n in range(8)]
    sets = {"Growth": ids[:3], "Death": ids[2:6], "Repair": ids[5:]}
    rows = [[name, 1003 + 9 * n, "|".join(genes)] for n, (name, genes) in enumerate(sets.items())]
    rows.insert(0, ["pathway", heading, "genes"])
    assert 'with "1003"' not in add_table(stock, rows, status=None).text
    add_table(stock, rows, "--set-column", "pathway", name="again.csv")
    assert added_sets(stock) == sets


def test_genes_below_a_heading_that_could_count_them_are_genes(stock):
    add_table(stock, [["N genes", "T cell"], *map(list, zip(A, B, strict=True))], "--layout", "wide")
    assert added_sets(stock) == {"N genes": A, "T cell": B}


def test_a_short_header_that_starts_like_a_statistic_heads_a_wide_table(stock):
    rows = [["pDC", "T cell"], *([n, *pair] for n, pair in enumerate(zip(A, B, strict=True), 1))]
    add_table(stock, rows, "--layout", "wide")
    assert added_sets(stock) == {"pDC": A, "T cell": B}


def test_a_lone_column_of_mostly_unknown_genes_is_left_to_the_check(stock):
    said = add_table(stock, "\n".join([*A[:4], *(f"NOPE{n}" for n in range(8))]), status=1).text
    assert "low-match-rate" in said


@pytest.mark.parametrize(("factors", "status"), [(2, 0), (3, 1)])
def test_a_few_genes_that_come_again_and_again_are_no_members(stock, factors, status):
    rows = [["cluster", "TF", "gene"], *(["AB"[n // 20], MANY[n % factors], g] for n, g in enumerate(MANY))]
    said = add_table(stock, rows, "--set-column=cluster", status=status).err
    assert ("Several columns hold genes" in said) == bool(status)
