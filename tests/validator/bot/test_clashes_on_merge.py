"""A pull request is held against what the default branch has gained since it began."""

from support.commands import git, run
from support.fake_github import READ_TOKEN
from support.pulls import commit, start_repository
from support.stock import Findings


def test_a_file_that_was_entered_since_the_branch_point_is_taken(stock, github, monkeypatch, tmp_path):
    monkeypatch.setenv("GITHUB_TOKEN", READ_TOKEN)
    github.repository, base = stock.root, start_repository(stock.add().root)
    git(stock.root, "checkout", "--quiet", "--detach")
    stock.add("A\ta\tTP53\n", title="Liver", url="shared.gmt")
    github.open_pull(commit(stock.root), base)
    git(stock.root, "checkout", "--quiet", "main")
    stock.entries.pop()
    stock.add("A\ta\tTP53\n", title="Lung", url="shared.gmt")

    report = tmp_path / "report.json"
    ran = run("bot", "check", "--pr", 1, "--out", report)
    ran.out = report.read_text()
    Findings(ran).only("duplicate-file", '"shared.gmt" has meanwhile been used')
