"""When the review points sets out, how it lays them out, and whom it mentions."""

import re
import shutil

import cmarkgfm
import pytest

from validator.tables.odd_sets import names_like_headings, names_that_are_numbers

from support.commands import git, run

TISSUES = ["Liver", "Lung", "Skin", "Gut", "Heart"]


@pytest.mark.parametrize(
    ("odd", "others", "is_noted"),
    [(["gene"], 1, True), (["gene"], 2, False), (["gene", "score"], 4, True), (["gene", "score"], 5, False)],
)
def test_names_like_headings_are_noted_from_one_in_two_or_else_a_third(odd, others, is_noted):
    assert bool(names_like_headings([*odd, *TISSUES[:others]])) == is_noted


def test_a_numbered_name_is_no_heading_of_a_table():
    assert names_like_headings(["gene1", "gene2"]) is None


@pytest.mark.parametrize(("others", "is_noted"), [(1, True), (2, False)])
def test_numbers_are_noted_if_they_are_more_than_half_of_the_names(others, is_noted):
    assert bool(names_that_are_numbers(["0", "1", *TISSUES[:others]])) == is_noted


def test_the_sets_are_shown_as_a_table_and_a_note_names_its_collection(stock, tmp_path):
    base = shutil.copytree(stock.add(title="Old").root, tmp_path / "base") / "manifest.json"
    stock.add("0\ta\tTP53\tBAX\n", title="New")
    text = run("validate", "--base", base, "--format", "markdown").out
    assert '> - `"New"`: The sets are named by bare numbers' in text
    page = cmarkgfm.github_flavored_markdown_to_html(text)
    assert "<th>First genes</th>" in page
    assert "<td><code>TP53, BAX</code></td>" in page


@pytest.mark.parametrize(("most_commits", "mentions"), [(500, ["@grace", "@linus"]), (2, ["@linus"])])
def test_the_oldest_commit_of_a_history_that_is_cut_off_names_no_owner(
    stock, propose, bot, monkeypatch, most_commits, mentions
):
    monkeypatch.setattr("validator.bot.owners._MOST_COMMITS", most_commits)
    for login in ("grace", "linus"):
        git(stock.add(title=f"By {login}").root, "add", "--all")
        git(stock.root, "commit", "--quiet", "--message", "Add", f"--author={login} <a@example.org>")
    base = git(stock.root, "rev-parse", "HEAD")
    del stock.entries[-2:]
    stock.save()
    pull = propose(author="ada")
    pull["base"]["sha"] = base
    assert re.findall(r"@\w+", bot(pull)) == mentions
