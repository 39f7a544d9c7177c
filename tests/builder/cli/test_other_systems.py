"""What the commands do so that they work on Windows and macOS too."""

import json
import os
import subprocess
import sys

import pytest

from validator.core.quoting import quote_path
from validator.render.escaping import prose

from support.commands import git, run, spawn
from support.pulls import start_repository
from support.stock import ROOT, gmt, write

URL = "https://example.org/tools"


def test_redirected_output_is_utf8_whatever_the_locale(stock):
    locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert '"TGF-β"' in spawn("validate", stock.add(title="TGF-β").manifest, env=os.environ | locale).out


@pytest.mark.parametrize("command", [["validate"], ["verify"], ["build", "--out", "x"]])
def test_a_path_keeps_its_single_backslashes(command):
    said = run(*command, r"my\data\x.json").text
    assert "x.json" in said
    assert "\\\\" not in said


@pytest.mark.parametrize("path", ["a\\", 'a\\" *b*', "a\\\\", "a\\\nb"])
def test_a_backslash_cannot_end_a_quoted_path_early_or_late(path):
    quoted = quote_path(path)
    assert prose(f'{quoted} and "c"') == f'`{quoted}` and `"c"`'


def test_a_checkout_on_windows_keeps_the_bytes_of_a_pinned_file(tmp_path):
    run("init", "lab", "--git-url", URL, status=0)
    assert (tmp_path / "lab/.gitattributes").read_bytes() == (ROOT / ".gitattributes").read_bytes()
    write(tmp_path / "lab/sets.gmt", gmt())
    start_repository(tmp_path / "lab")
    git(tmp_path, "-c", "core.autocrlf=true", "clone", "--quiet", "lab", "clone")
    assert (tmp_path / "clone/sets.gmt").read_bytes() == gmt().encode()


def test_init_keeps_attributes_that_are_there_and_says_what_they_lack(tmp_path):
    theirs = write(tmp_path / "lab/.gitattributes", "* text=auto\n")
    assert "* -text" in run("init", "lab", "--git-url", URL, status=0).text
    assert theirs.read_bytes() == b"* text=auto\n"


def test_it_builds_and_verifies_without_isal(stock):
    program = "import sys; sys.modules['isal'] = None; from builder.cli.main import feedstock; feedstock()"
    spawn(sys.executable, "-c", program, "build", stock.add().manifest, "--out", stock.out)
    assert "Verified 2 sets" in spawn(sys.executable, "-c", program, "verify", stock.out).out


def test_a_path_from_the_home_folder_works_in_the_systems_shell(stock):
    home = dict.fromkeys(["HOME", "USERPROFILE"], str(stock.add().root))
    done = subprocess.run(
        "validate ~/manifest.json --format json", shell=True, capture_output=True, env=os.environ | home
    )
    assert json.loads(done.stdout)["ok"]
