"""Runs the benchmarks: python -m benchmarks."""

import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.chain import compare_chains
from benchmarks.difference import difference
from benchmarks.enrichment import enrichment
from benchmarks.measure import Contender, race, table
from benchmarks.next_release import next_release
from benchmarks.server import Host
from benchmarks.workloads import Workloads

_WORKLOADS = {
    "build": Workloads.build,
    "tenfold": Workloads.tenfold,
    "small-collections": Workloads.small_collections,
    "one-set": Workloads.one_set,
    "pull-request": Workloads.pull_request,
    "downloads": Workloads.downloads,
    "table": Workloads.table,
    "diff": difference,
    "enrichment": enrichment,
    "next-release": next_release,
}
_COUNT = click.IntRange(1)


@click.command(context_settings={"show_default": True})
@click.argument(
    "manifest", required=False, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@click.option(
    "--work",
    type=click.Choice([*_WORKLOADS, "scaling", "chain", "page"]),
    default="build",
    help="All but build need local files. scaling makes its own, and takes no other option.",
)
@click.option("--peer", metavar="COMMAND", help="A shell command to time in turn with ours.")
@click.option(
    "--against",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Another checkout, whose first command, workflows or page is timed too.",
)
@click.option("--runs", type=_COUNT, default=5)
@click.option("--sets", type=_COUNT, default=50_000, help="Without MANIFEST: the sets to generate.")
@click.option(
    "--memberships", type=_COUNT, default=3_000_000, help="Without MANIFEST: their genes in all."
)
@click.option("--rows", type=_COUNT, default=1_000_000, help="For the work table: its rows.")
@click.option(
    "--collections", type=_COUNT, default=2000, help="For the work small-collections: how many."
)
@click.option("--seed", type=click.IntRange(0), default=1)
def main(
    manifest: Path | None,
    work: str,
    peer: str | None,
    against: Path | None,
    runs: int,
    sets: int,
    memberships: int,
    rows: int,
    collections: int,
    seed: int,
) -> None:
    """Time gesel-feedstock on MANIFEST, or on a generated feedstock.

    Prints medians, ratios and peak memory.
    """
    if work == "scaling":
        # Imported late, since a command's peak memory starts from that of this process.
        from benchmarks.scaling import print_ratios

        print_ratios()
        return
    if work == "chain":
        click.echo(compare_chains(against, runs))
        return
    if work == "page":
        from benchmarks.page import compare_pages

        if manifest is None:
            raise click.UsageError("The work page needs the MANIFEST of a human feedstock.")
        with tempfile.TemporaryDirectory() as scratch:
            click.echo(compare_pages(manifest, Path(scratch), against, runs))
        return
    if memberships < sets:
        raise click.UsageError("--memberships cannot be fewer than --sets.")
    with tempfile.TemporaryDirectory() as scratch, Host() as host:
        if manifest is None:
            manifest = Path(scratch, "generated", "manifest.json")
            arguments = map(str, (manifest.parent, sets, memberships, seed))
            if status := subprocess.call(
                [sys.executable, "-m", "benchmarks.seeded_feedstock", *arguments]
            ):
                sys.exit(status)
        contenders = _WORKLOADS[work](Workloads(manifest, Path(scratch), host, rows, collections))
        if against:
            ours = contenders[0].command
            command = ["env", f"PYTHONPATH={against.resolve()}", *ours]
            contenders.append(Contender(f"the first, in {against}", command))
        if peer:
            contenders.append(Contender("peer", ["sh", "-c", peer]))
        race(contenders, runs, lambda: len(host.sent))
        host.shutdown()
    click.echo(
        f"{runs} runs each; {os.cpu_count()} cores; Python "
        f"{platform.python_version()}\n\n{table(contenders)}"
    )


main()
