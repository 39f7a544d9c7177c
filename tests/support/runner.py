"""Plays the project's workflow files as GitHub would: triggers, conditions, and every `run` step for real.

Each job has a folder of its own, and the token that its permissions give.
"""

import json
import os
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from support.commands import git, spawn
from support.expressions import evaluate, filled, holds
from support.fake_github import REPO, token_for
from support.fake_github.routing import allows
from support.stock import ROOT


def workflow(name):
    return yaml.safe_load((ROOT / f".github/workflows/{name}.yml").read_text())


def triggers(name):
    # YAML reads the key `on` as true.
    on = workflow(name)[True]
    return {on: None} if isinstance(on, str) else on


def _event_name(name, event):
    """Without a telling payload, it is the workflow's first trigger."""
    for key, kind in (("workflow_run", "workflow_run"), ("comment", "issue_comment"), ("issue", "issues")):
        if key in event:
            return kind
    return "workflow_dispatch" if "inputs" in event else next(iter(triggers(name)))


def _is_triggered(name, kind, event, branch):
    if kind not in triggers(name):
        return False
    filters = triggers(name)[kind] if isinstance(triggers(name)[kind], dict) else {}
    right_action = "action" not in event or event["action"] in filters.get("types", [event["action"]])
    return right_action and branch in filters.get("branches", [branch])


@dataclass
class Job:
    home: Path
    commit: str
    context: dict
    environment: dict = field(default_factory=dict)

    @property
    def work(self):
        return self.home / "work"


class Runner:
    def __init__(self, github, folder):
        self.github, self.folder = github, folder
        self.log, self.attested = "", []
        self.run_id, self.artifacts = 0, {}
        """The number of the latest run, and each run's artifacts by name."""
        self.variables = {}
        """The repository's `vars`."""
        self.environment = {}
        """More for every step, such as a proxy."""
        self.actions = {
            "actions/checkout": self._checkout,
            "actions/upload-artifact": self._upload,
            "actions/download-artifact": self._download,
            "actions/attest": self._attest,
            "./.github/actions/setup": lambda inputs, job: None,
        }
        """What each action does, given its inputs and the job. It may return outputs, or a status if it fails."""

    def context(self, name, commit, event="{}", branch="main"):
        """What a run's expressions can see before its first job."""
        payload = {"repository": {"default_branch": "main", "private": False}} | json.loads(event)
        about = {"event": payload, "event_name": _event_name(name, payload), "repository": REPO, "sha": commit}
        about |= {"ref_name": branch, "ref": f"refs/heads/{branch}", "server_url": self.github.api.url}
        about["run_id"] = self.run_id + 1
        return {"github": about, "inputs": payload.get("inputs", {}), "vars": self.variables, "needs": {}}

    def play(self, name, commit, event="{}", branch="main"):
        """The exit status of each job that runs."""
        context, statuses = self.context(name, commit, event, branch), {}
        if not _is_triggered(name, context["github"]["event_name"], json.loads(event), branch):
            return statuses
        self.run_id += 1
        self._artifacts, done = self.artifacts.setdefault(self.run_id, {}), {}
        for key, job in workflow(name)["jobs"].items():
            needs = job.get("needs", [])
            needed = {other: done[other] for other in ([needs] if isinstance(needs, str) else needs)}
            results, own = [about["result"] for about in needed.values()], context | {"needs": needed}
            done[key] = {"result": "skipped", "outputs": {}}
            if not holds(job.get("if"), own, set(results) <= {"success"}, "failure" in results):
                continue
            done[key]["result"] = "success"
            for matrix in _matrix(job, own):
                status, outputs = self._job(job, commit, own | {"matrix": matrix})
                statuses[" ".join([key, *matrix.values()])] = status
                done[key]["outputs"] |= outputs
                if status:
                    done[key]["result"] = "failure"
        return statuses

    def _job(self, definition, commit, context):
        home = Path(tempfile.mkdtemp(dir=self.folder))
        (home / "temp").mkdir()
        (home / "event.json").write_text(json.dumps(context["github"]["event"]))
        about = context["github"] | {"token": token_for(definition["permissions"])}
        job = Job(home, commit, context | {"github": about, "runner": {"temp": str(home / "temp")}, "steps": {}})
        job.environment = os.environ | self.github.environment | self.environment
        job.environment |= {"GITHUB_TOKEN": "", "GITHUB_SHA": commit, "GITHUB_EVENT_NAME": about["event_name"]}
        job.environment |= {"GITHUB_SERVER_URL": about["server_url"], "GITHUB_RUN_ID": str(about["run_id"])}
        job.environment |= {"RUNNER_TEMP": str(home / "temp"), "XDG_CACHE_HOME": str(home / "cache")}
        job.environment |= {"GITHUB_EVENT_PATH": str(home / "event.json"), "GITHUB_OUTPUT": str(home / "outputs")}
        job.environment |= _filled(definition.get("env"), job)
        job.work.mkdir()
        failure = 0
        for step in definition["steps"]:
            if holds(step.get("if"), job.context, not failure, bool(failure)):
                status, outputs = self._step(step, job)
                outcome = "failure" if status else "success"
                job.context["steps"][step.get("id")] = {"outputs": outputs, "outcome": outcome}
                if not step.get("continue-on-error"):
                    failure = failure or status
        return failure, _filled(definition.get("outputs"), job)

    def _step(self, step, job):
        """Its exit status and its outputs."""
        if "uses" in step:
            result = self.actions[step["uses"].partition("@")[0]](_filled(step.get("with"), job), job)
            return (result, {}) if isinstance(result, int) else (0, result or {})
        (outputs := job.home / "outputs").write_text("")
        environment = job.environment | _filled(step.get("env"), job)
        ran = spawn("bash", "-e", "-c", step["run"], cwd=job.work, env=environment, status=None)
        self.log += ran.text
        return ran.status, dict(line.split("=", 1) for line in outputs.read_text().splitlines())

    def _checkout(self, inputs, job):
        depth = f"--depth={inputs.get('fetch-depth', 1)}"
        git(job.work, "init", "--quiet")
        git(job.work, "fetch", "--quiet", depth, self.github.repository, inputs.get("ref") or job.commit)
        git(job.work, "checkout", "--quiet", "FETCH_HEAD")

    def _upload(self, inputs, job):
        path = job.work / inputs["path"]
        if path.is_file() or any(path.rglob("*")):
            self._artifacts[inputs["name"]] = path
            return 0
        return int(inputs.get("if-no-files-found") == "error")

    def _download(self, inputs, job):
        target = job.work / inputs["path"]
        target.mkdir(parents=True, exist_ok=True)
        artifacts = self._artifacts
        # Without a token, the action ignores `run-id`.
        if token := inputs.get("github-token"):
            if not allows(token, "actions:read"):
                return 1
            artifacts = self.artifacts.get(int(inputs.get("run-id", self.run_id)), {})
        for key, path in artifacts.items():
            if Path(key).match(inputs.get("pattern") or inputs["name"]):
                shutil.copytree(path, target, dirs_exist_ok=True) if path.is_dir() else shutil.copy(path, target)
        return int("name" in inputs and inputs["name"] not in artifacts)

    def _attest(self, inputs, job):
        pattern = Path(inputs["subject-path"])
        self.attested = sorted(path.name for path in pattern.parent.glob(pattern.name))


def _filled(values, job):
    return {name: filled(value, job.context) for name, value in (values or {}).items()}


def _matrix(job, context):
    """Ours have one dimension at most."""
    for name, values in job.get("strategy", {}).get("matrix", {}).items():
        listed = evaluate(values.strip("${} "), context) if isinstance(values, str) else values
        return [{name: value} for value in listed]
    return [{}]
