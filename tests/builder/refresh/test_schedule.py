"""The pull requests of the monthly refresh."""

import json
import shutil
from pathlib import Path

import pytest

import builder
from builder.authoring.change import git_hash

from support.commands import git, run
from support.forms import PublicWeb
from support.pulls import commit, start_repository
from support.runner import Runner
from support.sources import LOCAL, RESHAPED, TABLE, add_table, gene_info, make_genes
from support.stock import ROOT, write

RECORD, WORKFLOW = Path("../record.json"), ".github/workflows/refresh.yml"


def commit_as(stock, login):
    git(stock.root, "add", "--all")
    git(stock.root, "commit", "--quiet", "--message=Add", f"--author={login} <{login}@example.org>")


@pytest.fixture
def month(stock, github, web):
    """Runs the two jobs, after the table of ada's "liver" has gained these rows."""
    github.repository = stock.save().root
    make_genes(web), add_table(web, "other"), start_repository(stock.root)
    add_table(web, "liver"), commit_as(stock, "ada")

    def play(rows, forge=lambda outcomes: None, status=0):
        web.serve("/liver.csv", TABLE + rows)
        run("refresh", "--out", RECORD, LOCAL)
        record = json.loads(RECORD.read_bytes())
        forge(record["outcomes"])
        write(RECORD, json.dumps(record))
        return run("refresh", "--propose", RECORD, status=status).out.strip()

    return play


def test_one_pull_request_is_opened_updated_and_closed_when_needless(month, github):
    assert (month(""), github.pulls) == ("pulls=", [])
    assert month("T,GENE3,0.01\n") == "pulls=1"
    (pull,) = github.pulls
    first = pull["head"]["sha"]
    assert ("@ada added it" in pull["body"], 'gained `"GENE3"`' in pull["body"]) == (True, True)
    assert (month("T,GENE3,0.01\n"), pull["head"]["sha"]) == ("pulls=1", first)
    assert month("T,GENE4,0.01\n") == "pulls=1"
    assert (pull["head"]["sha"] != first, "GENE4" in pull["body"], "GENE3" in pull["body"]) == (True, True, False)
    assert (month(""), pull["state"]) == ("pulls=", "closed")
    assert month("T,GENE4,0.01\n") == "pulls=2"


def test_a_version_that_was_closed_stays_closed_but_the_next_is_proposed(month, github, stock):
    month("T,GENE3,0.01\n")
    github.pulls[0]["state"] = "closed"
    run("update", "other", "--maintainer=Another", status=0), commit(stock.root)
    assert month("T,GENE3,0.02\n") == "pulls="
    assert month("T,GENE4,0.01\n") == "pulls=2"


@pytest.mark.parametrize("how", [["--message=Mine"], ["--amend", "--no-edit"]])
def test_a_persons_commit_is_not_overwritten(month, github, stock, how):
    month("T,GENE3,0.01\n")
    branch = github.pulls[0]["head"]["ref"]
    git(stock.root, "checkout", "--quiet", branch)
    stock.write("collections/liver.gmt", "T\t\tTP53\n")
    git(stock.root, "commit", "--quiet", "--all", *how), git(stock.root, "checkout", "--quiet", "main")
    theirs = github.branches()
    assert (month("T,GENE4,0.01\n"), month(""), github.branches()) == ("pulls=", "pulls=", theirs)
    assert [pull["state"] for pull in github.pulls] == ["open"]


@pytest.mark.parametrize(
    ("source", "path"),
    [
        (2, ".github/workflows/release.yml"),
        (2, "collections/other.gmt"),
        (2, "genes/9606_symbol.tsv.gz"),
        (2, "feedstock.toml"),
        (0, "manifest.json"),
        (0, "genes/10090_symbol.tsv.gz"),
        (0, "collections/new.gmt"),
    ],
)
def test_a_source_may_touch_only_its_own_files(month, github, source, path):
    def forge(outcomes):
        old = git_hash(Path(path).read_bytes()) if Path(path).exists() else None
        outcomes[source] |= {"state": "changed", "files": [{"path": path, "data": "eA==", "replaces": old}]}

    assert (month("", forge, status=1), github.pulls) == ("pulls=", [])
    assert "which a refresh may not" in github.issues[0]["body"]


@pytest.mark.slow
def test_a_month_in_the_life_of_a_feedstock(stock, github, web, tmp_path):
    github.repository = stock.save().root
    make_genes(web)
    for name in ("changes", "dies", "reshaped", "stays"):
        add_table(web, name)
    for path in (Path("manifest.json"), Path("genes/9606_sources.json")):
        write(path, path.read_text().replace(web.url, PublicWeb.HOST))
    shutil.copytree(ROOT / "schemas", "schemas")
    write(Path(WORKFLOW), (ROOT / WORKFLOW).read_bytes())
    git(stock.root, "init", "--quiet", "--initial-branch=main"), commit_as(stock, "ada")
    runner = Runner(github, tmp_path)

    def play(name):
        statuses = runner.play(name, git(stock.root, "rev-parse", "main"))
        assert set(statuses.values()) == {0}, runner.log
        return statuses

    play("release")
    with PublicWeb() as public:
        runner.environment |= public.environment
        public.serve("/changes.csv", TABLE + "T,GENE3,0.01\n"), public.serve("/reshaped.csv", RESHAPED)
        public.serve("/stays.csv", TABLE), public.serve("/gene_info", gene_info(BAX="BAX1"))
        assert len(play("refresh")) == 4
        genes, changes = github.pulls
        assert ('`"BAX"` to `"BAX1"`' in genes["body"], "@ada added it" in changes["body"]) == (True, True)
        assert all(github.meets("Feedstock verdict", pull["head"]["sha"]) for pull in github.pulls), runner.log
        branches = github.branches()
        play("refresh")
        assert (len(github.pulls), github.branches()) == (2, branches)
        play("links")
    left, dead = (issue["body"] for issue in github.issues)
    assert [name in left for name in ('"dies"', '"reshaped"', '"stays"')] == [True, True, False]
    assert [name in dead for name in ('"dies"', '"reshaped"', '"changes"')] == [True, False, False]
    github.squash(genes), github.squash(changes), play("release")
    notes = github.releases[-1]["body"]
    assert ("1 set changed (1 gene gained)" in notes, "gene files" in notes.lower()) == (True, True), notes
    url = notes.partition("GESEL_DATABASE_URL=")[2].split()[0]
    for title in ("changes", "dies", "reshaped", "stays"):
        assert "BAX1" in builder.read_sets(url, collection=title)["T"]
