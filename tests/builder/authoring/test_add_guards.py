"""What keeps `add` from losing an edit, or from making a commit that cannot be pushed."""

import os

import pytest

from support.commands import run
from support.stock import gmt, write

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
    assert "edited meanwhile" in run("add", write(tmp_path / "new.gmt", gmt()), *FLAGS, status=3).err
    assert [c["title"] for c in stock.validate().report["collections"]] == ["Typed in an editor"]
    assert not (stock.root / "collections/new.gmt").exists()
