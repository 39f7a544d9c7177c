import sys
import zipfile

import pytest

from support.commands import run, spawn
from support.stock import ROOT, contents, write


@pytest.fixture
def database(stock):
    return stock.add().add_mouse().build()


def test_a_site_is_the_database_and_a_page(database, tmp_path):
    assert "Wrote a site" in run("site", database, "--out", tmp_path / "site", status=0).out
    site = contents(tmp_path / "site")
    assert contents(database).items() < site.items()
    assert b"Content-Security-Policy" in site["index.html"]
    run("site", database, "--out", tmp_path / "again", status=0)
    assert contents(tmp_path / "again") == site


def test_an_earlier_site_is_replaced_whole(stock, database, tmp_path):
    run("site", database, "--out", tmp_path / "site", status=0)
    stock.entries.pop()
    run("site", stock.save().build(), "--out", tmp_path / "site", status=0)
    assert not list((tmp_path / "site").glob("10090*"))


@pytest.mark.parametrize("name", ["CNAME", "notes/plan.txt"])
def test_a_file_that_was_added_to_a_site_is_kept(database, tmp_path, name):
    run("site", database, "--out", tmp_path / "site", status=0)
    added = write(tmp_path / "site" / name, "mine")
    assert "not ours" in run("site", database, "--out", tmp_path / "site", status=1).err
    assert added.read_text() == "mine"


@pytest.mark.parametrize("catalogue", ['{"tool": "other", "files": ["index.html"]}', "[]", "{"])
def test_someone_elses_site_is_kept(database, tmp_path, catalogue):
    write(tmp_path / "site/site.json", catalogue)
    index = write(tmp_path / "site/index.html", "mine")
    assert "not ours" in run("site", database, "--out", tmp_path / "site", status=1).err
    assert index.read_text() == "mine"


@pytest.mark.parametrize("inside", [".", "site"])
def test_the_database_is_not_written_to(database, inside):
    before = contents(database)
    assert "own folder" in run("site", database, "--out", database / inside, status=1).err
    assert contents(database) == before


def test_a_database_that_is_damaged_or_has_no_genes_is_refused(stock, database, tmp_path):
    write(database / "9606_sets.tsv", "other\ttext\n")
    assert "fails verification" in run("site", database, "--out", tmp_path / "site", status=1).err
    (database / "9606_symbol.tsv.gz").unlink()
    assert "lacks 9606_symbol.tsv.gz" in run("site", database, "--out", tmp_path / "site", status=1).err
    assert "holds no database" in run("site", stock.root, "--out", tmp_path / "site", status=1).err
    assert not (tmp_path / "site").exists()


def test_the_limit_counts_every_byte_of_the_site(database, tmp_path, monkeypatch):
    run("site", database, "--out", tmp_path / "site", status=0)
    size = sum(map(len, contents(tmp_path / "site").values()))
    monkeypatch.setattr("builder.site.write.PAGES_LIMIT", size)
    run("site", database, "--out", tmp_path / "fits", status=0)
    monkeypatch.setattr("builder.site.write.PAGES_LIMIT", size - 1)
    assert "GitHub Pages allows" in run("site", database, "--out", tmp_path / "large", status=1).err
    assert not (tmp_path / "large").exists()
    run("site", database, "--out", tmp_path / "large", "--any-size", status=0)


def test_a_database_of_over_a_gigabyte_is_refused_unread(database, tmp_path):
    with (database / "9606_sets.tsv").open("wb") as sparse:
        sparse.truncate(1_000_000_001)
    assert "allows 1,000,000,000" in run("site", database, "--out", tmp_path / "site", status=1).err


def test_the_wheel_holds_the_page(tmp_path):
    spawn(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=ROOT)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        shipped = {name.rpartition("/")[2] for name in wheel.namelist() if name.startswith("builder/site/page/")}
    assert shipped == set(contents(ROOT / "builder/site/page"))
