"""What keeps `add` from losing an edit, or from making a commit that cannot be pushed."""

import json
import os

import click
import pytest

from support.commands import linux_only, run, spawn
from support.stock import MANY, gmt, write

FLAGS = ["--description=D", "--maintainer=M", "--source=S"]


@pytest.mark.parametrize("place", ["big.gmt", "../big.gmt"])
def test_a_file_that_github_would_refuse(stock, place):
    before = stock.save().manifest.read_bytes()
    os.truncate(stock.write(place, gmt()), (100 << 20) + 1)
    assert "over 100 MB" in run("add", place, "--title=T", *FLAGS, status=1).err
    assert stock.manifest.read_bytes() == before
    assert not (stock.root / "collections").exists()


def test_a_file_of_exactly_the_largest_size_is_added(stock, monkeypatch):
    path = stock.save().write("new.gmt", gmt())
    monkeypatch.setattr("builder.authoring.source._GITHUB_FILE_BYTES", path.stat().st_size)
    assert "Added" in run("add", path, "--title=T", *FLAGS, status=0).out


def test_a_manifest_that_is_edited_during_the_questions_is_kept(stock, monkeypatch, tmp_path):
    def edit_and_answer(*_, **__):
        stock.add(title="Typed in an editor")
        return "New"

    stock.save()
    monkeypatch.setattr("click.prompt", edit_and_answer)
    run("add", write(tmp_path / "new.gmt", gmt()), *FLAGS, status=0)
    assert [c["title"] for c in stock.validate().report["collections"]] == ["Typed in an editor", "New"]


def test_nothing_is_written_or_locked_during_the_questions(stock, monkeypatch, tmp_path):
    def add_another_and_stop(*_, **__):
        assert sorted(os.listdir()) == ["genes", "manifest.json"]
        spawn("feedstock", "add", path, "--title=Second", *FLAGS)
        raise click.Abort

    stock.save()
    path = write(tmp_path / "new.gmt", gmt())
    monkeypatch.setattr("click.prompt", add_another_and_stop)
    run("add", path, *FLAGS, status=130)
    assert [c["title"] for c in stock.validate().report["collections"]] == ["Second"]


@pytest.mark.parametrize(
    ("name", "url"),
    [
        ("markers.gmt", "markers-2.gmt"),
        ("MARKERS.gmt", "MARKERS-2.gmt"),
        ("markers.txt", "markers-2.gmt"),
        ("auxiliary.gmt", "auxiliary.gmt"),
        pytest.param("aux.gmt", "sets-aux.gmt", marks=linux_only),
        pytest.param("up:down?.gmt", "up-down.gmt", marks=linux_only),
        pytest.param("é" * 125 + ".txt", "é" * 40 + ".gmt", marks=linux_only, id="long"),
    ],
)
def test_the_files_name_is_free_and_fits_every_system(stock, tmp_path, name, url):
    stock.add(gmt(), url="collections/markers.gmt")
    run("add", write(tmp_path / name, "A\ta\tTP53\n"), "--title=T", *FLAGS, status=0)
    assert json.loads(stock.manifest.read_bytes())[1]["url"] == f"collections/{url}"


def test_a_list_is_named_after_its_file_and_not_its_folders(stock, tmp_path):
    stock.save()
    run("add", write(tmp_path / "users" / "me" / "liver.csv", "gene\nTP53\nBAX\n"), "--title=T", *FLAGS, status=0)
    assert (stock.root / "collections/liver.gmt").read_bytes() == b"liver\t\tTP53\tBAX\n"


@pytest.mark.parametrize("sets", [{"J": ["BAX"]}, {"title": ["BAX"], "name": ["TP53"]}, [{"set": "J", "gene": "BAX"}]])
def test_json_that_holds_sets_is_read_though_a_gmt_file_lies_beside_it(stock, tmp_path, sets):
    stock.save()
    write(tmp_path / "x.gmt", "FROM_GMT\ta\tTP53\n")
    run(
        "add",
        write(tmp_path / "x.json", json.dumps(sets)),
        "--title=T",
        "--set-column=set" if "set" in str(sets) else "--layout=json",
        *FLAGS,
        status=0,
    )
    assert "FROM_GMT" not in (stock.root / "collections/x.gmt").read_text()
    run("add", tmp_path / "x.gmt", "--title=U", *FLAGS, status=0)


@pytest.mark.parametrize(
    ("limits", "text", "words"),
    [
        ({"line_bytes": 100}, json.dumps({f"S{n}": MANY[:3] for n in range(9)}), "Added"),
        ({"json_bytes": 100}, json.dumps({"A": MANY}), "json_bytes"),
        ({"table_cells": 1000}, "[" + "[]," * 100 + "no JSON", "too many values"),
    ],
)
def test_json_has_limits_of_its_own(stock, tmp_path, limits, text, words):
    stock.save().limit(**limits)
    assert words in run("add", write(tmp_path / "x.json", text), "--title=T", *FLAGS).text
