"""What a maintainer is shown of a new, changed or removed collection."""

import json
import re
import shutil

import cmarkgfm
import pytest

from validator.bot.wording import comment_body
from validator.core.report import PullRequest, Report

from support.commands import git, run
from support.fake_github import BOT, REPO
from support.stock import MANY, gmt
from support.tables import FLAGS, add_table

MARKERS = [["cluster", "gene", "logFC"], *([n // 6, MANY[11 - n], n % 3 - 0.5] for n in range(12))]


@pytest.fixture
def base(stock, tmp_path):
    stock.add(gmt([("FAR", "a set", MANY), ("NEAR", "a set", MANY[6:14])]), title="Old")
    return shutil.copytree(stock.root, tmp_path / "base") / "manifest.json"


def shown(base):
    return run("validate", "--base", base, "--format", "markdown").out


def test_the_review_shows_the_entry_the_sets_and_the_conversion(stock, base):
    add_table(stock, MARKERS, "--license", "CC0-1.0")
    text = shown(base)
    for words in ("Description: `Sets.`", "Maintainer: `The lab`", "Source: `Our screen`", "Licence: `CC0-1.0`"):
        assert words in text
    assert (
        '| `"0"` | 6 | `GENE11, GENE10, GENE9, GENE8, GENE7, GENE6` | `"NEAR"` (`a set`) in `"Old"`: 6 of its 8 genes |'
        in text
    )
    assert "The contributor states that it was converted from `table.csv` with `--layout=long" in text
    top = text.partition("### ")[0]
    assert ("named by bare numbers" in top, "Up and down genes" in top, "*Homo sapiens*" in text) == (True, True, True)
    assert stock.validate("--base", base, "--strict").status == 0


def test_ids_are_shown_as_symbols_and_errors_come_first(stock, base):
    stock.add("0\ta\t581\t7157\n", id="entrez").add(species="human")
    text = shown(base)
    assert "`BAX, TP53` | None shares a gene" in text
    assert text.index("species-not-taxid") < text.index("deserves a look")


def test_a_hundred_collections_fit_and_their_text_stays_text(stock, base):
    odd = "</details>@all <img src=x> [a](http://b) | `#1` " * 20
    record = {"table": odd, "sha256": "0" * 64, "flags": [odd], "warnings": [odd] * 20}
    for n in range(100):
        stock.add(
            gmt([(odd, "a set", MANY[n % 9 :])]), title=f"{n} {odd}", description=odd, source=odd, conversion=record
        )
    about = PullRequest(number=1, commit="a" * 40)
    report = Report.model_validate(stock.validate("--base", base).report)
    for some in (report.reviews[:1], report.reviews):
        body = comment_body(report.model_copy(update={"reviews": some}), about, "https://example.org")
        page = cmarkgfm.github_flavored_markdown_to_html(body, cmarkgfm.Options.CMARK_OPT_UNSAFE)
        live = re.sub(r"(?s)<code>.*?</code>", "", page)
        assert (len(body.encode()) < 65_000, "@all" in live, "<img" in live) == (True, False, False)
        assert live.count("<details") == live.count("</details>") > 0


def merge_as(stock, author):
    git(stock.root, "add", "--all")
    git(stock.root, "commit", "--quiet", "--message", "Add", f"--author={author} <a@example.org>")


@pytest.mark.parametrize("entry_files", [False, True])
@pytest.mark.parametrize(("author", "mentions"), [("ada", ["@grace"]), ("Grace", [])])
def test_whoever_added_a_collection_is_mentioned_once(stock, github, propose, bot, entry_files, author, mentions):
    if entry_files:
        stock.use_entry_files()
    for login, title in [("grace", "One"), ("grace", "Two"), ("linus", "Three")]:
        run("add", stock.write(f"../{title}.gmt", gmt()), *FLAGS, "--title", title, status=0)
        merge_as(stock, login)
    base = git(stock.root, "rev-parse", "HEAD")
    run("remove", "One", status=0)
    stock.write("collections/Two.gmt", "A\ta\tTP53\n")
    pull = propose(author=author)
    pull["base"]["sha"] = base
    body = bot(pull)
    assert 'This **removes** `"One"`, and **changes** `"Two"`' in body.partition("### ")[0]
    assert re.findall(r"@\w+", body) == mentions


@pytest.mark.parametrize(("author", "repo", "words"), [(BOT, REPO, "Converted by the form"), ("ada", REPO, "states")])
def test_a_conversion_is_a_claim_unless_the_form_made_the_pull_request(stock, propose, bot, author, repo, words):
    add_table(stock, MARKERS)
    pull = propose(author=author)
    pull["head"]["repo"]["full_name"] = repo
    assert words in bot(pull)


def test_a_licence_is_required_only_of_new_entries_and_reaches_the_provenance(stock, base):
    stock.write("feedstock.toml", "require_license = true")
    new = stock.write("../new.gmt", "A\ta\tTP53\n")
    run("update", "Old", new, status=0)
    assert stock.validate("--base", base, "--strict").status == stock.validate("--strict").status == 0
    assert "--license" in run("add", new, *FLAGS, status=2).err
    assert "Use --license CC-BY-4.0" in run("add", new, *FLAGS, "--license", "cc by 4.0", status=1).out
    run("add", new, *FLAGS, "--license", "MIT OR Apache-2.0", status=0)
    stock.build()
    assert '"license": "MIT OR Apache-2.0"' in json.dumps(stock.provenance())
