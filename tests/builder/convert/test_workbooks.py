import datetime
import gzip
import io
import zipfile

import openpyxl
import pytest
from odf import opendocument, table

from support.commands import linux_only
from support.stock import MANY
from support.tables import WORKBOOKS, add_table, added_sets, ods, xlsx

LISTS = {
    "Read me": [["Made by the lab"]],
    "Up": [["gene"], ["TP53"], ["BAX"]],
    "Down": [["Table 2"], ["gene"], ["BRCA1"]],
}
CLUSTERS = [["cluster", "gene"], ["a", "TP53"], ["a", "BAX"], ["b", "GENE1"]]
TISSUES = {"Liver": CLUSTERS, "Lung": [["Table S2", ""], [], *CLUSTERS[:3]]}


def edited(data, edit):
    edit(workbook := openpyxl.load_workbook(io.BytesIO(data)))
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize("kind", WORKBOOKS)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_sheet_for_each_set(stock, kind, pack):
    said = add_table(stock, pack(WORKBOOKS[kind](LISTS))).text
    assert (added_sets(stock), '"Read me"' in said) == ({"Up": ["TP53", "BAX"], "Down": ["BRCA1"]}, True)


def test_sheets_that_reuse_names_are_not_mixed(stock):
    assert "--sheet Liver" in add_table(stock, xlsx(TISSUES), status=1).text
    assert 'Did you mean "Lung"' in add_table(stock, xlsx(TISSUES), "--sheet", "lung", status=1).text
    add_table(stock, xlsx(TISSUES), "--sheet", "Lung")
    assert added_sets(stock) == {"a": ["TP53", "BAX"]}
    add_table(stock, xlsx(TISSUES), "--layout", "sheets", "--set-column", "cluster")
    assert list(added_sets(stock)) == ["Liver - a", "Liver - b", "Lung - a"]


def test_a_hidden_sheet_is_skipped_and_named(stock):
    data = edited(xlsx(TISSUES), lambda workbook: setattr(workbook["Lung"], "sheet_state", "hidden"))
    assert ('"Lung"' in add_table(stock, data).text, list(added_sets(stock))) == (True, ["a", "b"])


def test_hidden_rows_are_read_and_announced(stock):
    data = edited(xlsx({"S": CLUSTERS}), lambda w: setattr(w["S"].row_dimensions[3], "hidden", True))
    assert ("filtered out" in add_table(stock, data).text, added_sets(stock)["a"]) == (True, ["TP53", "BAX"])


def test_a_filtered_row_of_an_ods_file_is_announced(stock):
    document = opendocument.load(io.BytesIO(ods({"S": CLUSTERS})))
    document.getElementsByType(table.TableRow)[2].setAttribute("visibility", "filter")
    document.write(buffer := io.BytesIO())
    assert "filtered out" in add_table(stock, buffer.getvalue()).text


def test_a_hidden_column_and_text_about_hiding_are_no_hidden_rows(stock):
    data = xlsx({"S": [['<row hidden="1">'], *CLUSTERS]})
    data = edited(data, lambda w: setattr(w["S"].column_dimensions["D"], "hidden", True))
    assert "filtered out" not in add_table(stock, data).text


def test_a_date_is_reported_by_sheet_and_cell_and_not_repaired(stock):
    rows = [[], ["", "gene"], *(["", gene] for gene in MANY), ["", datetime.date(2021, 9, 2)]]
    ran = add_table(stock, xlsx({"Hits": rows}))
    assert '"2021-09-02" (sheet "Hits", cell B43)' in ran.out
    assert ("spreadsheet-date" in ran.out, "SEPTIN2" in added_sets(stock)["table"]) == (True, False)


def test_a_gmt_in_a_workbook_is_asked_about_its_descriptions(stock):
    data = xlsx({"S": [["A", "TP53", "BAX"], ["B", "GENE1"]]})
    assert "--no-descriptions" in add_table(stock, data, status=1).text
    add_table(stock, data, "--no-descriptions")
    assert added_sets(stock) == {"A": ["TP53", "BAX"], "B": ["GENE1"]}


def test_validate_gives_the_command_for_a_workbook(stock):
    stock.add(xlsx(LISTS), url="a b.xlsx").validate().only("not-a-gmt", 'feedstock add "a b.xlsx"')


def test_a_sheet_that_claims_far_more_rows_than_it_fills(stock):
    add_table(stock, edited(xlsx({"S": CLUSTERS}), lambda w: setattr(w["S"]["XFD1048576"], "number_format", "0")))
    assert list(added_sets(stock)) == ["a", "b"]


@linux_only
@pytest.mark.parametrize(("cell", "words"), [("XFD1048576", "stray cell"), ("CA1048576", "workbook_memory_bytes")])
def test_a_sparse_giant_sheet(stock, cell, words):
    data = edited(xlsx({"S": CLUSTERS}), lambda workbook: setattr(workbook["S"][cell], "value", "x"))
    assert words in add_table(stock, data, status=1).text


@pytest.mark.parametrize(
    ("limit", "value"), [("unpacked_bytes", 9000), ("lines", 100), ("table_cells", 150), ("workbook_seconds", 0.001)]
)
def test_each_limit_holds_for_a_workbook(stock, limit, value):
    stock.limit(**{limit: value})
    assert f"limit {limit} is" in add_table(stock, xlsx({"S": CLUSTERS + CLUSTERS[1:] * 40}), status=1).text


def test_a_bomb_that_understates_its_size(stock):
    with zipfile.ZipFile(buffer := io.BytesIO(xlsx(LISTS)), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(1 << 24))
        archive.getinfo("xl/padding.xml").file_size = 10
    assert "damaged" in add_table(stock, buffer.getvalue(), status=1).text


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_workbook_that_is_cut_off(stock, kind):
    assert "damaged" in add_table(stock, WORKBOOKS[kind](LISTS)[:1500], status=1).text
