"""Three people contribute at once, through real git and the real workflows."""

import json
import os

import pytest

from support.clients import python_client
from support.commands import git, spawn
from support.forms import PublicWeb, form_body
from support.pulls import commit, run_event, start_repository
from support.runner import Runner
from support.stock import HUMAN, entry, gmt, write_genes
from support.tables import FLAGS, xlsx

RELEASED = {"plan": 0, "build 9606": 0, "publish": 0}


@pytest.mark.slow
def test_suggestions_a_workbook_and_a_link_that_dies(stock, github, tmp_path):
    play_story(stock, github, Runner(github, tmp_path))


def play_story(stock, github, runner):
    """Runs the story in the feedstock `stock`. For its own workflows, give the runner `root=stock.root`."""
    stock.write("feedstock.toml", 'entries = "collections"\n')
    repository = github.repository = stock.save().root
    start = start_repository(repository)
    github.writers.add("maintainer")

    def propose(author, contribute):
        git(repository, "checkout", "--quiet", "-b", author, start)
        contribute()
        head = commit(repository)
        git(repository, "checkout", "--quiet", "main")
        return github.open_pull(head, start, author, author)

    def passes(pull):
        assert runner.play("bot", tip(), run_event(pull)) == {"check": 0, "comment": 0}, runner.log
        return github.meets("Feedstock verdict", pull["head"]["sha"])

    def merge(pull):
        assert github.meets("Feedstock verdict", pull["head"]["sha"])
        git(repository, "merge", "--quiet", "--no-ff", "--no-edit", pull["head"]["sha"])
        pull["state"] = "closed"

    def tip():
        return git(repository, "rev-parse", "main")

    def write_an_entry_by_hand():
        stock.write("collections/repair.gmt", gmt([("REPAIR", "DNA repair", ["672", "7157"])]))
        fields = entry(title="By hand", species="human", id="symbol", url=None)
        stock.write("collections/repair.json", json.dumps(fields, indent=2).replace('"symbol"', '"symbol",') + "\n")

    with PublicWeb() as web:
        runner.environment |= web.environment
        link = web.serve("/lab/death.gmt", gmt([("DEATH", "cell death", ["TP53", "BAX"])]))
        by_hand = propose("first", write_an_entry_by_hand)
        linked = propose("third", lambda: spawn("feedstock", "add", link, *FLAGS, env=os.environ | web.environment))
        workbook = xlsx({"Markers": [["cell type", "gene"], ["LIVER", "TP53"], ["LIVER", "GENE1"]]})
        issue, opened = github.open_issue(form_body(web.attach("markers.xlsx", workbook)), "second")

        assert (passes(by_hand), passes(linked)) == (False, True)
        assert runner.play("submission", start, opened) == {"check": 0, "comment": 0}
        accepted = runner.play("submission", start, github.comment_on_issue(issue, "maintainer", "/accept"))
        assert accepted == {"locate": 0, "accept": 0, "check-pull": 0, "comment-pull": 0}, runner.log
        from_form = github.pulls[-1]

        merge(linked)
        assert runner.play("release", tip()) == RELEASED, runner.log
        web.serve("/lab/death.gmt", 404)

        # The genes can prove the id only once the species is right.
        github.apply_suggestions(by_hand)
        assert not passes(by_hand)
        github.apply_suggestions(by_hand)
        assert (passes(by_hand), github.suggestions(by_hand)) == (True, [])

        # The link is pinned, so nobody asks for it, until new gene files call for its file again.
        merge(from_form)
        web.log.clear()
        assert runner.play("release", tip()) == RELEASED, runner.log
        assert (len(github.releases), web.log) == (2, [])
        assert "Carried over" not in github.releases[-1]["body"]

        merge(by_hand)
        write_genes(repository / "genes", "9606", [("NEW1", "42", ""), *HUMAN])
        assert runner.play("release", commit(repository)) == RELEASED, runner.log
        assert len(web.log) == 1

    assert [len(github.answers(asked)) for asked in (by_hand, linked, from_form, issue)] == [1] * 4
    assert git(repository, "diff", "--name-only", start, "main", "--", "manifest.json") == ""
    notes = github.releases[-1]["body"]
    assert '"New"' in notes.partition("## Carried over")[2]
    answer = python_client(notes.partition("GESEL_DATABASE_URL=")[2].split()[0], "TP53")
    assert sorted(answer["collections"]) == ["By hand", "Liver markers", "New"]
    assert sorted(answer["sets"]) == [
        ["DEATH", "cell death", ["BAX", "TP53"]],
        ["LIVER", "", ["GENE1", "TP53"]],
        ["REPAIR", "DNA repair", ["BRCA1", "TP53"]],
    ]
