"""The bot in a feedstock that has entry files."""

import json

import pytest

from support.commands import git, run
from support.fake_github import READ_TOKEN
from support.pulls import commit, start_repository
from support.stock import Findings, entry, gmt


@pytest.fixture
def start(stock, github, monkeypatch):
    """Commits the default branch, and returns a function that proposes the edits made after that."""
    monkeypatch.setenv("GITHUB_TOKEN", READ_TOKEN)

    def start_branch():
        github.repository, base = stock.root, start_repository(stock.root)

        def propose():
            git(stock.root, "checkout", "--quiet", "--detach")
            head = commit(stock.root)
            git(stock.root, "checkout", "--quiet", "main")
            return github.open_pull(head, base)

        return propose

    return start_branch


def check():
    ran = run("bot", "check", "--pr", 1, "--out", "../report.json")
    with open("../report.json", encoding="utf-8") as report:
        ran.out = report.read()
    return Findings(ran)


def changes(found):
    return [(change["kind"], change["title"]) for change in found.report["changes"]]


def test_unchanged_entry_files_cost_no_request(stock, github, start):
    for number in range(1100):
        stock.write(f"collections/{number}.json", json.dumps(entry(title=f"T{number}", url=f"{number}.gmt")))
    stock.use_entry_files()
    propose = start()
    stock.add_file("new")
    (stock.root / "collections/7.json").unlink()
    propose()
    found = check()
    assert (found.status, changes(found)) == (0, [("added", "new"), ("removed", "T7")])
    assert found.report["pull_request"]["also_changes"] == []
    # The manifest, the new entry and its sets.
    assert sum(path.startswith(("/git/blobs", "/tarball")) for _, path in github.requests) == 3


def test_a_finding_links_to_its_entry_file_and_its_fix_is_suggested(stock, start, bot):
    stock.use_entry_files().add_file("old")
    propose = start()
    stock.add_file("x", species="human").add_file("y").write("collections/y.json", "{")
    pull = propose()
    body = bot(pull)
    assert ("/collections/x.json#L4)" in body, "/collections/y.json#L1)" in body) == (True, True)
    (suggestion,) = check().report["suggestions"]
    assert "collections/x.json" in suggestion.values()


def test_a_changed_collection_is_compared(stock, start):
    stock.use_entry_files().add_file("x")
    propose = start()
    stock.add_file("x", "NEWCOMER\ta\tTP53\n")
    propose()
    assert "NEWCOMER" in json.dumps(check().report["set_comparisons"])


def test_sets_without_an_entry_are_not_simply_passed(stock, start):
    stock.use_entry_files().add_file("old")
    propose = start()
    stock.write("collections/forgotten.gmt", gmt())
    propose()
    assert check().only("file-without-entry")["file"] == "collections/forgotten.gmt"


def test_turning_the_setting_on_judges_the_files_that_were_there(stock, start):
    stock.add().add_file("x", "A\ta\tNOPE\n")
    propose = start()
    stock.use_entry_files()
    propose()
    assert check().only("low-match-rate")["entry_file"] == "collections/x.json"


def test_a_branch_from_before_the_setting_is_judged_as_it_would_merge(stock, start):
    stock.add().add_file("inherited", "A\ta\tNOPE\n")
    propose = start()
    stock.add_file("mine")
    propose()
    commit(stock.use_entry_files().add_file("theirs", title="Mine").root)
    found = check()
    assert changes(found) == [("added", "mine")]
    found.only("duplicate-title", "meanwhile")


def test_the_folder_of_a_commit_may_not_lead_outside(stock, start):
    stock.add().use_entry_files()
    propose = start()
    (stock.root / "collections").symlink_to("..")
    propose()
    check().only("invalid-settings", "symbolic link")
