"""Runs workflow files with act, which reaches nothing but the test's own servers.

Real actions download things, so each has a stand-in, which calls back to a method here.
"""

import json
import os
import re
import shutil
import sys
import tempfile
import traceback
from pathlib import Path

import pytest
import yaml

from support.commands import PEERS, git, need_program, spawn
from support.fake_github import JOB_TOKEN, REPO, token_for
from support.fake_github.routing import allows
from support.loopback_only import UNSHARE, run_on_loopback
from support.stock import ROOT, write
from support.web import Server

_SETUP = ".github/actions/setup/action.yml"
_ALREADY_INSTALLED = "runs: {using: composite, steps: [{run: 'true', shell: bash}]}"
_WITHOUT_DOCKER = ["--platform", "ubuntu-latest=-self-hosted", "--container-daemon-socket", "-"]
_WITHOUT_DOWNLOADS = ["--action-offline-mode", "--no-cache-server"]


def workflow(name, root=None):
    return yaml.safe_load(((root or ROOT) / f".github/workflows/{name}.yml").read_text())


def need_act():
    if sys.platform != "linux":
        pytest.skip("workflows are run in a network namespace, which needs Linux")
    if not shutil.which("act"):
        pytest.skip("act is not installed: run make programs")
    need_program("node", "nodejs")
    need_program("unshare", "util-linux")
    if refusal := spawn(*UNSHARE, "true", status=None).err:
        pytest.skip(f"this user may not make a network namespace: {refusal}")


def _event_name(triggers, event):
    """Without a telling payload, it is the workflow's first trigger."""
    for key, kind in (("workflow_run", "workflow_run"), ("comment", "issue_comment"), ("issue", "issues")):
        if key in event:
            return kind
    return "workflow_dispatch" if "inputs" in event else next(iter(triggers))


def _is_triggered(triggers, kind, event, branch):
    """act does not look at a trigger's types and branches."""
    if kind not in triggers:
        return False
    filters = triggers[kind] if isinstance(triggers[kind], dict) else {}
    right_action = "action" not in event or event["action"] in filters.get("types", [event["action"]])
    return right_action and branch in filters.get("branches", [branch])


class Runner:
    def __init__(self, github, folder, root=None):
        """`root` is the folder whose workflows are run. By default it is this project."""
        need_act()
        self.github, self.folder, self.root = github, folder, root or ROOT
        self.log, self.attested = "", []
        self.run_id, self.artifacts = 0, {}
        """The number of the latest run, and each run's artifacts by name."""
        self.environment = {}
        """More for every step, such as a proxy."""
        self.actions = {
            "actions/checkout": self._checkout,
            "actions/upload-artifact": self._upload,
            "actions/download-artifact": self._download,
            "actions/attest": self._attest,
        }
        """What each action does, given its inputs and its step's environment. It returns a status if it fails."""

    def play(self, name, commit, event="{}", branch="main"):
        """The status of each job that runs: 0, or 1 if it fails."""
        # YAML reads the key `on` as true.
        self._jobs, on = (workflow(name, self.root)[key] for key in ("jobs", True))
        triggers = {on: None} if isinstance(on, str) else on
        payload = {"repository": {"default_branch": "main", "private": False}} | json.loads(event)
        kind = _event_name(triggers, payload)
        if not _is_triggered(triggers, kind, payload, branch):
            return {}
        self.run_id += 1
        self.artifacts[self.run_id], home = {}, Path(tempfile.mkdtemp(dir=self.folder))
        with Server(self._stand_in) as stand_ins:
            variables = self.environment | {
                "GITHUB_API_URL": self.github.api.url,
                "GITHUB_SERVER_URL": self.github.api.url,
                "GITHUB_REPOSITORY": REPO,
                "GITHUB_RUN_ID": self.run_id,
                "GITHUB_REF": f"refs/heads/{branch}",
                "SHA_REF": commit,
                "STAND_INS_URL": stand_ins.url,
            }
            command = ["act", kind, "--workflows", self.root / f".github/workflows/{name}.yml", "--json"]
            command += ["--eventpath", write(home / "event.json", json.dumps(payload))]
            command += ["--secret", f"GITHUB_TOKEN={JOB_TOKEN}", "--no-skip-checkout", "--concurrent-jobs", "1"]
            command += [*_WITHOUT_DOCKER, *_WITHOUT_DOWNLOADS, *self._stand_in_flags(home)]
            command += [f"--env={key}={value}" for key, value in variables.items()]
            ports = {*re.findall(r"//127\.0\.0\.1:(\d+)", f"{variables} {self.github.uploads.url}")}
            status, output = run_on_loopback(command, ports, cwd=home, env=_own_environment(home))
        statuses = self._read_log(output)
        # GitHub skips a job whose matrix comes from a skipped job. act stops there with an error.
        all_skipped = not statuses and "Error while evaluating matrix" in output
        assert all_skipped or bool(status) == any(statuses.values()), output
        return statuses

    def _read_log(self, output):
        statuses = {}
        for line in output.splitlines():
            record = json.loads(line) if line.startswith("{") else {"msg": line}
            self.log += record["msg"].rstrip("\n") + "\n"
            if record.get("jobResult") in ("success", "failure"):
                job = " ".join([record["jobID"], *record["matrix"].values()])
                statuses[job] = int(record["jobResult"] == "failure")
        assert "Traceback" not in output and "failed unexpectedly" not in output, self.log
        return statuses

    # The actions

    def _stand_in_flags(self, home):
        used = {step.get("uses", "") for job in self._jobs.values() for step in job["steps"]}
        for action in (text for text in used if "@" in text):
            name = action.partition("@")[0]
            folder = home / "actions" / name
            write(folder / "action.yml", "runs: {using: node20, main: stand_in.cjs}")
            write(folder / "name.json", json.dumps(name))
            shutil.copy(PEERS / "stand_in.cjs", folder)
            yield f"--local-repository={action}={folder}"

    def _stand_in(self, exchange):
        step = json.loads(exchange.rfile.read(int(exchange.headers["Content-Length"])))
        environment = step["environment"]
        inputs = {key[6:].lower(): value for key, value in environment.items() if key.startswith("INPUT_")}
        try:
            exchange.send(500 if self.actions[step["action"]](inputs, environment) else 200)
        except Exception:
            exchange.send(500, traceback.format_exc())

    def _checkout(self, inputs, step):
        # act has one token for all jobs. Each job starts here, so the token now gets that job's permissions.
        self.github.job_token = token_for(self._jobs[step["GITHUB_JOB"]]["permissions"])
        work, depth = Path(step["GITHUB_WORKSPACE"]), f"--depth={inputs.get('fetch-depth', 1)}"
        git(work, "init", "--quiet")
        git(work, "fetch", "--quiet", depth, self.github.repository, inputs.get("ref") or step["GITHUB_SHA"])
        git(work, "checkout", "--quiet", "FETCH_HEAD")
        write(work / _SETUP, _ALREADY_INSTALLED)

    def _upload(self, inputs, step):
        path = Path(step["GITHUB_WORKSPACE"], inputs["path"])
        if not (path.is_file() or any(path.rglob("*"))):
            return inputs.get("if-no-files-found") == "error"
        # act deletes a job's folder when the job ends.
        kept = self.artifacts[self.run_id][inputs["name"]] = tempfile.mkdtemp(dir=self.folder)
        shutil.copytree(path, kept, dirs_exist_ok=True) if path.is_dir() else shutil.copy(path, kept)
        return 0

    def _download(self, inputs, step):
        artifacts = self.artifacts[self.run_id]
        # Without a token, the action ignores `run-id`.
        if inputs.get("github-token"):
            if not allows(self.github.job_token, "actions:read"):
                return 1
            artifacts = self.artifacts.get(int(inputs.get("run-id", self.run_id)), {})
        for name, kept in artifacts.items():
            if Path(name).match(inputs.get("pattern") or inputs["name"]):
                shutil.copytree(kept, Path(step["GITHUB_WORKSPACE"], inputs["path"]), dirs_exist_ok=True)
        return "name" in inputs and inputs["name"] not in artifacts

    def _attest(self, inputs, _):
        pattern = Path(inputs["subject-path"])
        self.attested = sorted(path.name for path in pattern.parent.glob(pattern.name))


def _own_environment(home):
    """No token, and none of the user's settings for act."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("GITHUB_", "XDG_"))}
    return kept | {"HOME": str(home), "ACT_DISABLE_VERSION_CHECK": "1"}
