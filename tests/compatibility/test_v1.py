"""What version 0.1.0 wrote and accepted still works. These tests use commands only, as a user does."""

import json
import re
import shutil
import signal
import subprocess
import threading
from pathlib import Path

import pytest

from support.commands import git, run, spawn, unix_only
from support.fake_github import BOT
from support.pulls import commit, run_event, start_repository
from support.runner import Runner
from support.stock import ROOT, contents, unpacked, write
from support.web import silent

V1 = Path(__file__).parent / "v1"
FIRST_TAG = "indices-v0.1.0"
WORDING = ("message", "hint")


def stored_text(name):
    return (V1 / name).read_text(encoding="utf-8")


def stored_json(name):
    return json.loads(stored_text(name))


def unpacked_files(folder):
    """Returns each file's contents but the provenance's. Another compressor may pack them differently."""
    return {path.name: unpacked(path) for path in folder.iterdir() if path.name != "provenance.json"}


def assert_keeps(old, new, may_differ=(), where="$"):
    """Asserts that `new` has every field of `old`, with the same value unless it may differ. It may have more."""
    assert type(new) is type(old), where
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where}.{key} is gone"
            if key not in may_differ:
                assert_keeps(value, new[key], may_differ, f"{where}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), where
        for number, value in enumerate(old):
            assert_keeps(value, new[number], may_differ, f"{where}[{number}]")
    else:
        assert new == old, where


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    write(Path(name), text.replace(old, new))


@pytest.fixture(autouse=True)
def feedstock(_own_folders, tmp_path, monkeypatch):
    """A copy of the stored feedstock as the current folder, with the other stored files beside it."""
    folder = shutil.copytree(V1, tmp_path / "v1") / "feedstock"
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def released(github):
    """GitHub, with the stored database's release."""
    github.add_release(FIRST_TAG, body=stored_text("release-notes.md"))
    return github


@pytest.fixture
def runner(feedstock, github, tmp_path):
    """Plays the stored workflows, not today's."""
    github.repository = feedstock
    return Runner(github, tmp_path, root=V1 / "feedstock")


def propose_a_wrong_entry(github, feedstock):
    """Opens the pull request that the stored bot report is about."""
    github.repository, base = feedstock, start_repository(feedstock)
    git(feedstock, "checkout", "--quiet", "--detach")
    entries = stored_json("feedstock/manifest.json")
    entries.append(entries[0] | {"title": "New", "name": "new", "id": "Entrez"})
    write(Path("manifest.json"), json.dumps(entries, indent=4) + "\n")
    head = commit(feedstock)
    git(feedstock, "checkout", "--quiet", "main")
    return github.open_pull(head, base)


# Commands, rules and exit statuses


@pytest.mark.parametrize(("command", "flags"), stored_json("commands.json").items())
def test_a_command_keeps_its_flags_and_their_choices(command, flags):
    options = run(*command.split(), "--help", status=0).out.partition("Options:")[2]
    # A flag that is only mentioned in another's description does not count.
    declared = " ".join(re.findall(r"^  (-.*?)(?:  |$)", options, re.MULTILINE))
    assert set(flags) - set(re.findall(r"[\w-]+", declared)) == set()


def test_validate_is_a_program_of_its_own_too():
    assert spawn("validate", "manifest.json", "--format", "json").json["ok"]


def test_every_rule_keeps_its_name():
    documented = (ROOT / "docs/rules.md").read_text(encoding="utf-8")
    assert [rule for rule in stored_text("rules.txt").split() if f"`{rule}`" not in documented] == []


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("validate manifest.json", 0),
        ("validate manifest.json --offline --species 9606 --genes genes --base manifest.json", 0),
        ("validate manifest.json --view panel.nal", 0),
        ("validate manifest.json --strict", 1),
        ("validate panel.txt", 1),
        ("verify genes", 1),
        ("validate manifest.json --no-such-flag", 2),
        ("build manifest.json", 2),
    ],
)
def test_exit_statuses(arguments, status):
    run(*arguments.split(), status=status)


def test_a_failing_service_is_status_3(github):
    github.fault = lambda *_: "502 before"
    run("publish", "../database", status=3)


@unix_only
def test_ctrl_c_is_status_130(web):
    asked = threading.Event()

    def stall(exchange):
        asked.set()
        silent(exchange)

    flags = ["--species", "9606", "--gene-info", web.serve("/gene_info", stall), "--allow-private-hosts"]
    # A test run in the background would hand down an ignored SIGINT.
    with subprocess.Popen(
        ["feedstock", "genes", *flags, "--out", "genes"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert asked.wait(60)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130


# The feedstock


def test_the_report_keeps_its_fields_and_values():
    report = run("validate", "manifest.json", "--format", "json", status=0).json
    assert_keeps(stored_json("report.json"), report, WORDING)


def test_the_settings_are_obeyed():
    edit("feedstock.toml", "manifest_entries = 20000", "manifest_entries = 2")
    assert "manifest_entries" in run("validate", "manifest.json", status=1).text


def test_the_same_annotation_gives_the_same_gene_files():
    run("genes", "--species", 9606, "--gene-info", "../gene_info.tsv", "--out", "new", status=0)
    assert_keeps(unpacked_files(V1 / "feedstock/genes"), unpacked_files(Path("new")))


def test_add_appends_to_the_manifest():
    write(Path("more.gmt"), "MORE\tMore genes\tBAX\tMYC\n")
    fields = {"title": "More", "description": "More sets.", "maintainer": "The lab", "source": "https://example.org"}
    run("add", "more.gmt", *(f"--{name}={value}" for name, value in fields.items()), status=0)
    added = fields | {"species": "9606", "id": "symbol", "url": "more.gmt"}
    assert_keeps([*stored_json("feedstock/manifest.json"), added], json.loads(Path("manifest.json").read_bytes()))


def test_the_alias_file_selects_the_same_sets():
    run("build", "manifest.json", "--view", "panel.nal", "--out", "panel", status=0)
    assert_keeps(contents(V1 / "panel"), contents(Path("panel")))


# The database and the look-up index


def test_the_database_verifies_unless_it_is_damaged():
    run("verify", "../database", status=0)
    edit("../database/9606_sets.tsv", "ARREST", "ARRESX")
    run("verify", "../database", status=1)


def test_a_new_build_replaces_the_database_with_the_same_data():
    edit("../database/provenance.json", '"version": "0.1.0"', '"version": "replace me"')
    run("build", "manifest.json", "--out", "../database", status=0)
    assert_keeps(unpacked_files(V1 / "database"), unpacked_files(Path("../database")))
    provenance = json.loads(Path("../database/provenance.json").read_bytes())
    assert provenance["version"] != "replace me"
    assert_keeps(stored_json("database/provenance.json"), provenance, ("version", "files", "settings_sha256"))


def test_the_database_can_be_gathered():
    run("gather", "../database", "--out", "gathered", status=0)
    assert unpacked_files(Path("gathered")) == unpacked_files(V1 / "database")


@pytest.mark.parametrize("query", stored_json("queries.json"), ids=lambda query: query["folder"] + query["flags"][0])
def test_queries_give_the_same_answers(query):
    answer = run("query", V1 / query["folder"], *query["flags"], "--format", "json", status=0).json
    assert_keeps(query["answer"], answer)


@pytest.mark.parametrize("out", ["new", "../lookup"])
def test_the_database_exports_the_same_index_also_over_the_old_one(out):
    run("export", "emblcd", "../database", "--species", 9606, "--out", out, status=0)
    assert_keeps(contents(V1 / "lookup"), contents(Path(out)))


# What is on GitHub


def test_the_database_can_be_published(github):
    run("publish", "../database", status=0)
    assert github.published_with == {FIRST_TAG: contents(V1 / "database")}


@pytest.mark.parametrize("rebuilt", [False, True])
def test_the_release_notes_show_that_nothing_changed(released, rebuilt):
    if rebuilt:
        run("build", "manifest.json", "--out", "../database", status=0)
    assert f"unchanged since {FIRST_TAG}" in run("publish", "../database", status=0).out
    assert released.writes() == []


def test_the_release_notes_show_which_collection_changed(released):
    edit("collections/damage.gmt", "BAX", "MYC")
    run("build", "manifest.json", "--out", "../database", status=0)
    run("publish", "../database", status=0)
    assert released.latest == "indices-v0.1.1"
    notes = released.releases[-1]["body"]
    assert re.findall(r'^- (\w+): `"(\w+)"`', notes, re.MULTILINE) == [("Changed", "Damage")]


def test_the_bots_report_keeps_its_fields_and_values(github, feedstock):
    propose_a_wrong_entry(github, feedstock)
    run("bot", "check", "--pr", 1, "--out", "../new.json", status=1)
    report = json.loads(Path("../new.json").read_bytes())
    assert_keeps(stored_json("bot-report.json"), report, (*WORDING, "commit", "base_commit"))


def test_the_bot_posts_its_old_report_into_its_old_comment(github):
    pull = github.open_pull(stored_json("bot-report.json")["pull_request"]["commit"])
    old = dict(github.add_comment(1, stored_text("bot-comment.md"), BOT))
    run("bot", "comment", "--pr", 1, "--report", V1 / "bot-report.json", status=0)
    (comment,) = github.comments
    assert comment["id"] == old["id"]
    assert github.html in comment["body"]
    assert "`unknown-id-type`" in comment["body"]
    assert pull["labels"] == [{"name": "feedstock: needs changes"}]
    assert [(check["name"], check["conclusion"]) for check in github.check_runs] == [("Feedstock bot", "failure")]


def test_the_link_watch_reads_its_old_report_and_closes_its_old_issue(runner, github, feedstock):
    run("links", "--report", V1 / "links-report.json")
    (issue,) = github.issues
    assert "`url-not-found`" in issue["body"]
    issue["body"] = stored_text("links-issue.md")
    assert runner.play("links", start_repository(feedstock)) == {"try": 0, "track": 0}, runner.log
    assert [issue["state"] for issue in github.issues] == ["closed"]


def test_the_check_and_bot_workflows_refuse_a_wrong_entry(runner, github, feedstock):
    pull = propose_a_wrong_entry(github, feedstock)
    assert runner.play("check", pull["head"]["sha"]) == {"validate": 1}, runner.log
    assert "unknown-id-type" in runner.log
    assert runner.play("bot", pull["base"]["sha"], run_event(pull)) == {"check": 0, "comment": 0}, runner.log
    assert "`unknown-id-type`" in github.comments[0]["body"]


def test_the_release_workflow_publishes_the_same_data(runner, github, feedstock):
    assert runner.play("release", start_repository(feedstock)) == {"plan": 0, "build 9606": 0, "publish": 0}, runner.log
    assert github.published_with[FIRST_TAG]["9606_set2gene.tsv"] == (V1 / "database/9606_set2gene.tsv").read_bytes()
