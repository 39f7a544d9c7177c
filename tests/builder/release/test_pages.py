"""The release workflow deploys the search page where Pages is turned on, and never at the release's cost."""

import json
from pathlib import Path

import pytest

from support.commands import run
from support.fake_github import FAULTS, Refusal
from support.pulls import start_repository
from support.runner import Runner, workflow

URL = "https://lab.example.org/feedstock/"
RELEASED = {"plan": 0, "build 9606": 0, "publish": 0}


@pytest.fixture
def runner(stock, github, tmp_path):
    github.repository, github.pages = stock.add().root, {"html_url": URL, "build_type": "workflow"}
    runner = Runner(github, tmp_path)
    runner.sites, runner.deployment = [], 0
    runner.actions["actions/upload-pages-artifact"] = lambda inputs, _: runner.sites.append(
        json.loads(Path(inputs["path"], "site.json").read_bytes())
    )
    runner.actions["actions/deploy-pages"] = lambda *_: runner.deployment
    return runner


@pytest.mark.parametrize("deployment", [0, 1])
@pytest.mark.slow
def test_the_notes_link_to_the_page_and_a_failed_deployment_leaves_the_release(runner, github, deployment):
    runner.deployment = deployment
    assert runner.play("release", start_repository(github.repository)) == RELEASED | {"page": deployment}, runner.log
    (release,), (site,) = github.releases, runner.sites
    assert (release["draft"], f"<{URL}>" in release["body"], "index.html" in site["files"]) == (False, True, True)
    assert site["release"] == release["tag_name"]


def test_publish_names_the_release_to_its_workflow_also_if_nothing_changed(stock, github, monkeypatch, tmp_path):
    monkeypatch.setenv("GITHUB_OUTPUT", str(tmp_path / "outputs"))
    database = stock.add().build()
    for _ in range(2):
        run("publish", database, status=0)
    assert (tmp_path / "outputs").read_text().split() == ["tag=indices-v0.1.0"] * 2


def test_the_release_goes_on_if_github_will_not_say(runner, github):
    github.fault = lambda _, method, path: Refusal(403, "Forbidden") if path == "/pages" else None
    assert runner.play("release", start_repository(github.repository)) == RELEASED, runner.log
    assert "browser" not in github.releases[0]["body"]


def test_the_deploying_job_has_what_pages_asks_for():
    job = workflow("release")["jobs"]["page"]
    assert job["permissions"] == {"contents": "read", "id-token": "write", "pages": "write"}
    assert job["environment"]["name"] == "github-pages"


@pytest.mark.parametrize(
    "settings", [None, {"html_url": URL, "build_type": "legacy"}, {"html_url": f"{URL}\nx=1", "build_type": "workflow"}]
)
def test_there_is_no_page_unless_workflows_deploy_it(github, settings):
    github.pages = settings
    assert run("pages", status=0).out == ""


@pytest.fixture
def private(github, monkeypatch):
    act = github._act

    def as_private(exchange, url, *more):
        status, body, headers = act(exchange, url, *more)
        return status, body | {"private": True} if github.api.url + url.path == github.base else body, headers

    monkeypatch.setattr(github, "_act", as_private)


@pytest.mark.parametrize(
    ("setting", "site", "is_deployed"),
    [
        ("", {"public": True}, False),
        ("", {}, False),
        ("public_search_page = false", {"public": True}, False),
        ('public_search_page = "false"', {"public": True}, False),
        ("public_search_page = true", {"public": True}, True),
        ("", {"public": False}, True),
    ],
)
def test_a_private_repository_shows_its_sets_only_if_a_setting_says_so(github, private, setting, site, is_deployed):
    github.pages = {"html_url": URL, "build_type": "workflow"} | site
    Path("feedstock.toml").write_text(setting)
    ran = run("pages", status=0)
    assert (ran.out, "public_search_page = true" in ran.err) == (f"{URL}\n" * is_deployed, not is_deployed)


@pytest.mark.parametrize("is_allowed", [False, True])
@pytest.mark.slow
def test_the_workflow_of_a_private_repository_follows_the_setting(runner, github, private, is_allowed):
    settings = github.repository / "feedstock.toml"
    others = settings.read_text() if settings.exists() else ""
    settings.write_text(f"public_search_page = {str(is_allowed).lower()}\n{others}")
    jobs = runner.play("release", start_repository(github.repository))
    assert jobs == RELEASED | ({"page": 0} if is_allowed else {}), runner.log
    assert (len(runner.sites), URL in github.releases[0]["body"]) == (is_allowed, is_allowed)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_passing_fault_does_not_hide_the_page(github, fault):
    github.pages = {"html_url": URL, "build_type": "workflow"}
    github.fault = lambda number, *_: fault if number == 1 else None
    assert run("pages", status=0).out == f"{URL}\n"
