import shutil

import pytest
import yaml

from support.clients import python_client
from support.commands import git, spawn
from support.pulls import comment_event, commit, run_event, start_repository
from support.runner import Runner, workflow
from support.stock import ROOT

NAMES = sorted(path.stem for path in (ROOT / ".github/workflows").iterdir())


@pytest.mark.slow
def test_from_a_forks_bad_pull_request_to_the_clients_search(stock, github, tmp_path):
    repository = github.repository = stock.add().add_mouse().root
    main, runner = start_repository(repository), Runner(github, tmp_path)

    def push():
        """Commits to the fork's branch, and returns GitHub's trial merge."""
        pull["head"]["sha"] = commit(repository)
        trial = git(repository, "commit-tree", "HEAD^{tree}", "-p", main, "-p", "HEAD", "-m", "Merge")
        git(repository, "update-ref", "refs/pull/1/merge", trial)
        return trial

    assert set(runner.play("release", main).values()) == {0}
    git(repository, "checkout", "--quiet", "-b", "my-sets")
    pull = github.open_pull(main, main)
    stock.add("LIVER_UP\tUp in hepatocytes\t672\t1059\n", title="Liver")
    assert runner.play("check", push()) == {"validate": 1}
    assert "::error file=manifest.json,line=26,col=11,title=low-match-rate::" in runner.log
    assert runner.play("bot", main, run_event(pull)) == {"check": 0, "comment": 0}
    (comment,) = github.comments
    assert "Needs changes" in comment["body"]
    assert f"/blob/{pull['head']['sha']}/manifest.json#L26" in comment["body"]
    local_check = comment["body"].partition("```sh\n")[2].partition("```")[0]
    assert 'set "id": "entrez"' in spawn("bash", "-e", "-c", local_check, status=1).out

    stock.entries[-1]["id"] = "entrez"
    stock.save()
    merge = push()
    assert runner.play("check", merge) == {"validate": 0}
    for event in (run_event(pull), comment_event(pull, "ada")):
        assert runner.play("bot", main, event) == {"check": 0, "comment": 0}
    assert github.comments == [comment]
    assert ("✅ Passed" in comment["body"], pull["labels"]) == (True, [{"name": "feedstock: passed"}])

    assert github.meets("Feedstock verdict", pull["head"]["sha"])
    assert runner.play("release", merge) == {"plan": 0, "build 9606": 0, "build 10090": 0, "publish": 0}
    assert github.tags == {"indices-v0.1.0": main, "indices-v0.1.1": merge}
    assert runner.attested == sorted(github.published_with["indices-v0.1.1"])
    url = github.releases[-1]["body"].partition("GESEL_DATABASE_URL=")[2].split()[0]
    answer = python_client(url, "GENE59", "hepatocytes")
    assert (answer["overlaps"], answer["words"]) == ({"LIVER_UP": 1}, {"hepatocytes": ["LIVER_UP"]})


def test_the_first_manifest_is_checked_though_the_base_has_none(stock, github, tmp_path):
    stock.manifest.unlink(missing_ok=True)
    github.repository, main = stock.root, start_repository(stock.root)
    runner = Runner(github, tmp_path)
    git(stock.root, "checkout", "--quiet", "-b", "first")
    pull = github.open_pull(commit(stock.add().root), main)
    assert runner.play("check", pull["head"]["sha"]) == {"validate": 0}, runner.log
    assert runner.play("bot", main, run_event(pull)) == {"check": 0, "comment": 0}
    body = github.comments[0]["body"]
    assert "✅ Passed" in body
    assert "all entries count as new" in spawn("bash", "-ec", body.partition("```sh\n")[2].partition("```")[0]).out
    for mistyped in ("manifest.jsn", "../bsae/manifest.json", "genes/manifest.json"):
        assert "does not exist" in spawn("validate", "--base", mistyped, status=2).err


def test_a_merge_takes_back_the_pass_of_a_pull_request_that_it_puts_in_conflict(stock, github, tmp_path):
    github.repository, main = stock.root, start_repository(stock.add().root)
    runner = Runner(github, tmp_path)
    git(stock.root, "checkout", "--quiet", "-b", "my-sets")
    pull = github.open_pull(commit(stock.add(title="Ours").root), main)
    assert runner.play("bot", main, comment_event(pull, "ada", github=github)) == {"check": 0, "comment": 0}
    assert (github.meets("Feedstock verdict", pull["head"]["sha"]), len(github.reactions)) == (True, 1)
    git(stock.root, "checkout", "--quiet", "main")
    stock.entries[-1]["title"] = "Theirs"
    assert runner.play("bot", commit(stock.save().root)) == {"conflicts": 0}, runner.log
    assert "`cannot-merge`" in github.comments[-1]["body"]
    assert not github.meets("Feedstock verdict", pull["head"]["sha"])


def test_the_link_watch_workflow(stock, github, web, tmp_path):
    github.repository = stock.add(url=web.serve("/a.gmt", 404)).root
    assert Runner(github, tmp_path).play("links", start_repository(stock.root)) == {"try": 0, "track": 0}
    assert "private-address" in github.issues[0]["body"]


def test_zizmor_and_check_jsonschema_pass():
    assert "No findings" in spawn("zizmor", "--offline", "--strict-collection", ROOT / ".github").out
    files = (ROOT / ".github/workflows").iterdir()
    spawn("check-jsonschema", "--builtin-schema", "vendor.github-workflows", *files)
    spawn("check-jsonschema", "--builtin-schema", "vendor.github-actions", ROOT / ".github/actions/setup/action.yml")


@pytest.mark.skipif(not shutil.which("actionlint"), reason="actionlint is not installed: run make programs")
def test_actionlint_passes():
    spawn("actionlint", *(ROOT / ".github/workflows").iterdir(), cwd=ROOT)


@pytest.mark.parametrize("name", NAMES)
def test_jobs_have_timeouts_and_those_that_download_cannot_write(name):
    assert workflow(name)["permissions"] == {}
    for job in workflow(name)["jobs"].values():
        commands = " ".join(step.get("run", "") for step in job["steps"])
        assert job["timeout-minutes"]
        assert "${{" not in commands
        if any(command in commands for command in ("validate ", "bot check", "feedstock build", "links --out")):
            assert "write" not in job["permissions"].values()


def test_the_install_is_pinned_and_no_job_restores_a_cache():
    setup = yaml.safe_load((ROOT / ".github/actions/setup/action.yml").read_text())["runs"]["steps"]
    assert "--constraints constraints.txt --build-constraints constraints.txt" in setup[-1]["run"]
    jobs = [job for name in NAMES for job in workflow(name)["jobs"].values()]
    for step in [*setup, *(step for job in jobs for step in job["steps"])]:
        action, inputs = step.get("uses", ""), step.get("with", {})
        assert "cache" not in action
        assert "cache" not in inputs
        # This one's cache is on unless it is turned off.
        assert "setup-uv" not in action or inputs["enable-cache"] is False


def test_the_bot_follows_the_check_and_releases_run_one_at_a_time():
    # YAML reads the key `on` as true.
    assert workflow("bot")[True]["workflow_run"] == {"workflows": [workflow("check")["name"]], "types": ["in_progress"]}
    # A run on another branch must not displace a release that is waiting.
    assert workflow("release")["concurrency"] == {"group": "release-${{ github.ref }}", "cancel-in-progress": False}
