"""`update` compares with the last release, and can take a dead link's sets from it."""

import json
import re
import shlex

import pytest

from builder.previous.own import releases_address

from support.commands import git, run
from support.stock import HUMAN, SETS, built_sets, gmt, write_genes

PRIVATE = "--allow-private-hosts"
ODD = [*SETS, ("TWINS", "", ["TWIN", "28S rRNA"]), ("LARGE", "Of the same name", ["BAX", "LEFT"])]


@pytest.fixture
def released(stock, web, github, monkeypatch):
    monkeypatch.setenv("GITHUB_SERVER_URL", github.api.url)
    web.serve("/a.gmt", gmt(ODD))
    stock.add(title="-It's linked", url=f"{web.url}/a.gmt")
    run("publish", stock.build(PRIVATE), status=0)
    return stock


def test_it_compares_with_the_release_by_the_genes_identity(released, web):
    write_genes(released.root / "genes", "9606", [("P53", *HUMAN[0][1:]), *HUMAN[1:]][::-1])
    released.entries[0]["title"] = "Retitled"
    released.save()
    web.serve("/a.gmt", gmt([*ODD, ("NEW", "", ["BAX"])]).replace("TP53", "P53"))
    text = run("update", "a", PRIVATE, status=0).text
    assert 'compared with the release "indices-v0.1.0"' in text
    assert re.search(r"1 added, 0 removed\D+0 changed", text), text


@pytest.mark.parametrize("command", [["validate"], ["links"], ["update", "a"]], ids=str)
def test_the_command_in_a_dead_links_hint_keeps_the_sets(released, web, command, monkeypatch):
    before = built_sets(released.out)
    web.serve("/a.gmt", lambda exchange: exchange.send(404))
    text = " ".join(run(*command, PRIVATE, status=1).text.split())
    hinted = re.search(r'keep its copy with: feedstock (.*? linked")', text)[1]
    run(*shlex.split(hinted), status=0)
    (entry,) = json.loads(released.manifest.read_text())
    assert (entry["url"], entry["id"]) == ("collections/a.gmt", "symbol")
    assert built_sets(released.build("--offline")) == before


def test_a_gene_that_lost_its_symbol_is_kept_by_another_identifier(released):
    write_genes(released.root / "genes", "9606", [("", *HUMAN[0][1:]), *HUMAN[2:]])
    assert 'lack 1 gene of it: "BAX"' in run("update", "a", "--from-release", status=0).text
    assert "\t7157\t" in (released.root / "collections/a.gmt").read_text()


def test_without_a_release_of_it_nothing_is_written(released, github, monkeypatch):
    released.add(title="Later")
    before = released.manifest.read_text()
    assert 'has no collection "Later"' in run("update", "Later", "--from-release", status=1).text
    run("update", "a", "sets1.gmt", "--from-release", status=2)
    github.requests.clear()
    assert "--offline" in run("update", "a", "--from-release", "--offline", status=1).text
    assert "cannot be had" in run("update", "Later", "sets1.gmt", "--offline", status=0).text
    monkeypatch.delenv("GITHUB_REPOSITORY")
    assert "FEEDSTOCK_RELEASES" in run("update", "a", "--from-release", status=1).text
    assert (github.requests, released.manifest.read_text()) == ([], before)
    monkeypatch.setenv("FEEDSTOCK_RELEASES", str(released.out))
    run("update", "a", "--from-release", "--offline", status=0)


@pytest.mark.parametrize(
    ("url", "repository"),
    [
        ("git@hub.invalid:lab/sets.git", "lab/sets"),
        ("https://me@hub.invalid/lab/my.sets/", "lab/my.sets"),
        ("ssh://git@hub.invalid:22/lab/sets.git", "lab/sets"),
        ("https://nothub.invalid/lab/sets", "me/fork"),
        ("../hub.invalid/lab/sets", "me/fork"),
    ],
)
def test_the_remote_upstream_comes_before_origin_if_it_is_on_github(tmp_path, monkeypatch, url, repository):
    monkeypatch.setenv("GITHUB_SERVER_URL", "https://hub.invalid")
    git(tmp_path, "init", "--quiet")
    assert releases_address(tmp_path) is None
    git(tmp_path, "remote", "add", "origin", "https://hub.invalid/me/fork.git")
    git(tmp_path, "remote", "add", "upstream", url)
    assert releases_address(tmp_path) == f"https://hub.invalid/{repository}/releases"
