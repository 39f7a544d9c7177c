"""Workflows are run cut off from the network, and with the permissions that they ask for."""

import sys

from support.loopback_only import run_on_loopback
from support.pulls import comment_event, start_repository
from support.runner import Runner, need_act
from support.stock import ROOT, write
from support.web import Web


def test_only_the_servers_that_are_named_can_be_reached(web):
    need_act()
    code = "import sys, urllib.request as r; [print(r.urlopen(url).read()) for url in sys.argv[1:]]"
    with Web() as other:
        urls = [web.serve("/a", "named"), other.serve("/a", "other")]
        status, output = run_on_loopback([sys.executable, "-c", code, *urls], [web.server_port])
    assert (status, "b'named'" in output, "Connection refused" in output, other.log) == (1, True, True, [])


def test_a_job_that_lacks_a_permission_fails(stock, github, tmp_path):
    github.repository, main = stock.root, start_repository(stock.add().root)
    bot = (ROOT / ".github/workflows/bot.yml").read_text()
    write(tmp_path / ".github/workflows/bot.yml", bot.replace("pull-requests: write", "pull-requests: none"))
    runner = Runner(github, tmp_path, root=tmp_path)
    assert runner.play("bot", main) == {"conflicts": 1}
    assert "refused to list pull requests" in runner.log


def test_no_job_runs_for_an_ordinary_comment_or_a_push_to_another_branch(stock, github, tmp_path):
    main, runner = start_repository(stock.add().root), Runner(github, tmp_path)
    assert runner.play("bot", main, comment_event(github.open_pull(main), "ada", "Thank you")) == {}
    assert runner.play("release", main, branch="my-sets") == {}
    assert runner.play("release", main, '{"inputs": {}}', branch="my-sets") == {}
