"""Replays a checkout's own workflows from the push of a pull request to the bot's comment.

The install and `run` steps are real and timed, and each job starts with empty caches. GitHub is the
tests' fake, on loopback. Waiting for a runner, checking out and moving artifacts are not timed.
"""

import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import venv
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from benchmarks.contribution import ROOT, contributed_gmt
from benchmarks.workloads import entry

_SETUP = "./.github/actions/setup"
_WAIT = "From push to comment"
_NOT_ON_A_RUNNER = ("PYTHONDONTWRITEBYTECODE", "GITHUB_", "VIRTUAL_ENV", "UV_CACHE", "PIP_CACHE")

Definition = dict[Any, Any]
"""A workflow, an action, a job or a step, as its YAML has it."""


def compare_chains(other: Path | None, runs: int) -> str:
    """Replays the last commit of this checkout and of `other` in turn, and returns a table."""
    checkouts = {"This checkout": ROOT} | ({"The other": other} if other else {})
    replays: dict[str, list[dict[str, float]]] = {name: [] for name in checkouts}
    for _ in range(runs):
        for name, checkout in checkouts.items():
            replays[name].append(replay(checkout))
    headings = ["Median", *checkouts, *(["Ratio"] if other else [])]
    rows = [headings, ["---"] + ["--:"] * (len(headings) - 1)]
    for part in replays["This checkout"][0]:
        medians = [statistics.median(one[part] for one in own) for own in replays.values()]
        ratio = [f"{medians[0] / medians[1]:.3f}"] if other else []
        rows.append([part, *(f"{median:.2f} s" for median in medians), *ratio])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def replay(checkout: Path) -> dict[str, float]:
    """Returns the seconds of each job, of all three, and of those that the comment waits for."""
    with tempfile.TemporaryDirectory() as folder, _support("fake_github").FakeGitHub() as github:
        scratch = Path(folder)
        repository = github.repository = scratch / "repository"
        base, head, merge = _propose(checkout.resolve(), repository)
        event = _support("pulls").run_event(github.open_pull(head, base))
        (scratch / "event.json").write_text(event)
        check = _yaml(repository / ".github/workflows/check.yml")
        bot = _yaml(repository / ".github/workflows/bot.yml")
        jobs = {
            "Check: validate": (check["jobs"]["validate"], merge),
            "Bot: check": (bot["jobs"]["check"], base),
            "Bot: comment": (bot["jobs"]["comment"], base),
        }
        seconds = {}
        for name, (definition, commit) in jobs.items():
            seconds[name] = _Job(scratch, github, definition, commit).play()
            click.echo(f"{checkout}: {name}: {seconds[name]:.2f} s", err=True)
        if not any("✅ Passed" in comment["body"] for comment in github.comments):
            raise click.ClickException(f"The bot of {checkout} did not comment a pass.")
    total = wait = sum(seconds.values())
    # YAML reads the key `on` as true.
    if "in_progress" in bot[True]["workflow_run"]["types"]:
        wait = seconds["Bot: check"] + seconds["Bot: comment"]
    return seconds | {"All three jobs": total, _WAIT: wait}


def _propose(checkout: Path, repository: Path) -> tuple[str, str, str]:
    """Clones a checkout, and adds 50 sets on a branch. Returns its base, head and trial merge."""
    git = _support("commands").git
    git(repository.parent, "clone", "--quiet", checkout, repository)
    git(repository, "checkout", "--quiet", "-B", "main")
    base = git(repository, "rev-parse", "HEAD")
    git(repository, "checkout", "--quiet", "-b", "my-sets")
    (repository / "proposed.gmt").write_bytes(contributed_gmt())
    manifest = repository / "manifest.json"
    entries = [*json.loads(manifest.read_bytes()), entry("Proposed", "proposed.gmt")]
    manifest.write_text(json.dumps(entries, indent=4) + "\n")
    head = _support("pulls").commit(repository)
    merge = git(repository, "commit-tree", "HEAD^{tree}", "-p", base, "-p", head, "-m", "Merge")
    git(repository, "update-ref", "refs/pull/1/merge", merge)
    return base, head, merge


class _Job:
    """One job, on what stands for a new runner."""

    def __init__(self, scratch: Path, github: Any, definition: Definition, commit: str) -> None:
        self.definition, self.commit, self.repository = definition, commit, github.repository
        self.artifact = scratch / "artifact"
        self.home = home = Path(tempfile.mkdtemp(dir=scratch))
        self.work = home / "work"
        for name in ("work", "temp"):
            (home / name).mkdir()
        token = _support("fake_github").token_for(definition["permissions"])
        self.context = {"github": {"token": token}, "runner": {"temp": str(home / "temp")}}
        self.seconds = 0.0
        # The benchmark's own environment has the commands too, and must not stand in for the job's.
        path = [folder for folder in os.get_exec_path() if folder != str(Path(sys.prefix, "bin"))]
        path = [str(home / folder) for folder in ("tools", "uv/bin", "python/bin")] + path
        inherited = [name for name in os.environ if not name.startswith(_NOT_ON_A_RUNNER)]
        self.environment = {
            **{name: os.environ[name] for name in inherited},
            **github.environment,
            "GITHUB_TOKEN": "",
            "GITHUB_EVENT_PATH": str(scratch / "event.json"),
            "PATH": os.pathsep.join(path),
            "RUNNER_TEMP": str(home / "temp"),
            "XDG_CACHE_HOME": str(home / "cache"),
            "UV_TOOL_DIR": str(home / "environments"),
            "UV_TOOL_BIN_DIR": str(home / "tools"),
            "UV_PYTHON_DOWNLOADS": "never",
        }

    def play(self) -> float:
        """Takes every step, and returns the seconds of the timed ones."""
        for step in self.definition["steps"]:
            self._step(step, self.context)
        shutil.rmtree(self.home)
        return self.seconds

    def _step(self, step: Definition, context: Definition) -> None:
        inputs = _filled(step.get("with", {}), context)
        action = step.get("uses", "").partition("@")[0]
        if "run" in step:
            self._timed(["bash", "-e", "-c", step["run"]], _filled(step.get("env", {}), context))
        elif action == _SETUP:
            setup = _yaml(self.work / _SETUP / "action.yml")
            defaults = {name: about["default"] for name, about in setup.get("inputs", {}).items()}
            for inner in setup["runs"]["steps"]:
                self._step(inner, context | {"inputs": defaults | inputs})
        elif action == "actions/checkout":
            git, depth = _support("commands").git, f"--depth={inputs.get('fetch-depth', 1)}"
            git(self.work, "init", "--quiet")
            git(self.work, "fetch", "--quiet", depth, self.repository, self.commit)
            git(self.work, "checkout", "--quiet", "FETCH_HEAD")
        elif action == "actions/setup-python":
            venv.create(self.home / "python", symlinks=True, with_pip=True)
        elif action == "astral-sh/setup-uv":
            self._download_uv(inputs["version"])
        elif action == "actions/upload-artifact":
            self.artifact.mkdir()
            shutil.copy(inputs["path"], self.artifact)
        elif action == "actions/download-artifact":
            shutil.copytree(self.artifact, inputs["path"], dirs_exist_ok=True)
        else:
            raise click.ClickException(f"The benchmark cannot replay the action {action}.")

    def _download_uv(self, version: str) -> None:
        """Times the download of uv, from the package registry in place of its makers' server."""
        uv = shutil.which("uv", path=Path(sys.executable).parent) or shutil.which("uv")
        if uv is None:
            raise click.ClickException("This work needs uv. Install it with: pip install uv")
        where = ["--python", sys.executable, "--target", str(self.home / "uv")]
        self._timed([uv, "pip", "install", "--no-cache", *where, f"uv=={version}"], {})

    def _timed(self, command: list[str], variables: dict[str, str]) -> None:
        start = time.perf_counter()
        done = subprocess.run(
            command, cwd=self.work, env=self.environment | variables, capture_output=True, text=True
        )
        self.seconds += time.perf_counter() - start
        if done.returncode:
            said = (done.stdout + done.stderr)[-2000:]
            raise click.ClickException(f"{command[-1]} failed, so nothing is measured:\n{said}")


def _filled(values: Definition, context: Definition) -> dict[str, str]:
    """Fills in expressions. The steps that are replayed have only the form ${{ a.b }}."""

    def look_up(found: re.Match[str]) -> str:
        return str(context[found[1]][found[2]])

    expression = re.compile(r"\$\{\{ (\w+)\.([\w-]+) \}\}")
    return {name: expression.sub(look_up, str(value)) for name, value in values.items()}


def _yaml(path: Path) -> Definition:
    return import_module("yaml").safe_load(path.read_text())


def _support(name: str) -> Any:
    """Imports a module of the tests' support, which is no package of ours and has no types."""
    if str(ROOT / "tests") not in sys.path:
        sys.path.append(str(ROOT / "tests"))
    return import_module(f"support.{name}")
