"""The bot's first job: which pull request, and what it reads of it."""

import json
import shutil
from pathlib import Path

import pytest

from validator.io.report_file import load_report
from validator.render.verdict import Verdict

from support.commands import run
from support.fake_github import Refusal
from support.pulls import comment_event, commit, run_event
from support.stock import HUMAN, Findings, gmt, write_genes, write_lines

REPORT = Path("../report.json")


def check(*flags):
    ran = run("bot", "check", "--out", REPORT, *flags)
    ran.out = REPORT.read_text()
    return Findings(ran)


def test_the_head_commit_is_read_as_data_and_nothing_is_written(stock, github, web, propose):
    stock.add("A\ta\tNOPE\n", title="New")
    pull = propose()
    found = check("--pr", 1)
    assert (found.only("low-match-rate")["entry"], github.writes(), web.log) == (2, [], [])
    about = {"number": 1, "commit": pull["head"]["sha"], "base_commit": pull["base"]["sha"], "also_changes": []}
    assert found.report["pull_request"] == about
    assert not (stock.root / "sets2.gmt").exists()


def verdict():
    return Verdict.of(load_report(REPORT))


def test_a_new_species_comes_with_its_first_collection_and_other_changes_are_named(stock, web, propose):
    stock.add(species="10116").limit(parallel_downloads=2)
    write_genes(stock.root / "genes", "10116", HUMAN)
    stock.write("validator/check.py", "")
    stock.write(".github/workflows/check.yml", "")
    propose()
    found = check("--pr", 1)
    assert (found.status, [read["species"] for read in found.report["collections"]], web.log) == (0, ["10116"], [])
    assert found.report["pull_request"]["also_changes"] == ["code", "gene files", "settings", "workflows"]


@pytest.mark.parametrize(
    ("name", "text", "rule"),
    [
        ("feedstock.toml", "gens = 1", "invalid-settings"),
        ("feedstock.toml", 'genes = "gnes"', "invalid-gene-files"),
        ("feedstock.toml", "limits.cells = 2", "limit-exceeded"),
        ("feedstock.toml", "limits.manifest_entries = 1", "limit-exceeded"),
        ("genes/9606_entrez.tsv.gz", "oops\n", "invalid-gene-files"),
        ("genes/9606_entrez.tsv.gz", None, "invalid-gene-files"),
    ],
)
def test_a_fault_that_the_pull_request_brings_needs_changes(stock, propose, name, text, rule):
    if text:
        stock.write(name, text)
    else:
        (stock.root / name).unlink()
    propose()
    found = check("--pr", 1, "--allow-private-hosts")
    assert (rule in found.rules("error"), found.report["changes"], verdict()) == (True, [], Verdict.NEEDS_CHANGES)


def test_gene_files_that_the_default_branch_broke_are_our_failure(stock, propose):
    stock.add("A\ta\tTP53\n")
    write_genes(stock.root / "genes", "10116", HUMAN)
    propose()
    stock.write("genes/9606_entrez.tsv.gz", "oops\n")
    assert ("invalid-gene-files" in check("--pr", 1).rules(), verdict()) == (True, Verdict.OUR_FAILURE)


@pytest.mark.parametrize("place", ["{outside}", "../outside", "link", "untracked", "/genes"])
def test_a_new_gene_folder_is_never_looked_for_on_this_machine(stock, propose, tmp_path, place):
    outside = shutil.copytree(stock.root / "genes", tmp_path / "outside")
    (stock.root / "link").symlink_to(outside)
    stock.write("feedstock.toml", f'genes = "{place.format(outside=outside)}"')
    propose()
    shutil.copytree(outside, stock.root / "untracked")
    found = check("--pr", 1)
    assert ("does not exist" in found.of("invalid-gene-files")["message"], found.report["collections"]) == (True, [])


def test_a_pull_request_may_bring_a_history_of_entrez_ids(stock, propose):
    history = stock.root / "genes/9606_history.tsv.gz"
    write_lines(history, ["99", *[""] * (len(HUMAN) - 1)])
    stock.add("A\ta\t99\t581\n", id="entrez")
    propose()
    assert not history.exists()
    assert "replaced-id" in check("--pr", 1).rules("warning")


def test_gene_files_may_move_within_the_repository(stock, propose):
    (stock.root / "genes").rename(stock.root / "moved")
    stock.add("A\ta\tTP53\n").write("feedstock.toml", 'genes = "moved"')
    propose()
    found = check("--pr", 1)
    assert (found.status, len(found.report["collections"])) == (0, 1)


def test_a_new_gene_server_is_guarded_and_must_answer(stock, web, propose):
    stock.write("feedstock.toml", f'genes = "{web.url}/genes"')
    web.serve("/genes/9606_gene-version.tsv", 503)
    propose()
    assert ("invalid-gene-files" in check("--pr", 1).rules(), web.log) == (True, [])
    check("--pr", 1, "--allow-private-hosts")
    assert (503 in web.statuses("/genes/9606_gene-version.tsv"), verdict()) == (True, Verdict.NEEDS_CHANGES)


def test_a_raised_limit_counts_only_once_it_is_merged(stock, propose):
    stock.add().limit(cells=900_000_000)
    propose()
    stock.limit(cells=2)
    found = check("--pr", 1)
    found.only("limit-exceeded", "cells is 2")
    assert "raises cells" in found.of("not-checked")["message"]
    stock.limit(cells=900_000_000)
    assert check("--pr", 1).status == 0


def test_a_change_to_a_gmt_alone_is_checked(stock, propose):
    stock.write("sets.gmt", gmt().replace("\t", ","))
    propose()
    assert check("--pr", 1).only("wrong-separator")["file"] == "sets.gmt"


def test_a_pull_request_that_touches_no_entry_passes_though_main_has_moved_on(stock, propose):
    stock.write("README.md", "Better words")
    pull = propose()
    stock.add(title="Merged since")
    pull["base"]["sha"] = commit(stock.root)
    found = check("--pr", 1)
    assert (found.status, found.all, found.report["changes"]) == (0, [], [])


@pytest.mark.parametrize(
    ("target", "rules"), [("own.gmt", []), ("../own.gmt", ["path-outside-feedstock"]), ("link.gmt", ["file-not-found"])]
)
def test_symlinks_in_the_commit(stock, propose, target, rules):
    stock.write("own.gmt", "A\ta\tTP53\n")
    (stock.root / "link.gmt").symlink_to(target)
    stock.add(url="link.gmt")
    propose()
    assert check("--pr", 1).rules() == rules


def test_a_file_of_the_checkout_that_is_not_in_the_commit_is_not_read(stock, propose):
    stock.add(url=".git/config")
    propose()
    assert check("--pr", 1).only("file-not-found")


def test_a_deleted_manifest_needs_changes(stock, propose):
    stock.manifest.unlink()
    propose()
    assert check("--pr", 1).only("file-not-found", "manifest.json")


@pytest.mark.parametrize("path", ["/git/trees", "/git/blobs"])
@pytest.mark.parametrize("fault", ["502 before", Refusal(404, "Not Found")])
def test_githubs_failure_is_reported_as_ours(stock, github, propose, path, fault):
    stock.add()
    pull = propose()
    github.fault = lambda _, method, asked: fault if asked.startswith(path) else None
    found = check("--pr", 1)
    found.only("internal-failure", "GitHub")
    assert found.report["pull_request"]["commit"] == pull["head"]["sha"]


@pytest.fixture
def checked_on(tmp_path, monkeypatch):
    """The number of the pull request that an event gets checked, or None."""
    monkeypatch.setenv("GITHUB_EVENT_PATH", str(tmp_path / "event.json"))

    def checked(event):
        (tmp_path / "event.json").write_text(event)
        run("bot", "check", "--out", REPORT, status=0)
        return json.loads(REPORT.read_text())["pull_request"]["number"] if REPORT.exists() else None

    return checked


def test_a_run_finds_its_pull_request_by_commit_and_repository(github, propose, checked_on):
    other, pull = propose(author="eve"), propose()
    other["head"]["sha"] = pull["head"]["sha"]
    event = run_event(pull)
    assert checked_on(event) == 2
    assert checked_on(event.replace("ada/feedstock", "ada/another")) is None
    assert checked_on(event.replace(pull["head"]["sha"], "e" * 40)) is None
    github.open_pull(pull["head"]["sha"])
    assert checked_on(event) is None


@pytest.mark.parametrize("fork", ["ada/renamed", "lab/second-copy", "lab/feedstock"])
def test_a_run_finds_a_fork_of_any_owner_and_name(github, propose, checked_on, fork):
    first, github.page_size = propose(), 1
    head, base = first["head"]["sha"], first["base"]["sha"]
    pull = github.open_pull(head, base, fork=fork)
    github.open_pull(head, base, branch="another", fork=fork)
    github.open_pull(head, base)["head"]["repo"] = None
    assert checked_on(run_event(pull)) == pull["number"]


@pytest.mark.parametrize(
    ("login", "body", "association", "expected"),
    [
        ("ada", "/recheck", "NONE", 1),
        ("ada", "/recheck please\r\n", "NONE", 1),
        ("owner", "/recheck", "OWNER", 1),
        ("private-member", "/recheck", "CONTRIBUTOR", 1),
        ("eve", "/recheck", "CONTRIBUTOR", None),
        ("reader", "/recheck", "MEMBER", None),
        ("reader", "/recheck", "COLLABORATOR", None),
        ("ada", "/rechecked", "NONE", None),
    ],
)
def test_recheck_is_for_the_author_and_maintainers(github, propose, checked_on, login, body, association, expected):
    github.writers |= {"owner", "private-member"}
    assert checked_on(comment_event(propose(), login, body, association)) == expected


def test_a_title_that_was_merged_since_the_branch_point_is_taken(stock, propose):
    stock.add("A\ta\tTP53\n", title="Liver", url="mine.gmt")
    propose()
    stock.entries[-1]["title"] = "Lung"
    stock.entries[-1]["url"] = "theirs.gmt"
    stock.save()
    assert check("--pr", 1).status == 0
    stock.entries[-1]["title"] = "liver"
    stock.save()
    assert check("--pr", 1).only("duplicate-title", "meanwhile")["entry"] == 2
