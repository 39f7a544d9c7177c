"""The bot's second job: one comment, a check run and a label."""

import os
import shutil
from pathlib import Path

import pytest

from validator.bot.wording import MARKER, comment_body
from validator.core.finding import Finding
from validator.core.report import Change, PullRequest, Report, Summary
from validator.io.report_file import save_report

from support.commands import run
from support.fake_github import BOT, FAULTS, RETRY_AFTER, Refusal
from support.pulls import comment_event, run_event
from support.stock import MANY, gmt

HEAD, NEWER = "a" * 40, "b" * 40
ABOUT = PullRequest(number=1, commit=HEAD, base_commit="c" * 40)
ERROR = Finding(rule="blank-field", severity="error", message="Blank.", hint="Fill it.", file="manifest.json", line=3)


def comment(*findings, status=0, **fields):
    report = Report(ok=not findings, findings=list(findings), pull_request=ABOUT, **{"collections": []} | fields)
    save_report(report, Path("report.json"))
    return run("bot", "comment", "--pr", 1, "--report", "report.json", status=status)


def state(github):
    return (
        [found["body"].split("\n")[1] for found in github.comments],
        [found["conclusion"] for found in github.check_runs],
        [label["name"] for label in github.pulls[0]["labels"]],
    )


NEEDS_CHANGES = (["## ❌ Needs changes"], ["failure"], ["feedstock: needs changes"])
THEN_PASSED = (["## ✅ Passed"], ["failure", "success"], ["feedstock: passed"])


def test_one_comment_is_edited_in_place(github):
    github.open_pull(HEAD)
    comment(ERROR)
    assert state(github) == NEEDS_CHANGES
    assert github.check_runs[0]["output"]["annotations"][0]["start_line"] == 3
    comment()
    assert state(github) == THEN_PASSED
    writes = github.writes()
    comment()
    assert github.writes() == writes


def test_ours_is_the_comment_with_our_author_and_our_marker_on_any_page(github):
    github.open_pull(HEAD)
    github.page_size = 2
    others = [(f"{MARKER}\nforged", "eve"), ("another workflow", BOT), (f"> {MARKER}", BOT)]
    for body, login in [*others, (f"{MARKER}\nold", BOT), (f"{MARKER}\nspare", BOT)]:
        github.add_comment(1, body, login)
    comment()
    assert [(found["body"], found["user"]["login"]) for found in github.comments[:-1]] == others
    assert "Passed" in github.comments[-1]["body"]


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("commented_before", [False, True])
@pytest.mark.slow
def test_a_fault_at_any_request_still_ends_with_one_comment(github, pauses, fault, commented_before):
    def attempt(faulty):
        github.reset()
        github.open_pull(HEAD)
        if commented_before:
            comment(ERROR)
        github.requests.clear()
        pauses.clear()
        github.fault = lambda number, *_: fault if number == faulty else None
        comment() if commented_before else comment(ERROR)
        assert state(github) == (THEN_PASSED if commented_before else NEEDS_CHANGES), faulty
        return len(github.requests)

    for faulty in range(attempt(None)):
        attempt(faulty)
        assert pauses == [RETRY_AFTER if fault == "rate limit" else 1]


def test_a_slow_run_does_not_overwrite_a_newer_commits_result(github):
    pull = github.open_pull(HEAD)
    comment(ERROR)
    for path in ("", "/issues/1/comments"):
        pull["head"]["sha"] = HEAD
        github.fault = lambda _, method, asked, path=path: pull["head"].update(sha=NEWER) if asked == path else None
        assert "moved on" in comment().err
        assert state(github) == NEEDS_CHANGES


def test_a_label_that_cannot_be_set_does_not_fail_the_bot(github):
    github.open_pull(HEAD)["labels"].append({"name": "help wanted"})
    github.fault = lambda _, method, path: Refusal(403, "Forbidden") if "labels" in path else None
    assert "warning" in comment().err
    assert state(github) == (["## ✅ Passed"], ["success"], ["help wanted"])


def test_thousands_of_findings_fit(github):
    github.open_pull(HEAD)
    summaries = [
        Summary(entry=n, title="肝" * 500, species="9606", sets=1, identifiers=1, matched=1) for n in range(3000)
    ]
    changes = [Change(kind="added", title="🧬" * 500, species="9606")] * 3000
    note = ERROR.model_copy(update={"severity": "note"})
    comment(*[note] * 3000, *[ERROR] * 3000, collections=summaries, changes=changes)
    body = github.comments[0]["body"]
    assert state(github) == NEEDS_CHANGES
    assert len(body.encode()) < 65_535
    assert ("There is no room for" in body, "**Note**" in body, "/recheck" in body) == (True, False, True)


def test_a_check_that_broke_down_is_told_as_our_failure(github, monkeypatch):
    monkeypatch.setenv("GITHUB_EVENT_PATH", "event.json")
    Path("event.json").write_text(run_event(github.open_pull(HEAD)))
    run("bot", "comment", "--report", "missing.json", status=0)
    assert state(github) == (["## 🔧 The check could not finish"], ["failure"], ["feedstock: check failed"])


def test_a_strangers_recheck_posts_nothing(github, monkeypatch):
    monkeypatch.setenv("GITHUB_EVENT_PATH", "event.json")
    Path("event.json").write_text(comment_event(github.open_pull(HEAD), "eve"))
    run("bot", "comment", "--report", "missing.json", status=0)
    assert github.writes() == []


@pytest.mark.parametrize(
    ("token", "status", "words"), [("", 1, "GITHUB_TOKEN"), ("x", 3, "401"), ("read-token", 3, "403")]
)
def test_a_token_that_will_not_do(github, monkeypatch, token, status, words):
    github.open_pull(HEAD)
    monkeypatch.setenv("GITHUB_TOKEN", token)
    assert words in comment(status=status).err


@pytest.mark.parametrize("case", ["passed", "warnings", "needs-changes", "our-failure", "no-entry"])
def test_the_wording(stock, tmp_path, case):
    """After a change of wording, run this with FEEDSTOCK_UPDATE_COMMENTS=1 and read the difference."""
    stock.add(url="https://example.org/old.gmt", title="Old")
    base = shutil.copytree(stock.root, tmp_path / "base") / "manifest.json"
    if case != "no-entry":
        stock.add(gmt([(f"S{n}", "text", MANY[: n + 1]) for n in range(40)]), title="Liver markers")
    if case == "warnings":
        stock.write("sets1.gmt", "Table S2\n" + gmt([("A", "a", [*MANY, "2-Sep"])]))
        del stock.entries[0]
    if case == "needs-changes":
        stock.add(species="human", title="Kidney").add("A\ta\t7157\t581\n", title="Heart")
    if case == "our-failure":
        for root in (stock.root, base.parent):
            (root / "genes/9606_entrez.tsv.gz").unlink()
    about = ABOUT.model_copy(update={"also_changes": ["code", "workflows"] * (case == "no-entry")})
    report = Report.model_validate(stock.save().validate("--base", base).report | {"pull_request": about})
    body = comment_body(report, about, "https://github.com/lab/feedstock") + "\n"
    path = Path(__file__).with_name("comments") / f"{case}.md"
    if os.environ.get("FEEDSTOCK_UPDATE_COMMENTS"):
        path.write_text(body, encoding="utf-8")
    assert body == path.read_text(encoding="utf-8")
