"""The benchmarks of the bot's chain and of the next release run. Nothing here is timed, or installed."""

import shutil
import sys

import click
import pytest
import yaml

from benchmarks.chain import replay

from support.commands import spawn, unix_only
from support.pulls import start_repository
from support.stock import ROOT

LINK_THE_COMMANDS = f'mkdir "$UV_TOOL_BIN_DIR"; ln -s "{sys.prefix}"/bin/feedstock "{sys.prefix}"/bin/validate "$_"'

pytestmark = unix_only


def checkout(stock, install):
    """A feedstock with our workflows, whose setup action is one command."""
    shutil.copytree(ROOT / "data/genes", stock.root / "genes", dirs_exist_ok=True)
    shutil.copytree(ROOT / ".github", stock.add("A\ta\tTP53\n").root / ".github")
    stock.write(".github/actions/setup/action.yml", yaml.dump({"runs": {"steps": [{"run": install}]}}))
    start_repository(stock.root)
    return stock.root


def test_the_comment_waits_for_the_bots_two_jobs(stock):
    seconds = replay(checkout(stock, LINK_THE_COMMANDS))
    assert seconds["From push to comment"] == seconds["Bot: check"] + seconds["Bot: comment"]
    assert seconds["All three jobs"] == pytest.approx(seconds["From push to comment"] + seconds["Check: validate"])


def test_a_chain_that_comments_nothing_gives_no_figure(stock):
    idle = """mkdir "$UV_TOOL_BIN_DIR"; cd "$_"; ln -s "$(type -P true)" feedstock; cp -P feedstock validate"""
    with pytest.raises(click.ClickException, match="did not comment a pass"):
        replay(checkout(stock, f'{idle}; touch "$RUNNER_TEMP/report.json"'))


def test_the_next_release_downloads_only_its_new_collection():
    flags = ["--work", "next-release", "--runs", 1, "--sets", 20, "--memberships", 200]
    rows = spawn(sys.executable, "-m", "benchmarks", *flags, cwd=ROOT).out.splitlines()[-2:]
    assert [row.split("|")[-2].strip() for row in rows] == ["1", "101"]
