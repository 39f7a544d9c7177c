import hashlib

import pytest

from support.commands import run
from support.fake_github import FAULTS
from support.stock import gmt

PRIVATE = "--allow-private-hosts"


def issues(github):
    return [(issue["number"], issue["state"]) for issue in github.issues]


def test_dead_and_changed_sources_are_found_without_github(stock, web):
    pin = hashlib.sha256(gmt().encode()).hexdigest()
    stock.add(url=web.serve("/fine", gmt()), sha256=pin).add().add(url=web.serve("/dead", 404), title="Dead")
    stock.add(url=web.serve("/changed", "other"), sha256=pin).add(url=web.serve("/parked", "<html>For sale"))
    said = run("links", "--out", "report.json", PRIVATE, status=1).out
    rules = [line.split()[-1] for line in said.splitlines() if "  error  " in line]
    assert rules == ["url-not-found", "sha256-mismatch", "not-a-gmt"]
    assert "Tried 4 links" in said
    assert "Not checked: changes to files that have no sha256" in said


def test_one_issue_is_opened_edited_closed_and_reopened(stock, web, github):
    run("publish", stock.add(url=web.serve("/a.gmt", gmt()), title="@them").build(PRIVATE), status=0)
    for answer, status, state, words in [
        (gmt(), 0, [], ""),
        (404, 1, [(1000, "open")], "url-not-found"),
        (404, 1, [(1000, "open")], "carry its sets over"),
        (gmt() + "\n", 1, [(1000, "open")], "source-changed"),
        (gmt(), 0, [(1000, "closed")], "nothing more"),
        (403, 1, [(1000, "open")], '`"@them"`'),
    ]:
        web.serve("/a.gmt", answer)
        run("links", PRIVATE, status=status)
        assert issues(github) == state
        assert all(words in issue["body"] for issue in github.issues)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_does_not_open_a_second_issue(stock, web, github, fault):
    faults = [fault]
    github.fault = lambda _, method, path: faults.pop() if faults and method == "POST" else None
    run("links", stock.add(url=web.serve("/a.gmt", 404)).manifest, PRIVATE, status=1)
    assert (issues(github), faults) == ([(1000, "open")], [])


@pytest.mark.parametrize("spoilt", [0, 1])
def test_a_spoilt_entry_is_reported_once_wherever_it_stands(stock, web, spoilt):
    links = [web.serve("/a.gmt", gmt()), web.serve("/b.gmt", gmt())]
    links[spoilt] = "ftp://127.0.0.1/sets.gmt"
    stock.add(url=links[0]).add(url=links[1])
    said = run("links", PRIVATE, status=1).out
    assert [line.split()[-1] for line in said.splitlines() if "  error  " in line] == ["invalid-url"]
