"""Plays the project's workflow files: every `run` step for real, with the token that its job's permissions give."""

import json
import os
import re
import shutil
import tempfile
from pathlib import Path

import yaml

from support.commands import git, spawn
from support.fake_github import READ_TOKEN, WRITE_TOKEN
from support.stock import ROOT


def workflow(name):
    return yaml.safe_load((ROOT / f".github/workflows/{name}.yml").read_text())


class Runner:
    def __init__(self, github, folder):
        self.github, self.folder = github, folder
        self.log, self.attested = "", []

    def play(self, name, commit, event="{}"):
        """Each job's exit status. A job runs whatever became of those before it."""
        self._artifacts, self._outputs, statuses = {}, {}, {}
        for key, job in workflow(name)["jobs"].items():
            matrix = "species" in job.get("strategy", {}).get("matrix", {})
            for species in json.loads(self._outputs["species"]) if matrix else [""]:
                statuses[f"{key} {species}".strip()] = self._job(job, commit, event, species)
        return statuses

    def _job(self, job, commit, event, species):
        home = Path(tempfile.mkdtemp(dir=self.folder))
        work, temp = home / "work", home / "temp"
        temp.mkdir()
        (home / "event.json").write_text(event)
        (home / "outputs").touch()
        token = WRITE_TOKEN if "write" in job["permissions"].values() else READ_TOKEN
        context = {"github.token": token, "runner.temp": str(temp), "matrix.species": species, "inputs.tag": ""}
        environment = os.environ | self.github.environment | {"GITHUB_TOKEN": "", "GITHUB_SHA": commit}
        environment |= {"RUNNER_TEMP": str(temp), "XDG_CACHE_HOME": str(home / "cache")}
        environment |= {"GITHUB_EVENT_PATH": str(home / "event.json"), "GITHUB_OUTPUT": str(home / "outputs")}

        def filled(values):
            return {k: re.sub(r"\$\{\{ (\S+) \}\}", lambda m: context[m[1]], str(v)) for k, v in values.items()}

        for step in job["steps"]:
            if "uses" in step:
                self._action(step["uses"].partition("@")[0], filled(step.get("with", {})), work, commit)
                continue
            settings = environment | filled(step.get("env", {}))
            ran = spawn("bash", "-e", "-c", step["run"], cwd=work, env=settings, status=None)
            self.log += ran.text
            if ran.status:
                return ran.status
        self._outputs |= dict(line.split("=", 1) for line in (home / "outputs").read_text().splitlines())
        return 0

    def _action(self, name, inputs, work, commit):
        if name == "actions/checkout":
            work.mkdir()
            git(work, "init", "--quiet")
            git(work, "fetch", "--quiet", f"--depth={inputs.get('fetch-depth', 1)}", self.github.repository, commit)
            git(work, "checkout", "--quiet", commit)
        elif name == "actions/upload-artifact":
            self._artifacts[inputs["name"]] = Path(inputs["path"])
        elif name == "actions/download-artifact":
            for key, path in self._artifacts.items():
                if Path(key).match(inputs.get("pattern") or inputs["name"]) and path.is_dir():
                    shutil.copytree(path, inputs["path"], dirs_exist_ok=True)
                elif key == inputs.get("name") and path.exists():
                    shutil.copy(path, inputs["path"])
        elif name == "actions/attest":
            pattern = Path(inputs["subject-path"])
            self.attested = sorted(path.name for path in pattern.parent.glob(pattern.name))
        else:
            assert name == "./.github/actions/setup"
