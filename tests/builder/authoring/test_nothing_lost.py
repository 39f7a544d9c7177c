"""Unpublished sets stay unpublished, and no output replaces a file that is needed."""

import json
from pathlib import Path

import pytest

from builder.emblcd import layout

from support.commands import git, run
from support.killing import state
from support.pulls import start_repository
from support.sources import FIELDS
from support.stock import validate, write

INTERNAL = "--manifest=internal.json"


@pytest.fixture(params=["manifest", "entry files"])
def stock(request, stock):
    stock.add(url="collections/liver.gmt", data="L\tl\tTP53\n") if request.param == "manifest" else (
        stock.use_entry_files().add_file("liver")
    )
    stock.write("internal.json", "[]\n")
    stock.write("../secret.gmt", "SECRET\ts\tTP53\tBAX\n")
    return stock


def test_what_is_added_to_an_ignored_manifest_is_never_seen_by_git(stock):
    stock.write(".gitignore", "internal.json\n")
    start_repository(stock.root)
    run("add", "../secret.gmt", INTERNAL, "--title=Secret", *FIELDS, status=0)
    run("update", "Secret", write(Path("../newer.gmt"), "SECRET\ts\tBRCA1\n"), INTERNAL, status=0)
    (entry,) = json.loads(Path("internal.json").read_bytes())
    assert ("BRCA1" in Path(entry["url"]).read_text(), validate("internal.json").status) == (True, 0)
    assert "may be published" in run("remove", "Secret", "--reason=It is secret", INTERNAL, status=1).err
    assert git(stock.root, "status", "--porcelain") == ""
    run("remove", "Secret", INTERNAL, status=0)
    assert not Path(entry["url"]).exists()


def test_without_git_a_second_manifest_still_gets_its_own_entry(stock):
    run("add", "../secret.gmt", INTERNAL, "--title=Secret", *FIELDS, status=0)
    assert "Secret" in Path("internal.json").read_text()
    assert (len(stock.validate().report["collections"]), stock.validate().rules()) == (1, [])


def test_a_feedstock_whose_one_manifest_has_another_name_is_not_apart(stock):
    Path("manifest.json").replace("main.json")
    run("add", "../secret.gmt", "--manifest=main.json", "--title=Secret", *FIELDS, status=0)
    assert Path("collections/secret.gmt").is_file()


@pytest.mark.parametrize(
    "command",
    [
        ["export", "gmt", "db"],
        ["links"],
        ["refresh"],
        ["bot", "check", "--repo=a/b"],
        ["submission", "check", "--repo=a/b"],
    ],
)
def test_no_out_replaces_a_file_of_the_feedstock_or_a_database(stock, command):
    run("add", "../secret.gmt", INTERNAL, "--title=Secret", *FIELDS, status=0)
    run("build", "--out=db", status=0)
    before = state()
    for path in before:
        assert "is not overwritten" in run(*command, "--out", Path("../", stock.root.name, path), status=1).err, path
    assert state() == before


def test_no_out_folder_replaces_one_of_the_feedstock_or_a_database(stock):
    run("build", "--out=db", status=0)
    before = state()
    for command in (["build"], ["gather", "db"], ["site", "db"], ["export", "emblcd", "db", "--species=9606"]):
        for out in (".", "genes", "collections", "manifest.json", *["db"] * (command[0] in ("site", "export"))):
            assert run(*command, "--out", out).status in (1, 2), (command, out)
    assert state() == before


def test_an_earlier_output_is_replaced(stock):
    run("build", "--out=db", status=0)
    for _ in range(2):
        run("export", "gmt", "db", "--out=db/2024_sets.gmt", status=0)
        run("links", "--out=report.json", status=0)
    assert json.loads(Path("report.json").read_bytes())["ok"]


def test_no_out_replaces_a_file_of_a_look_up_index(stock):
    run("build", "--out=db", status=0)
    run("export", "emblcd", "db", "--species=9606", "--out=lookup", status=0)
    for name in ("entrynam.idx", layout.DATA):
        assert "look-up index" in run("export", "gmt", "db", f"--out=lookup/{name}", status=1).err
