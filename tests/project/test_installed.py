"""The package as users get it: outside the checkout, from a wheel or a git URL."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
import yaml

from support.annotation import gene_info
from support.clients import python_client
from support.commands import spawn
from support.pulls import start_repository
from support.stock import ROOT, differing_from_upstream, write

PIP = ["-m", "pip", "--disable-pip-version-check", "--no-cache-dir"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation"]


@pytest.fixture(scope="module", params=["wheel", "git URL"])
def installed(request, tmp_path_factory):
    """The new environment's bin folder. It borrows the dependencies of this one, and not this package."""
    home = tmp_path_factory.mktemp("installed")
    for name in ("builder", "validator", "schemas", ".github", ".vscode"):
        shutil.copytree(ROOT / name, home / "source" / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", "constraints.txt", ".gitignore", ".gitattributes"):
        shutil.copy(ROOT / name, home / "source")
    start_repository(home / "source")
    requirement = f"git+{(home / 'source').as_uri()}"
    if request.param == "wheel":
        spawn(sys.executable, *PIP, "wheel", *OFFLINE, "--wheel-dir", home, home / "source")
        (requirement,) = home.glob("*.whl")
    venv.create(home / "venv", symlinks=True)
    (packages,) = home.glob("venv/lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    python = home / "venv/bin/python"
    spawn(python, *PIP, "install", *OFFLINE, "--ignore-installed", requirement)
    shutil.rmtree(home / "source")
    where = spawn(python, "-c", "import builder, validator; print(builder.__file__, validator.__file__)", cwd=home)
    assert all(Path(path).is_relative_to(packages) for path in where.out.split())
    return python.parent


@pytest.mark.slow
def test_the_corpus(installed, reference, tmp_path):
    assert "Passed" in spawn(installed / "validate", reference / "corpus/manifest.json").out
    spawn(installed / "feedstock", "build", reference / "corpus/manifest.json", "--out", "out")
    assert differing_from_upstream(reference, tmp_path / "out") == []


def test_a_lab_runs_its_own_feedstock_from_an_empty_folder(installed, tmp_path):
    def feedstock(*arguments, **options):
        return spawn(installed / "feedstock", *arguments, cwd=lab, **options)

    lab = tmp_path / "lab"
    lab.mkdir()
    flies = [("7227", "31248", "per", "-", "FLYBASE:FBgn0003068"), ("7227", "33571", "tim", "-", "FLYBASE:FBgn0014396")]
    feedstock("init", ".", "--git-url", "https://example.org/tools/gesel-feedstock@v1")
    feedstock("genes", "--species", "7227", "--gene-info", write(tmp_path / "info", gene_info(flies)), "--out", "genes")
    gmt = write(tmp_path / "clock.gmt", "CLOCK\tcircadian rhythm\tFBgn0003068\tFBgn0014396\n")
    feedstock("add", gmt, input="Clock genes\nGenes of the clock.\nThe fly lab\nOur screen\n")
    assert "Passed: 0 errors" in spawn(installed / "validate", "manifest.json", cwd=lab).out
    feedstock("build", "manifest.json", "--out", "database")
    command = [installed / "feedstock", "serve", "database", "--port", "0"]
    with subprocess.Popen(command, cwd=lab, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://\S+", server.stdout.readline())[0]
            assert [s["name"] for s in feedstock("query", url, "--gene", "per", "--format", "json").json["sets"]] == [
                "CLOCK"
            ]
            answer = python_client(url, "tim", "circadian", species="7227")
        finally:
            server.terminate()
    assert (answer["sets"], answer["words"]) == (
        [["CLOCK", "circadian rhythm", ["per", "tim"]]],
        {"circadian": ["CLOCK"]},
    )


def test_the_pre_commit_hook_runs_validate(installed, stock):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    stock.add(species="human")
    ran = spawn(*hook["entry"].split(), *hook["args"], env=os.environ | {"PATH": str(installed)}, status=1)
    assert "species-not-taxid" in ran.out
