import pytest

from support.commands import git, run
from support.fake_github import READ_TOKEN, WRITE_TOKEN
from support.pulls import commit, start_repository


@pytest.fixture
def propose(stock, github, web, monkeypatch):
    """Turns what has been edited into a pull request, and goes back to the default branch."""
    monkeypatch.setenv("GITHUB_TOKEN", READ_TOKEN)
    stock.add(title="Old").add(url=web.serve("/dead.gmt", 404), title="Dead")
    github.repository, base = stock.root, start_repository(stock.root)

    def open_pull(**about):
        git(stock.root, "checkout", "--quiet", "--detach")
        head = commit(stock.root)
        git(stock.root, "checkout", "--quiet", "main")
        return github.open_pull(head, base, **about)

    return open_pull


@pytest.fixture
def bot(github, monkeypatch, tmp_path):
    """Runs both jobs on a pull request, each with its own token, and returns the comment."""

    def both_jobs(pull, *flags):
        report = tmp_path / "report.json"
        monkeypatch.setenv("GITHUB_TOKEN", READ_TOKEN)
        run("bot", "check", "--pr", pull["number"], "--out", report, *flags)
        monkeypatch.setenv("GITHUB_TOKEN", WRITE_TOKEN)
        run("bot", "comment", "--pr", pull["number"], "--report", report, "--require-status", status=0)
        (comment,) = [found for found in github.comments if found["issue"] == pull["number"]]
        return comment["body"]

    return both_jobs
