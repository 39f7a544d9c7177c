"""Runs our commands, and finds the peers."""

import io
import json
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pytest

from builder.cli.main import group
from validator.cli import running

PEERS = Path(__file__).parents[1] / "peers"


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def text(self):
        return self.out + self.err

    @property
    def json(self):
        return json.loads(self.out)

    def expect(self, status):
        assert "Traceback" not in self.err
        assert "failed unexpectedly" not in self.text
        assert status is None or self.status == status, self.text
        return self


def run(*arguments, status=None, typed=""):
    """`feedstock ARGUMENTS` in this process."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err), mock.patch("sys.stdin", io.StringIO(typed)):
        code = running.run(group, list(map(str, arguments)), "feedstock")
    return Ran(code, out.getvalue(), err.getvalue()).expect(status)


def spawn(*command, status=0, memory=None, **options):
    """Any program. `memory` caps its address space."""
    if sys.platform == "win32":
        skip_what_windows_lacks(command[0], memory or options.get("preexec_fn"))
    if memory:
        import resource  # Windows has none.

        options["preexec_fn"] = lambda: resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", timeout=600, **options)
    return Ran(done.returncode, done.stdout, done.stderr).expect(status)


def skip_what_windows_lacks(program, sets_up_child):
    if sets_up_child:
        pytest.skip("it needs Unix's limits or signals")
    if program in ("sh", "bash"):
        pytest.skip("it needs a Unix shell")
    if program in ("git", "zizmor") and not shutil.which(program):
        pytest.skip(f"it needs {program}")


def git(folder, *arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    return spawn("git", *identity, *arguments, cwd=folder).out.strip()


def need_program(name, package):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed: it is in the Debian package {package}")


def need_npm_peers():
    if not (shutil.which("node") and (PEERS / "node_modules").is_dir()):
        pytest.skip("the npm peers are not installed: run make peers")


linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux")
unix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs Unix's signals, terminals or special files")
