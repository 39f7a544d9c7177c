"""Fixes that a contributor commits with a click."""

import json

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from validator.bot.review import MARKER, suggestion_body
from validator.core.report import Suggestion

from support.commands import git, run
from support.fake_github import BOT, FAULTS, Refusal
from support.fake_github.reviews import suggested_text
from support.pulls import commit

SETS = "A\ta\tTP53\n"


def manifest_at(stock, pull):
    return json.loads(git(stock.root, "show", f"{pull['head']['sha']}:manifest.json"))


def push(stock, pull, change):
    git(stock.root, "checkout", "--quiet", pull["head"]["sha"])
    stock.manifest.write_text(change(stock.manifest.read_text()))
    pull["head"]["sha"] = commit(stock.root)
    git(stock.root, "checkout", "--quiet", "main")


LAYOUTS = {
    "indented": lambda text: text,
    "one line": lambda text: json.dumps(json.loads(text)),
    "Windows": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "trailing comma": lambda text: text.rstrip("]\n") + ",\n]",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_suggestions_lead_to_a_pass_and_to_what_fix_gives(stock, github, propose, bot, layout):
    stock.add(SETS, title="New", species="human", id="Symbol")
    text = stock.manifest.read_text()
    before, _, after = text.rpartition('"maintainer"')
    stock.manifest.write_bytes(LAYOUTS[layout](f'{before}"maintaner"{after}').encode())
    pull = propose()
    git(stock.root, "checkout", "--quiet", pull["head"]["sha"])
    run("validate", "--fix", "--offline", status=0)
    fixed = json.loads(stock.manifest.read_bytes())
    git(stock.root, "checkout", "--quiet", "--force", "main")

    assert "with a click" in bot(pull)
    assert layout != "one line" or len(github.review_comments) == 1
    for _ in range(3):
        github.apply_suggestions(pull)
        if "✅ Passed" in bot(pull):
            break
    assert ("✅ Passed" in bot(pull), github.review_comments) == (True, [])
    assert json.loads(git(stock.root, "show", f"{pull['head']['sha']}:manifest.json").lstrip("\ufeff")) == fixed


def test_a_suggestion_is_never_made_twice_and_goes_when_it_is_stale(stock, github, propose, bot):
    stock.add(SETS, title="New", species="human", id="Symbol")
    pull = propose()
    bot(pull)
    others = [{"user": {"login": "eve"}, "body": MARKER}, {"user": {"login": BOT}, "body": "Another workflow"}]
    offered = list(github.review_comments)
    github.review_comments += [offered[0] | other | {"id": 900 + n} for n, other in enumerate(others)]
    bot(pull)
    push(stock, pull, lambda text: "\n\n" + text)
    bot(pull)
    assert (len(offered), len(github.review_comments), len(github.reviews)) == (2, 4, 1)

    github.apply_suggestions(pull, [found for found in github.suggestions(pull) if "9606" in found["body"]])
    bot(pull)
    assert (len(github.review_comments), len(github.reviews)) == (3, 1)
    assert manifest_at(stock, pull)[-1]["species"] == "9606"
    push(stock, pull, lambda text: text.replace('"Symbol"', '"symbol"'))
    bot(pull)
    assert [found["id"] for found in github.review_comments] == [900, 901]


def test_a_fix_outside_the_diff_is_left_out_and_the_others_are_offered(stock, github, propose, bot):
    far = {"id": "Symbol", **{name: value for name, value in stock.entries[0].items() if name != "id"}}
    stock.entries[0] = far
    base = commit(stock.save().root)
    stock.entries[0] = far | {"has_descriptions": "true"}
    stock.save()
    pull = propose()
    pull["base"]["sha"] = base
    assert "`unknown-id-type`" in bot(pull)
    assert [suggested_text(found["body"]).strip() for found in github.review_comments] == ['"has_descriptions": true']


@pytest.mark.parametrize("path", ["/pulls/1/files", "/pulls/1/comments", "/pulls/1/reviews"])
@pytest.mark.parametrize("fault", ["502 before", Refusal(422, "Unprocessable Entity")])
def test_a_refused_review_never_costs_the_comment(stock, github, propose, bot, path, fault):
    stock.add(SETS, title="New", species="human")
    github.fault = lambda _, method, asked: fault if asked == path else None
    assert "`species-not-taxid`" in bot(propose())
    assert ([status["state"] for status in github.statuses], github.reviews) == (["failure"], [])


def test_a_check_that_broke_down_leaves_good_suggestions_alone(stock, github, propose, bot):
    stock.add(SETS, title="New", species="human")
    pull = propose()
    bot(pull)
    github.fault = lambda _, method, path: "502 before" if path.startswith("/git/trees") else None
    assert "could not finish" in bot(pull)
    assert len(github.suggestions(pull)) == 1


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.slow
def test_a_fault_at_any_request_still_ends_with_each_suggestion_once(stock, github, propose, bot, tmp_path, fault):
    stock.add(SETS, title="New", species="human")
    pull = propose()
    bot(pull)
    (wanted,) = github.review_comments
    stale = wanted | {"body": f"{MARKER}\nstale"}

    def attempt(faulty):
        github.reset_reviews()
        github.review_comments.append(stale)
        github.requests.clear()
        github.fault = lambda number, *_: fault if number == faulty else None
        run("bot", "comment", "--pr", 1, "--report", tmp_path / "report.json", status=0)
        assert ([found["body"] for found in github.review_comments], len(github.reviews)) == ([wanted["body"]], 1)

    attempt(None)
    for faulty in range(github.requests.index(("GET", "/pulls/1/comments")) - 1, len(github.requests)):
        attempt(faulty)


PIECES = st.sampled_from(["```", "````", "~~~", "suggestion", " ", "\t", "\n", "\r", "@all", "<!--", "é", "\u2028"])


@given(st.lists(st.lists(PIECES, max_size=4).map("".join), max_size=4), st.lists(PIECES).map("".join))
@example(["```", "@all"], "```suggestion")
@example(["   ````", "```suggestion"], "<!--")
@example([], "Remove it.")
def test_a_contributors_text_stays_inside_the_block(lines, reason):
    body = suggestion_body(Suggestion(path="x.json", start_line=1, end_line=1, lines=lines, reasons=[reason]))
    if set("".join(lines)) & set("\n\r\u2028"):
        assert body is None
    else:
        assert suggested_text(body) == "".join(f"{line}\n" for line in lines)
