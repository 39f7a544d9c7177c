"""The pre-commit hook's command, run by real git."""

import shlex

import pytest
import yaml

from support.commands import git, spawn
from support.stock import ROOT

(HOOK,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())


@pytest.fixture
def repository(stock):
    git(stock.add().limit(retries=1).root, "init")
    git(stock.root, "add", ".")
    return stock


@pytest.mark.parametrize("args", [HOOK["args"], ["manifest.json"]])
def test_a_commit_is_refused_until_its_gmt_file_is_added(repository, args):
    def commit(status):
        settings = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
        return spawn("git", *settings, "commit", "--all", "--message=Add sets", status=status)

    repository.write(".git/hooks/pre-commit", f"#!/bin/sh\n{HOOK['entry']} {shlex.join(args)}\n").chmod(0o755)
    repository.add("A\ta\tTP53\n", url="new sets/naïve [1].gmt")
    assert repository.validate().status == 0
    assert 'Git does not track "new sets/naïve [1].gmt"' in commit(1).text
    git(repository.root, "add", "new sets")
    commit(0)


@pytest.mark.parametrize("name", ["sets.gmt", "feedstock.toml", "genes/9606_symbol.tsv.gz"])
def test_an_ignored_file_is_missing_too(repository, name):
    repository.write(".gitignore", name)
    git(repository.root, "rm", "--cached", name)
    assert repository.validate("--tracked").only("file-not-found", name)


@pytest.mark.parametrize(("added", "left_out"), [("link.gmt", "real.gmt"), ("real.gmt", "link.gmt")])
def test_both_ends_of_a_link_are_needed(repository, added, left_out):
    repository.add(url="link.gmt").write("real.gmt", "A\ta\tTP53\n")
    (repository.root / "link.gmt").symlink_to("real.gmt")
    git(repository.root, "add", added)
    assert repository.validate("--tracked").only("file-not-found", left_out)


def test_a_feedstock_in_a_folder_of_the_repository(stock, tmp_path):
    stock.add()
    git(tmp_path, "init")
    git(tmp_path, "add", "stock")
    assert stock.validate("--tracked").all == []
    assert stock.add("A\ta\tTP53\n").validate("--tracked").only("file-not-found", "stock/sets1.gmt")


def test_outside_a_repository_it_says_what_it_did_not_check(stock, monkeypatch, tmp_path):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    assert stock.add().validate("--tracked").rules("error", "note") == ["not-checked"]
