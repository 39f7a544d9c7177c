"""Where a new collection's file goes, and what the contributor is told to commit."""

import json

import pytest

from support.commands import run
from support.stock import gmt, write
from support.tables import FLAGS

OTHER = "OTHER\to\tBAX\n"


def last_url(stock):
    return json.loads(stock.manifest.read_bytes())[-1]["url"]


@pytest.mark.parametrize(("there", "url"), [(gmt(), "collections/x.gmt"), (OTHER, "collections/x-2.gmt")], ids="=≠")
def test_a_file_of_the_same_name_is_used_only_if_it_is_the_same(stock, tmp_path, there, url):
    stock.save().write("collections/x.gmt", there)
    run("add", write(tmp_path / "x.gmt", gmt()), *FLAGS, status=0)
    assert (last_url(stock), (stock.root / url).read_bytes()) == (url, gmt().encode())
    assert (stock.root / "collections/x.gmt").read_bytes() == there.encode()


def test_the_name_of_another_entrys_missing_file_is_not_taken(stock, tmp_path):
    stock.add(url="collections/x.gmt")
    run("add", write(tmp_path / "x.gmt", gmt()), *FLAGS, status=0)
    assert last_url(stock) == "collections/x-2.gmt"


def test_a_file_that_stays_where_it_is_must_be_committed_too(stock):
    said = run("add", stock.save().write("mine.gmt", gmt()), *FLAGS, status=0).out
    assert 'Commit "manifest.json" and "mine.gmt"' in said


def test_the_fields_come_from_the_json_of_the_same_name_only(stock):
    fields = {"description": "Sets.", "maintainer": "The lab", "source": "Our screen"}
    for name in ("liver", "x"):
        write(stock.root.parent / f"{name}.json", json.dumps(fields | {"title": f"From {name}"}))
    run("add", write(stock.root.parent / "liver.gmt", gmt()), "--manifest", stock.save().manifest, status=0)
    assert json.loads(stock.manifest.read_bytes())[-1]["title"] == "From liver"
