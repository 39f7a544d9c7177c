"""The notes, and the page's file of changes, give each change's cause and size."""

import json
import os

import pytest

from support.commands import run
from support.stock import HUMAN, MANY, gmt, write_genes


@pytest.fixture
def release(stock, github):
    def steps():
        run("publish", stock.save().build(), status=0)
        return github.releases[-1]["body"]

    stock.add(gmt([("A", "", [*MANY, "TP53"])]), title="T")
    steps()
    return steps


def test_a_changed_field_is_no_changed_set(stock, release):
    stock.entries[0] |= {"maintainer": "Another", "title": "U"}
    notes = release()
    assert '- Changed: `"U"`, species `9606`: another title and maintainer. It was `"T"`\n' in notes
    assert "gene files" not in notes


def test_new_gene_files_are_named_whether_or_not_a_set_changed(stock, release):
    write_genes(stock.root / "genes", "9606", HUMAN[::-1])
    assert "The gene files of species `9606` changed.\n\nNo collection's sets or fields changed." in release()
    write_genes(stock.root / "genes", "9606", HUMAN[1:])
    assert ": 1 set changed (1 gene lost), by the gene files\n" in release()


def test_a_previous_release_that_cannot_be_fetched_stops_nothing(stock, github, release):
    github.fault = lambda _, method, path: "502 before" if method == "GET" and "releases/assets/" in path else None
    stock.write("sets.gmt", gmt())
    assert 'sizes are not known.\n\n- Changed: `"T"`, species `9606`\n' in release()
    assert github.latest == "indices-v0.1.1"


def test_the_site_is_compared_with_the_release_before_its_own(stock, github, release, tmp_path):
    def changes(tag):
        run(
            "site",
            stock.out,
            "--out",
            tmp_path / "site",
            "--repo",
            os.environ["GITHUB_REPOSITORY"],
            "--release",
            tag,
            status=0,
        )
        path = tmp_path / "site/changes.json"
        return json.loads(path.read_bytes()) if path.exists() else None

    stock.add(title="New")
    release()
    found = changes("indices-v0.1.1")
    assert (found["since"], [one["title"] for one in found["collections"]]) == ("indices-v0.1.0", ["New"])
    assert changes("indices-v0.1.0") is None
    github.fault = lambda *_: "502 before"
    assert changes("indices-v0.1.1") is None
