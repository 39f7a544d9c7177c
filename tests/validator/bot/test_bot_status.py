"""The check that a merge requires, the answer to /recheck, and conflicts."""

import sys
from pathlib import Path

import pytest

from validator.bot.comment import CHECK_NAME
from validator.bot.status import STATUS_NAME
from validator.core.report import PullRequest, Report
from validator.io.report_file import save_report

from support.commands import git, run, spawn
from support.fake_github import FAULTS, Refusal, token_for
from support.pulls import comment_event, commit

HEAD = "a" * 40
OLD_PERMISSIONS = {"contents": "read", "checks": "write", "issues": "write", "pull-requests": "write"}


def post(*flags, ok=True, status=0):
    about = PullRequest(number=1, commit=HEAD)
    save_report(Report(ok=ok, findings=[], collections=[], pull_request=about), Path("report.json"))
    return run("bot", "comment", "--report", "report.json", *flags, status=status)


@pytest.fixture
def ask(github, monkeypatch):
    """Comments /recheck, and makes that the event."""
    monkeypatch.setenv("GITHUB_EVENT_PATH", "event.json")

    def recheck():
        Path("event.json").write_text(comment_event(github.pulls[0], "ada", github=github))
        return github.comments[-1]["id"]

    return recheck


def test_the_status_follows_the_verdict(github):
    github.open_pull(HEAD)
    for ok in (False, True, True, False):
        post("--pr", 1, ok=ok)
        assert (github.meets(STATUS_NAME, HEAD), github.meets(CHECK_NAME, HEAD)) == (ok, ok)
    assert [status["state"] for status in github.statuses] == ["failure", "success", "failure"]


def test_the_comment_does_not_wait_for_the_libraries_that_read_sets(github):
    github.open_pull(HEAD)
    about = PullRequest(number=1, commit=HEAD)
    save_report(Report(ok=True, findings=[], collections=[], pull_request=about), Path("report.json"))
    command = ("builder", "bot", "comment", "--pr", 1, "--report", "report.json")
    log = spawn(sys.executable, "-X", "importtime", "-m", *command).err
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert imported & {"github", "numpy", "pyarrow", "jsonschema"} == {"github"}
    assert github.meets(STATUS_NAME, HEAD)


def test_an_old_workflow_may_do_without_the_status_but_a_new_one_may_not(github, monkeypatch):
    github.open_pull(HEAD)
    monkeypatch.setenv("GITHUB_TOKEN", token_for(OLD_PERMISSIONS))
    assert "commit status" in post("--pr", 1).err
    assert (github.meets(CHECK_NAME, HEAD), github.statuses) == (True, [])
    assert "commit status" in post("--pr", 1, "--require-status", status=3).err


def test_a_token_that_can_post_neither_the_status_nor_the_check_run_fails(github, monkeypatch):
    github.open_pull(HEAD)
    monkeypatch.setenv("GITHUB_TOKEN", token_for(OLD_PERMISSIONS | {"checks": "read"}))
    assert "commit status" in post("--pr", 1, status=3).err


@pytest.mark.parametrize("fault", ["502 before", Refusal(422, "Validation Failed")])
def test_a_status_that_is_not_posted_fails_the_job_but_costs_nothing_else(github, fault):
    pull = github.open_pull(HEAD)
    github.fault = lambda _, method, path: fault if path.startswith("/statuses") else None
    assert "commit status" in post("--pr", 1, status=3).err
    assert (len(github.comments), len(github.check_runs), len(pull["labels"])) == (1, 1, 1)


def test_a_comment_that_is_refused_leaves_no_earlier_pass_standing(github):
    github.open_pull(HEAD)
    post("--pr", 1)
    github.fault = lambda _, method, path: Refusal(403, "Locked") if method == "PATCH" else None
    post("--pr", 1, ok=False, status=3)
    assert (github.meets(STATUS_NAME, HEAD), github.meets(CHECK_NAME, HEAD)) == (False, False)


def test_each_recheck_posts_the_same_result_again_and_answers(github, ask):
    github.open_pull(HEAD)
    post("--pr", 1)
    for posted in (2, 3):
        asked = ask()
        post()
        assert (len(github.statuses), len(github.check_runs)) == (posted, posted)
        assert f"/pull/1#issuecomment-{asked})" in github.comments[0]["body"]
        assert github.reactions[-1] == (asked, "rocket")


def test_a_recheck_that_broke_down_repeats_the_result_that_stands(github, ask):
    github.open_pull(HEAD)
    post("--pr", 1)
    asked = ask()
    run("bot", "comment", "--report", "missing.json", status=0)
    assert [status["state"] for status in github.statuses] == ["success", "success"]
    assert github.reactions == [(asked, "confused")]


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.slow
def test_a_fault_at_any_request_of_a_recheck(github, ask, fault):
    def attempt(faulty):
        github.reset()
        github.open_pull(HEAD)
        asked = ask()
        github.fault = lambda number, *_: fault if number == faulty else None
        post("--require-status")
        assert (len(github.comments), github.reactions) == (2, [(asked, "rocket")]), faulty
        assert github.meets(STATUS_NAME, HEAD)
        return len(github.requests)

    for faulty in range(attempt(None)):
        attempt(faulty)


def merge_another_entry(stock):
    stock.entries[-1] |= {"title": "Theirs", "url": "theirs.gmt"}
    stock.write("theirs.gmt", "T\tt\tBAX\n")
    commit(stock.save().root)


def test_a_conflict_is_reported_and_its_hint_mends_it(stock, github, propose, bot):
    stock.add("A\ta\tTP53\n", title="Ours")
    pull = propose()
    merge_another_entry(stock)
    github.reads_until_mergeable = 5
    body = bot(pull)
    assert ("Passed" in body, body.count("`cannot-merge`"), "validate --fix" in body) == (False, 1, True)
    assert not github.meets(STATUS_NAME, pull["head"]["sha"])

    git(stock.root, "checkout", "--quiet", pull["head"]["sha"])
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    spawn("git", *identity, "pull", "--no-rebase", ".", "main", status=1)
    run("validate", "--fix", "--offline", status=0)
    pull["head"]["sha"], pull["base"]["sha"] = commit(stock.root), git(stock.root, "rev-parse", "main")
    git(stock.root, "checkout", "--quiet", "main")
    assert "✅ Passed" in bot(pull)


def test_no_pass_while_github_has_not_said_that_it_can_merge(github):
    github.open_pull(HEAD)
    github.reads_until_mergeable = 100
    post("--pr", 1)
    assert "could not finish" in github.comments[0]["body"]
    assert [status["state"] for status in github.statuses] == ["error"]
    post("--pr", 1, ok=False)
    assert "Needs changes" in github.comments[0]["body"]


@pytest.mark.parametrize("fault", ["502 after", "dropped before"])
def test_only_a_pass_with_a_new_conflict_is_taken_back_whatever_request_fails(stock, github, propose, bot, fault):
    stock.write("README.md", "Words")
    prose = propose()
    stock.add("A\ta\tTP53\n", title="Ours")
    passed = propose()
    stock.entries.pop()
    stock.add("A\ta\tNOPE\n", title="Wrong")
    failed = propose()
    before = [bot(pull) for pull in (prose, passed, failed)]
    merge_another_entry(stock)

    def attempt(faulty):
        github.comments[1]["body"] = before[1]
        github.requests.clear()
        github.fault = lambda number, *_: fault if number == faulty else None
        assert run("bot", "conflicts", status=0).out.split()[-1] == passed["html_url"]
        first, second, third = (comment["body"] for comment in github.comments)
        assert (first, "`cannot-merge`" in second, third) == (before[0], True, before[2]), faulty
        return len(github.requests)

    for faulty in range(attempt(None)):
        attempt(faulty)
    assert [github.meets(STATUS_NAME, pull["head"]["sha"]) for pull in (prose, passed)] == [True, False]
