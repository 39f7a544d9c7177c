"""Whose a collection is, after squash merges and corrections."""

import json
from pathlib import Path

import pytest

from validator.bot.owners import owner_of
from validator.io.github import GitHub
from validator.manifest.feedstock import Feedstock

from support.commands import git
from support.fake_github import BOT, REPO, token_for
from support.pulls import commit, start_repository
from support.stock import entry

READS = {"contents": "read", "pull-requests": "read", "issues": "read"}
ALL_NEW = {"title": "New", "url": "new.gmt", "description": "Other.", "source": "Elsewhere"}


@pytest.fixture(params=["manifest", "entry files"])
def merge(request, stock, github):
    """Squashes a pull request, by default the form's, after which the second collection has these fields."""
    stock.add(title="First", description="The first.", source="Another paper")
    if request.param == "entry files":
        stock.use_entry_files()
    github.repository = stock.root
    start_repository(stock.root)

    def squashed(login, fields, opener=BOT, fork=REPO, withdraws=False):
        git(stock.root, "checkout", "--quiet", "--detach")
        entries = [entry(**{"url": "mine.gmt"} | fields)] if fields is not None else []
        if request.param == "manifest":
            stock.entries[1:] = entries
            stock.save()
        else:
            for old in stock.root.glob("collections/*.json"):
                old.unlink()
            for one in entries:
                stock.write(f"collections/{one['title']}.json", json.dumps(one))
        if withdraws:
            stock.write("withdrawn/x.json", "{}")
        branch = f"feedstock-submission-{github.open_issue('', login)[0]['number']}"
        base = git(stock.root, "rev-parse", "main")
        return github.squash(github.open_pull(commit(stock.root), base, opener, branch, fork))

    return squashed


def owner(github, permissions=READS):
    return owner_of(GitHub(REPO, github.api.url, token_for(permissions)), Feedstock.open(Path("manifest.json")), 1)


def test_the_submitter_stays_the_owner_through_other_peoples_corrections(stock, github, merge):
    sha = merge("grace", {})
    assert git(stock.root, "log", "-1", "--format=%H %an") == f"{sha} {BOT}"
    assert owner(github) == "grace"
    for fields in ({"title": "Retitled"}, {"title": "Retitled", "url": "other.gmt"}, ALL_NEW):
        merge("linus", fields)
        assert owner(github) == "grace", fields


@pytest.mark.parametrize(("fields", "login"), [({"title": "New", "url": "new.gmt"}, "grace"), (ALL_NEW, "linus")])
def test_a_pull_request_by_hand_may_correct_a_collection_or_put_another_in_its_place(github, merge, fields, login):
    merge("grace", {})
    merge("eve", fields, opener="linus", fork="linus/feedstock")
    assert owner(github) == login


def test_a_withdrawn_collection_belongs_to_whoever_adds_it_again(github, merge):
    for description in "abcd":
        merge("grace", {"description": description})
    merge("grace", None, withdraws=True)
    merge("linus", {})
    assert owner(github) == "linus"


@pytest.mark.parametrize(
    ("login", "how"),
    [("grace", {"fork": "eve/feedstock"}), ("grace", {"opener": "other[bot]"}), ("ghost", {}), ("app[bot]", {})],
)
def test_only_the_forms_pull_request_and_a_persons_issue_name_an_owner(github, merge, login, how):
    merge(login, {}, **how)
    assert owner(github) is None


def test_a_missing_permission_or_issue_names_nobody(github, merge):
    merge("grace", {})
    for missing in READS:
        assert owner(github, {name: "read" for name in READS if name != missing}) is None
    github.issues.clear()
    assert owner(github) is None


def test_the_bot_mentions_the_submitter_and_shows_the_reason_for_a_withdrawal(stock, github, propose, bot):
    stock.add(title="Mine")
    issue, _ = github.open_issue("", "grace")
    base = github.squash(propose(author=BOT, fork=REPO, branch=f"feedstock-submission-{issue['number']}"))
    stock.entries.pop()
    stock.save().write("withdrawn/x.json", json.dumps({"title": "Mine", "species": "9606", "reason": "Ask @all."}))
    pull = propose()
    pull["base"]["sha"] = base
    body = bot(pull)
    assert 'Added by @grace.\n> - The reason for `"Mine"`: `"Ask @all."`\n' in body.partition("<details>")[0]
    assert ("✅" in body, "also changes" in body) == (True, False)
