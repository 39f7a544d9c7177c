"""A folder or a zip, read as the sheets of a workbook."""

import io
import zipfile

import pytest

from support.commands import run
from support.stock import MANY, write
from support.tables import FLAGS, add_table, added_sets, delimited, xlsx

FILES = {
    "T cell.txt": "\n".join(MANY[:3]).encode(),
    "more/B.csv": delimited([["gene", "score"], [MANY[3], 1.5], [MANY[4], 2.5]]),
    "NK.xlsx": xlsx({"S": [["gene"], [MANY[5]], [MANY[6]]]}),
    "paper.pdf": b"%PDF-1.4",
}
SETS = {"T cell": MANY[:3], "more/B": MANY[3:5], "NK": MANY[5:7]}


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def test_a_zip_gives_a_set_for_each_file_and_names_what_it_skips(stock):
    said = add_table(stock, zipped({f"lists/{name}": data for name, data in FILES.items()}), name="x.zip").out
    assert (added_sets(stock), '"paper.pdf"' in said) == (SETS, True)


def test_a_folder_is_added_and_updated(stock, tmp_path):
    for name, data in (FILES | {".git/x": b"TP53\n"}).items():
        write(tmp_path / "lists" / name, data)
    run("add", tmp_path / "lists", "--manifest", stock.save().manifest, *FLAGS, status=0)
    assert (added_sets(stock), "up to date" in run("update", "New", tmp_path / "lists", status=0).out) == (SETS, True)
    write(tmp_path / "lists/New.txt", "TP53\nBAX\n")
    run("update", "New", tmp_path / "lists", status=0)
    assert added_sets(stock) == SETS | {"New": ["TP53", "BAX"]}


def test_tables_of_several_sets_keep_them_apart(stock):
    data = zipped({f"{name}.csv": delimited([["Up", "Down"], MANY[:2], MANY[2:4]]) for name in "AB"})
    assert '--sheet "{}"  (the sets of all 2 sheets; 4 sets' in add_table(stock, data, status=1).err
    add_table(stock, data, "--sheet={}")
    assert list(added_sets(stock)) == ["A - Up", "A - Down", "B - Up", "B - Down"]


@pytest.mark.parametrize(
    ("data", "words"), [(b'set,gene\nA,TP53\n"A,BAX\n', 'In "b.csv": Line 3'), (b"TP53\n" * 9000, "unpacked_bytes")]
)
def test_a_faulty_or_huge_file_in_a_zip(stock, data, words):
    stock.limit(unpacked_bytes=40_000)
    assert words in add_table(stock, zipped({"a.txt": b"TP53\n", "b.csv": data}), status=1).err
