"""File names that work on one system and not on another."""

import json
import os
import shutil

import pytest

from support.commands import linux_only, run, unix_only
from support.stock import gmt, ignoring_case


@unix_only
@pytest.mark.parametrize("url", ["aux.gmt", "a/up:down?.gmt", "NUL/sets.gmt", "v1./sets.gmt"])
def test_a_name_that_windows_forbids_is_a_note_and_still_builds(stock, url):
    found = stock.add(gmt(), url=url).validate("--strict")
    assert (found.status, found.of("unportable-file-name")["entry"]) == (0, 0)
    stock.build()


@pytest.mark.parametrize("url", ["auxin.gmt", "com10.gmt", "./My Sets/β.gmt", "genes/../sets.gmt"])
def test_odd_names_that_every_system_holds(stock, url):
    assert stock.add(gmt(), url=url).validate().all == []


@linux_only
@pytest.mark.parametrize(("url", "other"), [("A.gmt", "a.gmt"), ("Lab/a.gmt", "lab/b.gmt"), ("é.gmt", "e\u0301.gmt")])
def test_names_that_differ_only_in_case(stock, url, other):
    stock.write(other, "")
    found = stock.add(gmt(), url=url).validate("--strict")
    assert found.status == 0
    assert f'"{other.partition("/")[0]}"' in found.of("names-differ-in-case")["message"]


@unix_only
def test_files_among_the_entry_files_are_reported_unless_the_base_has_them(stock):
    stock.use_entry_files().add_file("x").write("collections/notes?.txt", "")
    assert stock.validate().of("unportable-file-name")["file"] == "collections/notes?.txt"
    shutil.copytree(stock.root, "../base")
    assert "unportable-file-name" not in stock.validate("--base", "../base/manifest.json").rules("note")


@linux_only
def test_where_case_matters_the_wrong_case_is_a_missing_file_with_its_spelling(stock):
    stock.write("lab/sets.gmt", gmt())
    found = stock.add(url="Lab/Sets.gmt").validate()
    found.only("file-not-found", 'Did you mean "lab/sets.gmt"?')
    assert found.rules("note") == []


def test_where_case_is_ignored_the_wrong_case_is_a_note_with_a_fix(stock):
    stock.write("lab/sets.gmt", gmt())
    with ignoring_case():
        found = stock.add(url="Lab/Sets.gmt").validate("--strict")
        assert (found.status, found.rules("note")) == (0, ["url-in-wrong-case"])
        run("validate", "--fix", status=0)
    assert json.loads(stock.manifest.read_bytes())[0]["url"] == "lab/sets.gmt"


def test_an_entry_whose_file_was_lost_in_the_checkout_is_not_pointed_at_the_other(stock):
    stock.add(gmt(), url="a.gmt").add(url="A.gmt")
    with ignoring_case():
        finding = stock.validate().of("names-differ-in-case")
    assert (finding["entry"], finding["fix"]) == (1, None)
    assert "A.gmt" not in os.listdir()
