"""Prepares a release that adds one pinned collection to many, to count what it downloads."""

import hashlib
import json
import subprocess
import sys

from benchmarks.contribution import STARTER_GENES, contributed_gmt
from benchmarks.measure import Contender
from benchmarks.workloads import Workloads, entry

_RELEASED = 100


def next_release(workloads: Workloads) -> list[Contender]:
    """Compares a build on the previous release with a cold one, from a host that takes 200 ms."""
    host, folder = workloads.host, workloads.scratch / "next-release"
    host.body = contributed_gmt()
    pin = {"sha256": hashlib.sha256(host.body).hexdigest()}
    entries = [entry(f"No. {n}", f"{host.url}/{n}") | pin for n in range(_RELEASED + 1)]

    folder.mkdir()
    manifest, previous, out = folder / "manifest.json", folder / "previous", folder / "out"
    build = [sys.executable, "-m", "builder", "build", str(manifest), "--genes", str(STARTER_GENES)]
    build += ["--allow-private-hosts"]
    manifest.write_text(json.dumps(entries[:_RELEASED], indent=4))
    subprocess.run([*build, "--out", str(previous), "--no-cache"], check=True, capture_output=True)
    manifest.write_text(json.dumps(entries, indent=4))
    host.delay = 0.2
    return [
        Contender(
            f"build --previous, 1 new among {_RELEASED} pinned",
            [*build, "--out", str(out), "--previous", str(previous)],
        ),
        Contender("a cold build", [*build, "--out", str(out)]),
    ]
