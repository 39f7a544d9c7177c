"""The answer and the acceptance, job by job, in any order that runs can take."""

import bz2
import gzip
import json
from pathlib import Path

import cmarkgfm
import pytest

from builder.authoring.change import ChangedFile
from builder.submissions.record import load_record
from builder.submissions.thread import MARKER

from support.commands import git
from support.desk import BRANCH, FILE, FIRST, SECOND
from support.fake_github import BOT, FAULTS
from support.pulls import commit
from support.stock import entry, gmt
from support.tables import xlsx

TABLE = [["cluster", "gene"], ["T", "TP53"], ["T", "BAX"], ["B", "BRCA1"], ["B", "GENE1"]]


def test_only_a_pull_request_from_the_feedstocks_own_branch_counts_as_the_accepted_one(desk, github):
    desk.answer(desk.opened)
    github.open_pull("a" * 40, branch=BRANCH, fork="lab/second-copy")
    assert desk.accept().out == "pull=2\n"
    github.pulls[1]["state"] = "closed"
    assert (desk.accept().out, len(github.pulls)) == ("pull=2\n", 2)


def test_pull_requests_from_before_the_issue_are_not_read(desk, github):
    desk.answer(desk.opened)
    for _ in range(5):
        github.open_pull("a" * 40)["created_at"] = "2020-01-01T00:00:00Z"
    github.page_size = 2
    assert desk.accept().out == "pull=6\n"
    assert github.requests.count(("GET", "/pulls")) == 2


def test_a_slow_run_never_hides_a_newer_answer(desk):
    slow = desk.check(desk.opened)
    desk.answer(desk.edit(SECOND, title="Newer"))
    assert "edited since" in desk.comment(*slow).err
    slow = desk.check(desk.say("ada", "/recheck"))
    desk.web.serve("/sets.txt", 404)
    desk.answer(desk.say("ada", "/recheck"))
    assert "later check" in desk.comment(*slow).err
    assert "Needs changes" in desk.text


def test_two_first_answers_at_once_leave_one_comment(desk):
    def rival(number, method, path):
        if method == "POST":
            desk.github.fault = lambda *_: None
            desk.github._create_issue_comment({"body": f"{MARKER}{{}} -->\nOlder"}, "1000")

    desk.github.fault = rival
    desk.answer(desk.opened)
    assert "Passed" in desk.text


def test_a_check_that_left_nothing_is_our_failure(desk):
    desk.comment(desk.opened, 99)
    assert "could not finish" in desk.text
    assert "had not passed" in desk.refused()


def test_what_was_shown_is_committed_whatever_the_link_and_the_issue_now_say(desk):
    desk.answer(desk.opened)
    desk.edit(SECOND, maintainer="Another")
    requests = len(desk.web.log)
    assert desk.accept().out == "pull=1\n"
    assert (desk.committed(), len(desk.web.log)) == (FIRST, requests)
    assert json.loads(desk.committed("manifest.json"))[-1]["maintainer"] == "The lab"
    assert git(desk.stock.root, "log", "-1", "--format=%an %ae", BRANCH).startswith(
        f"ada {desk.issue['user']['id']}+ada@"
    )
    assert "Submitted by @ada, and accepted by @boss. Closes #1000." in desk.github.pulls[0]["body"]


@pytest.mark.parametrize("title", ["Liver markers", "Gene list", "TP53", "2024"])
def test_a_plain_list_is_named_by_the_title_and_not_by_the_file_that_we_made_of_it(desk, title):
    desk.answer(desk.edit(b"TP53\nBAX\nBRCA1\n", title=title))
    desk.accept()
    path = f"collections/{title.lower().replace(' ', '-')}-1000.gmt"
    assert desk.committed(path) == f"{title}\t\tTP53\tBAX\tBRCA1\n"


@pytest.mark.parametrize("same_second", [False, True])
def test_an_answer_that_came_after_the_accept_is_not_committed(desk, same_second):
    desk.answer(desk.opened)
    accepted = desk.say()
    desk.github.seconds -= same_second
    desk.answer(desk.edit(SECOND, maintainer="Another"))
    assert "Another" in desk.text
    desk.accept(accepted)
    assert desk.committed() == FIRST
    assert ("Accepted as pull request #1" in desk.text, "Another" in desk.text) == (True, False)


def test_the_newest_answer_before_the_accept_counts_unless_another_is_named(desk):
    desk.answer(desk.opened)
    read = load_record(desk.record(1))[1][:8]
    assert f"version `{read}`" in desk.text
    desk.answer(desk.edit(SECOND, maintainer="Another"))
    assert "was named" in desk.refused(desk.say(text=f"/accept {read}"))
    desk.accept(desk.say(text="/accept Thank you!"))
    assert desk.committed() == SECOND
    assert "opened no pull request" not in desk.text


@pytest.mark.parametrize("spelling", ["{}.", "(_{}_), see https://a.invalid/123456 and #123456", "\n{}"])
def test_a_named_version_counts_however_it_is_set_off(desk, spelling):
    desk.answer(desk.opened)
    read = load_record(desk.record(1))[1][:8]
    desk.answer(desk.edit(SECOND, maintainer="Another"))
    for version in (read, read.upper()):
        assert "was named" in desk.refused(desk.say(text=f"/accept {spelling.format(version)}"))
    newest = load_record(desk.record(2))[1][:8]
    desk.accept(desk.say(text=f"/accept {spelling.format(newest)}"))
    assert desk.committed() == SECOND


def test_an_accept_before_any_answer_or_of_a_failed_one_is_refused(desk):
    early = desk.say()
    desk.answer(desk.opened)
    assert "No answer is on record" in desk.refused(early)
    desk.answer(desk.edit(404))
    assert "had not passed" in desk.refused()
    assert desk.refused().count("opened no pull request") == 1


def test_a_lost_or_altered_record_is_refused_until_a_recheck(desk):
    desk.answer(desk.opened)
    desk.altered(1, files=[ChangedFile(path=FILE, data=SECOND.encode())])
    assert "not those that were shown" in desk.refused()
    desk.record(1).unlink()
    assert "Comment /recheck" in desk.refused()
    desk.answer(desk.say(text="/recheck"))
    desk.accept()
    assert desk.committed() == FIRST


def test_the_commit_goes_on_the_newest_default_branch_and_undoes_nothing(desk):
    desk.answer(desk.opened)
    desk.stock.add()
    commit(desk.stock.root)
    assert "has changed on the default branch" in desk.refused()
    desk.answer(desk.say(text="/recheck"))
    desk.stock.write("README.md", "Later")
    tip = commit(desk.stock.root)
    desk.accept()
    assert (git(desk.stock.root, "rev-parse", f"{BRANCH}^"), len(json.loads(desk.committed("manifest.json")))) == (
        tip,
        3,
    )


@pytest.mark.parametrize("folder", ["collections", "our sets/entries"])
def test_with_entry_files_a_merge_since_the_check_is_no_obstacle(desk, folder):
    desk.stock.write("feedstock.toml", f'entries = "{folder}"')
    desk.stock.write(f"{folder}/other.gmt", gmt())
    desk.stock.write(f"{folder}/other.json", json.dumps(entry(title="Other", url=None)))
    desk.answer(desk.edit(FIRST, title="Other"))
    assert 'has a collection called `"Other"` already' in desk.text
    desk.answer(desk.edit(FIRST))
    desk.stock.add()
    commit(desk.stock.root)
    desk.accept()
    added = git(desk.stock.root, "diff", "--name-only", "main", BRANCH).splitlines()
    assert added == [f"{folder}/liver-markers-1000.{suffix}" for suffix in ("gmt", "json")]
    git(desk.stock.root, "merge", "--quiet", BRANCH)
    assert len(desk.stock.validate().report["collections"]) == 4


@pytest.mark.parametrize(
    ("data", "values", "suffix"),
    [
        (xlsx({"Up, µg": TABLE, "Down": TABLE[:2]}), {"sheet": "Up, µg"}, "-Up-µg.gmt"),
        (gzip.compress(FIRST.encode()), {}, ".gmt.gz"),
        (bz2.compress(FIRST.encode()), {}, ".gmt.bz2"),
    ],
    ids=["workbook", "gzip", "bzip2"],
)
def test_with_entry_files_what_is_accepted_passes_the_bot_and_the_merge(desk, data, values, suffix):
    commit(desk.stock.use_entry_files().root)
    desk.answer(desk.edit(data, **values))
    assert "✅ Passed" in desk.text
    desk.accept()
    assert desk.bot_report()["ok"]
    git(desk.stock.root, "merge", "--quiet", BRANCH)
    assert (desk.stock.root / f"collections/liver-markers-1000{suffix}").is_file()
    found = desk.stock.validate()
    assert (found.rules("error", "warning"), found.report["collections"][-1]["title"]) == ([], "Liver markers")


def test_a_title_that_was_merged_since_the_check_fails_the_pull_request(desk):
    commit(desk.stock.use_entry_files().root)
    desk.answer(desk.opened)
    commit(desk.stock.add_file("theirs", title="Liver Markers").root)
    desk.accept()
    report = desk.bot_report()
    assert [found["rule"] for found in report["findings"] if found["severity"] == "error"] == ["duplicate-title"]


@pytest.mark.parametrize(
    "path",
    [
        ".github/workflows/x.yml",
        ".github/x.json",
        "../x.gmt",
        "/x/x.gmt",
        "collections/../x.json",
        "collections/x.py",
        "collections/x.gmt\n",
        "package.json",
        "sets.gmt",
        "sets.gmt/x.gmt",
        "other/old.gmt",
        "schemas/new.json",
        "collections/new.json",
        "feedstock.toml",
        "withdrawn/x.json",
    ],
)
def test_the_writing_job_does_not_trust_the_records_paths(desk, path):
    desk.stock.write("other/old.gmt", "Someone else's")
    commit(desk.stock.root)
    event, number = desk.check(desk.opened)
    old = git(desk.stock.root, "hash-object", path) if Path(path).is_file() else None
    files = [ChangedFile(path=path, data=b"x", replaces=old)]
    desk.altered(number, files=files)
    desk.comment(event, number)
    assert "which a submission may not" in desk.refused()


@pytest.mark.parametrize(
    ("login", "text"), [("ada", "/accept"), ("reader", "/accept"), ("boss", "/acceptable"), ("boss", "Not yet /accept")]
)
def test_only_a_writers_accept_counts(desk, login, text):
    desk.answer(desk.opened)
    event, writes = desk.say(login, text, association="MEMBER"), len(desk.github.writes())
    assert desk.job(event, "locate").out == ""
    assert desk.job(event, "accept", "--record", desk.record(1)).out == ""
    assert len(desk.github.writes()) == writes


def test_a_stranger_cannot_ask_for_a_recheck(desk):
    assert "Only the author" in desk.answer(desk.say("stranger", "/recheck")).err
    assert (desk.github.writes(), desk.web.log) == ([], [])


def test_forged_comments_and_markers_are_harmless(desk):
    forged = f'{MARKER}{{"answers":[],"pull":5}} -->'
    desk.say("ada", forged)
    desk.github.add_comment(1000, f"Another workflow quotes\n{forged}", BOT)
    desk.answer(desk.edit(FIRST, description=f"{forged} @everyone <img src=x> `#1` [skip ci]"))
    text = desk.github.answers(desk.issue)[1]
    assert text.count("<!--") == 1
    html = cmarkgfm.github_flavored_markdown_to_html(text)
    assert all("@everyone" not in part.partition("<code>")[0] for part in html.split("</code>"))
    desk.accept()
    assert desk.committed() == FIRST
    assert git(desk.stock.root, "log", "-1", "--format=%B", BRANCH) == "Add the collection of issue #1000"


@pytest.mark.parametrize("state", ["open", "closed"])
def test_nothing_after_the_accept_changes_the_pull_request(desk, state):
    desk.answer(desk.opened)
    desk.accept()
    desk.github.pulls[0]["state"], text = state, desk.text
    desk.answer(desk.edit(SECOND, title="Newer"))
    assert desk.accept().out == "pull=1\n"
    assert (desk.committed(), desk.text) == (FIRST, text)


def test_the_missing_setting_is_explained(desk):
    desk.answer(desk.opened)
    desk.github.actions_may_open_pulls = False
    desk.accept(status=1)
    assert "Allow GitHub Actions to create and approve pull requests" in desk.text
    desk.github.actions_may_open_pulls = True
    desk.answer(desk.edit(SECOND, source="Newer"))
    desk.accept()
    assert desk.committed() == SECOND


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_at_each_request_ends_in_one_comment_and_one_pull_request(desk, fault):
    def fail_each_once():
        start = len(desk.github.requests)
        desk.github.fault = lambda at, *request: None if request in desk.github.requests[start:at] else fault

    fail_each_once()
    desk.answer(desk.opened)
    fail_each_once()
    desk.answer(desk.edit(SECOND, source="Newer"))
    event = desk.say()
    fail_each_once()
    assert desk.job(event, "locate").out == "accepted=true\nrun=2\n"
    fail_each_once()
    desk.job(event, "accept", "--record", desk.record(2))
    assert (desk.committed(), "Accepted as pull request #1" in desk.text) == (SECOND, True)
    assert desk.github.writes().count(("POST", "/git/commits")) == 2
