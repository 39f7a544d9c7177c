"""A withdrawal's reason is in the notes of one release."""

import json
import shutil

import cmarkgfm
import pytest

from support.commands import run
from support.stock import contents

GONE = '- Removed: `"Gone"`, species `9606`: 2 sets'


@pytest.fixture
def release(stock, github, tmp_path):
    """Runs the commands of the Release workflow, and returns the notes' list of changes."""

    def steps():
        shards = tmp_path / "shards"
        shutil.rmtree(shards, ignore_errors=True)
        for species in run("species", stock.save().manifest, status=0).json:
            run("build", "--species", species, "--out", shards / species, status=0)
        run("gather", *shards.iterdir(), "--out", stock.out, status=0)
        run("publish", stock.out, status=0)
        return [line for line in github.releases[-1]["body"].splitlines() if line.startswith("- ")]

    return steps


def withdraw(stock, reason):
    gone = stock.entries.pop()
    stock.write("withdrawn/x.json", json.dumps({"title": gone["title"], "species": gone["species"], "reason": reason}))
    stock.save()


def test_the_reason_for_a_species_last_collection_is_given_once_and_as_text(stock, github, release):
    stock.add_mouse().add(title="Gone")
    release()
    first = github.releases[0]["body"]
    withdraw(stock, "Retracted,\n@all <b>`#1` \ud800")
    (line,) = release()
    page = cmarkgfm.github_flavored_markdown_to_html(line)
    assert line.startswith(GONE)
    assert "The reason: <code>Retracted, @all &lt;b&gt;\\u0060#1\\u0060 ?</code>" in page
    stock.add(title="New")
    assert release() == ['- Added: `"New"`, species `9606`: 2 sets']
    assert github.releases[0]["body"] == first


@pytest.mark.parametrize("reason", [None, "Still wrong."])
def test_an_old_reason_does_not_explain_the_removal_of_a_collection_that_came_back(stock, release, reason):
    stock.add().add(title="Gone")
    withdraw(stock, "Wrong.")
    stock.add(title="Gone")
    release()
    withdraw(stock, reason) if reason else stock.entries.pop()
    assert release() == [GONE + (f". The reason: `{reason}`" if reason else "")]


def test_the_reason_for_the_feedstocks_last_collection_waits_for_the_next_release(stock, release):
    stock.add(title="Gone")
    release()
    withdraw(stock, "Wrong.")
    assert "empty-manifest" in run("species", status=1).err
    stock.add(title="New")
    assert release()[0] == f"{GONE}. The reason: `Wrong.`"


def test_faulty_files_are_named_and_leave_the_database_as_it_is(stock):
    before = contents(stock.add().build())
    faulty = ["", "[]", "7", "[" * 50_000, b"\xff", '{"title": "T"}', '{"title": "T", "species": "9606", "reason": 1}']
    for number, data in enumerate(faulty):
        stock.write(f"withdrawn/{number}.json", data)
    stock.write("withdrawn/folder.json/x", "")
    assert run("build", "--out", stock.out, status=0).err.count("is skipped") == len(faulty) + 1
    assert contents(stock.out) == before
    assert "withdrawn" not in stock.provenance()
