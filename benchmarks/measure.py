"""Runs commands in turn, so that a busy moment hits them all alike."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field

import click

_RSS_PER_MIB = 1 << 20 if sys.platform == "darwin" else 1 << 10


@dataclass
class Contender:
    """A command to time, and its measurements so far."""

    name: str
    command: list[str]
    warm_cache: bool = False
    """It finds the download cache as the command before it left it. Others start with none."""
    seconds: list[float] = field(default_factory=list)
    cpu_seconds: list[float] = field(default_factory=list)
    """The time that all cores together spent on it, in each run."""
    peak_mib: float = 0
    downloads: int = 0


def race(contenders: list[Contender], runs: int, downloads_so_far: Callable[[], int]) -> None:
    """Runs each contender `runs` times, and records its time, memory and downloads."""
    for run in range(1, runs + 1):
        with tempfile.TemporaryDirectory() as caches:
            for contender in contenders:
                if not contender.warm_cache:
                    cache = tempfile.mkdtemp(dir=caches)
                before = downloads_so_far()
                _time(contender, cache)
                contender.downloads = max(contender.downloads, downloads_so_far() - before)
                click.echo(f"run {run}: {contender.name}: {contender.seconds[-1]:.2f} s", err=True)


def _time(contender: Contender, cache: str) -> None:
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(
            contender.command, stdout=log, stderr=log, env=os.environ | {"XDG_CACHE_HOME": cache}
        )
        _, process.returncode, usage = os.wait4(process.pid, 0)
        contender.seconds.append(time.perf_counter() - start)
        contender.cpu_seconds.append(usage.ru_utime + usage.ru_stime)
        contender.peak_mib = max(contender.peak_mib, usage.ru_maxrss / _RSS_PER_MIB)
        if process.returncode:
            log.seek(0)
            raise click.ClickException(
                f"{contender.name} failed, so nothing is measured:\n{log.read()[-2000:]}"
            )


def table(contenders: list[Contender]) -> str:
    """Returns the measurements as a Markdown table."""
    first = statistics.median(contenders[0].seconds)
    first_cpu = statistics.median(contenders[0].cpu_seconds)
    rows = [
        "| Command | Median | Range | Ratio to the first | CPU time | CPU ratio "
        "| Peak memory | Downloads |",
        "|---|--:|--:|--:|--:|--:|--:|--:|",
    ]
    for one in contenders:
        median, cpu = statistics.median(one.seconds), statistics.median(one.cpu_seconds)
        rows.append(
            f"| {one.name} | {median:.2f} s | {min(one.seconds):.2f} to {max(one.seconds):.2f} | "
            f"{median / first:.2f} | {cpu:.2f} s | {cpu / first_cpu:.2f} "
            f"| {one.peak_mib:,.0f} MiB | {one.downloads} |"
        )
    return "\n".join(rows)
