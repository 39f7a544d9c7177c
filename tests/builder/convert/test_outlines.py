"""Tables that show a value once for several rows: in a merged cell, or above blank ones."""

import io

import openpyxl
import pytest
import xlwt

from support.stock import MANY
from support.tables import add_table, added_sets

HEADER = ["Tissue", "Cell type", "Gene"]
BOTH = ["--set-column", "Tissue", "--set-column", "Cell type"]
SETS = {
    "Liver - T cell": MANY[:4],
    "Liver - B cell": MANY[4:8],
    "Lung - T cell": MANY[8:12],
    "Lung - B cell": MANY[12:16],
}
FULL = [[*name.split(" - "), gene] for name, genes in SETS.items() for gene in genes]
ONCE = [[tissue * (n % 8 == 0), kind * (n % 4 == 0), gene] for n, (tissue, kind, gene) in enumerate(FULL)]
MERGED = [(1, 8, 0), (9, 16, 0), (1, 4, 1), (5, 8, 1), (9, 12, 1), (13, 16, 1)]
"""First row, last row and column, from 0."""


def merged_xlsx(rows, merged):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append([cell or None for cell in row])
    for top, bottom, at in merged:
        workbook.active.merge_cells(None, top + 1, at + 1, bottom + 1, at + 1)
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def merged_xls(rows, merged):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("S", cell_overwrite_ok=True)
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            sheet.write(y, x, cell)
    for top, bottom, at in merged:
        sheet.write_merge(top, bottom, at, at, rows[top][at])
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize("write", [merged_xlsx, merged_xls, lambda rows, _: rows])
def test_names_on_two_levels(stock, write):
    data = write([HEADER, *ONCE], MERGED)
    assert "give --set-column for each" in add_table(stock, data, status=1).text
    add_table(stock, data, *BOTH)
    assert added_sets(stock) == SETS


def test_the_inner_level_alone_names_all_its_rows(stock):
    add_table(stock, [HEADER, *ONCE], "--set-column", "Cell type")
    assert added_sets(stock) == {"T cell": MANY[:4] + MANY[8:12], "B cell": MANY[4:8] + MANY[12:16]}


@pytest.mark.parametrize("write", [merged_xlsx, merged_xls])
def test_keep_sees_a_merged_cell_in_each_row(stock, write):
    add_table(stock, write([HEADER, *ONCE], MERGED), "--set-column", "Tissue", "--keep", "Cell type=B cell")
    assert added_sets(stock) == {"Liver": MANY[4:8], "Lung": MANY[12:16]}


def test_a_merged_cell_ends_at_its_last_row_in_a_table_that_starts_at_b2(stock):
    rows = [[], ["", "set", "gene"], *(["", "AB"[n // 8] * (n % 8 == 0), MANY[n]] for n in range(10))]
    said = add_table(stock, merged_xlsx(rows, [(2, 8, 1), (10, 11, 1)])).text
    assert (added_sets(stock), "Left out row 10" in said) == ({"A": MANY[:7], "B": MANY[8:10]}, True)


@pytest.mark.parametrize("condition", ["Cell type=B cell", "Cell type!=B cell", "Tissue=Lung"])
def test_keep_does_not_guess_what_a_blank_below_a_value_means(stock, condition):
    said = add_table(stock, [HEADER, *ONCE], "--set-column", "Tissue", "--keep", condition, status=1).text
    assert "is blank in line 3" in said


def test_keep_does_not_guess_for_a_statistic_that_is_shown_once_for_each_set(stock):
    rows = [["set", "FDR", "gene"], *([t, {0: 0.01, 8: 0.5}.get(n, ""), g] for n, (t, _, g) in enumerate(FULL))]
    assert "is blank in line 3" in add_table(stock, rows, "--set-column", "set", "--keep", "FDR<0.05", status=1).text


@pytest.mark.parametrize(
    ("cells", "condition", "kept"),
    [
        ({0: "yes", 8: "yes"}, "mark=yes", [0, 8]),
        ({0: "yes", 2: "no", 3: "yes", 9: "no"}, "mark=yes", [0, 3]),
        ({0: 0.01, 3: 0.5, 10: 0.02}, "mark<0.05", [0, 10]),
    ],
)
def test_keep_takes_sparse_marks_and_statistics_as_they_stand(stock, cells, condition, kept):
    rows = [["set", "gene", "mark"], *([t, g, cells.get(n, "")] for n, (t, _, g) in enumerate(FULL))]
    add_table(stock, rows, "--set-column", "set", "--keep", condition)
    assert [gene for genes in added_sets(stock).values() for gene in genes] == [MANY[n] for n in kept]


def test_a_row_that_lacks_half_its_name_makes_no_set(stock):
    rows = [HEADER, *FULL[:5], ["Liver", "", MANY[20]], *FULL[5:]]
    assert "blank in line 7, column 2" in add_table(stock, rows, *BOTH, status=1).text


def test_a_group_that_is_not_divided_is_named_by_one_column(stock):
    add_table(stock, [HEADER, *FULL, ["Skin", "", MANY[20]], ["Skin", "", MANY[21]]], *BOTH)
    assert added_sets(stock) == SETS | {"Skin": MANY[20:22]}


@pytest.mark.parametrize("second", ["Naive", "Memory"])
def test_a_subgroup_that_may_be_optional_is_not_filled_in(stock, second):
    rows = [HEADER, *([tissue, {0: "Naive", 8: second}.get(n, ""), gene] for n, (tissue, _, gene) in enumerate(FULL))]
    assert "blank in line 3, column 2" in add_table(stock, rows, *BOTH, status=1).text


def test_a_set_that_is_merged_over_its_two_references(stock):
    rows = [
        ["set", "genes", "paper"],
        ["T", ",".join(MANY[:4]), "Li"],
        ["", "", "Wu"],
        ["B", ",".join(MANY[4:8]), "Ng"],
    ]
    add_table(stock, merged_xlsx(rows, [(1, 2, 0), (1, 2, 1)]), "--set-column", "set")
    assert added_sets(stock) == {"T": MANY[:4], "B": MANY[4:8]}


@pytest.mark.parametrize(("rows", "is_filled"), [(8, True), (7, False)])
def test_names_are_filled_down_only_if_at_least_half_of_them_are_blank(stock, rows, is_filled):
    names = ["Liver", "", "Lung", "", "Skin", "", "Gut", ""][:rows]
    add_table(stock, [["set", "gene"], *zip(names, MANY, strict=False)], "--set-column", "set")
    size = 2 if is_filled else 1
    assert added_sets(stock) == {name: MANY[at : at + size] for at, name in enumerate(names) if name}
