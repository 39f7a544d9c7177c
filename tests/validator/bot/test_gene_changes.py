"""The bot's answer to a pull request that changes gene files or settings."""

from pathlib import Path

import pytest

from validator.bot.wording import comment_body
from validator.io.report_file import load_report

from support.commands import run
from support.fake_github import READ_TOKEN
from support.pulls import commit, git, start_repository
from support.stock import write_genes

GENES = [(f"G{n}", str(1000 + n), "") for n in range(40)]
ALL = "\t".join(symbol for symbol, _, _ in GENES)


@pytest.fixture
def answer(stock, github, monkeypatch):
    monkeypatch.setenv("GITHUB_TOKEN", READ_TOKEN)
    write_genes(stock.root / "genes", "9606", GENES)
    stock.add(f"A\ta\t{ALL}\tg1\nB\tb\tG1\tG2\tG3\n", title="Old")
    github.repository, base = stock.root, start_repository(stock.root)

    def comment():
        git(stock.root, "checkout", "--quiet", "--detach")
        github.open_pull(commit(stock.root), base)
        git(stock.root, "checkout", "--quiet", "main")
        run("bot", "check", "--out", "../report.json", "--pr", 1)
        report = load_report(Path("../report.json"))
        return report, comment_body(report, report.pull_request, "http://127.0.0.1/repo")

    return comment


def test_lost_genes_come_first_and_old_warnings_are_one_count(stock, answer):
    write_genes(stock.root / "genes", "9606", GENES[::-1][:-3] + GENES[:2])
    report, body = answer()
    assert '**Lost: 1 gene.** `"G2"` (2 sets)' in body
    old = [report.findings[number] for number in report.old_findings]
    warnings = [one for one in old if one.severity == "warning"]
    assert warnings
    assert f"Not shown: {len(warnings)} warning" in body
    assert not any(one.rule in body for one in old)


def test_renumbered_genes_change_no_set_and_a_new_warning_is_shown(stock, answer):
    write_genes(stock.root / "genes", "9606", [(s.replace("G3", "g3"), e, n) for s, e, n in GENES[::-1]])
    stock.add(f"C\tc\t{ALL}\n", title="New")
    report, body = answer()
    assert "No set of an unchanged collection loses or gains a gene." in body
    new = [one for one in report.findings if one.entry == 1 and one.severity == "warning"]
    assert new
    assert all(one.rule in body for one in new)


def test_an_error_is_never_hidden(stock, answer):
    write_genes(stock.root / "genes", "9606", GENES[:30])
    _, body = answer()
    assert body.index("Lost: 10 genes") < body.index("low-match-rate")


def test_the_record_of_sources_is_a_gene_file(stock, answer):
    stock.write("genes/9606_sources.json", "{}")
    report, body = answer()
    assert (report.pull_request.also_changes, "No set of" in body) == (["gene files"], True)
