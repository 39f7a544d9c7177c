"""Measures how the work grows when one thing is ten times as large.

A ratio near 10 or below is linear, and one near 100 quadratic. The commands run in this process,
since the time that it takes to start one would hide the difference.
"""

import gc
import io
import os
import tempfile
import time
from collections.abc import Callable
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks import scaling_inputs as inputs
from builder.cli.main import group
from validator.cli.running import run
from validator.core.settings import Limits
from validator.engine import check
from validator.io.blobs import Blob
from validator.io.commit import Commit, CommitFolder
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest


def _feedstock(arguments: list[str]) -> int:
    return run(group, arguments, "feedstock")


class _FolderAsCommit(Commit):
    """The current folder, as the bot would get it from GitHub. A file's path is its hash."""

    def __init__(self) -> None:
        self.most_bytes = Limits().download_bytes
        paths = filter(Path.is_file, Path().rglob("*"))
        self.files = {str(path): Blob(str(path), path.stat().st_size, False) for path in paths}

    def read(self, blob: Blob) -> bytes:
        return Path(blob.sha).read_bytes()


def _check_as_commit(_arguments: list[str]) -> int:
    path = Path("manifest.json")
    folder = CommitFolder(_FolderAsCommit())
    manifest = Manifest.from_bytes(path.name, path.read_bytes(), folder, Limits())
    return check(Feedstock.open(path, offline=True), manifest).report.exit_status


class Direction(NamedTuple):
    """One thing that can grow."""

    name: str
    usual_size: int
    prepare: Callable[[int], list[str]]
    """Writes files of a size into the current folder, and returns the arguments of `feedstock`."""
    status: int = 0
    """The exit status that shows that the command did the work meant."""
    command: Callable[[list[str]], int] = _feedstock


DIRECTIONS = [
    Direction("Entries", 200, inputs.entries),
    Direction("Entry files", 100, inputs.entry_files),
    Direction("Entries with missing files, beside other files", 200, inputs.missing_files, 1),
    Direction("The same in the bot's commit", 200, inputs.missing_files, 1, _check_as_commit),
    Direction("The same with `--base`", 200, inputs.missing_files_in_base),
    Direction("Entries with `--base`", 200, inputs.with_base),
    Direction("Entries with `--fix`", 200, inputs.with_fix),
    Direction("Entries with `--tracked`", 200, inputs.untracked, 1),
    Direction("Duplicate entries", 200, inputs.duplicates, 1),
    Direction("GMT files without an entry", 200, inputs.stray_files),
    Direction("Faulty entries, indented", 1000, partial(inputs.faulty, indent=4), 1),
    Direction("Faulty entries on one line", 1000, partial(inputs.faulty, indent=None), 1),
    *(
        Direction(f"Findings as {layout}", 500, partial(inputs.findings, layout=layout), 1)
        for layout in ("text", "json", "markdown", "github", "sarif")
    ),
    Direction("Species", 20, inputs.species),
    Direction("Species with `--base`", 20, inputs.species_with_base),
    Direction("Set names", 5000, inputs.set_names),
    Direction("Columns of a wide table", 300, inputs.wide_table),
    Direction("Columns of a matrix", 300, inputs.matrix),
    Direction("Names in a long table", 2000, inputs.long_table),
    Direction("Sheets", 30, inputs.workbook),
    Direction("`add` among entries", 200, inputs.add),
    Direction("`update` among entries", 200, inputs.update),
    Direction("`remove` among entries", 200, inputs.remove),
    Direction("Collections in a view", 50, inputs.view),
    Direction("Unknown names in a view", 200, inputs.view_of_unknown_names, 1),
    Direction("Genes in a query", 1000, inputs.query),
]


def seconds_for(direction: Direction, size: int) -> float:
    """Returns the processor time of one command, without that of writing its files."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        output = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
        with redirect_stdout(output), redirect_stderr(output):
            arguments = direction.prepare(size)
            gc.collect()
            start = _processor_seconds()
            status = direction.command(arguments)
            seconds = _processor_seconds() - start
    if status != direction.status:
        output.seek(0)
        raise click.ClickException(
            f"{direction.name} ended with status {status}, so nothing is measured:\n"
            f"{output.read()[-2000:]}"
        )
    return seconds


def _processor_seconds() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def print_ratios() -> None:
    """Measures each direction once, and prints the rows of a Markdown table as they come."""
    # As in the command itself.
    gc.set_threshold(200_000)
    click.echo("| What grows | Usual size | CPU time | At ten times | Ratio |")
    click.echo("|---|--:|--:|--:|--:|")
    for direction in DIRECTIONS:
        size = direction.usual_size
        # The first run pays for the imports.
        seconds_for(direction, size // 10)
        usual, tenfold = seconds_for(direction, size), seconds_for(direction, size * 10)
        click.echo(
            f"| {direction.name} | {size:,} | {usual:.2f} s | {tenfold:.2f} s "
            f"| {tenfold / usual:.1f} |"
        )
