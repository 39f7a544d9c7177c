"""Defines `feedstock gather`."""

from pathlib import Path

import click

from builder.cli import databases, options


@click.command()
@click.argument(
    "shards", metavar="DIR_OR_URL...", nargs=-1, required=True, type=databases.FOLDER_OR_URL
)
@options.out
@options.local_only
def gather(shards: tuple[str, ...], out: Path, offline: bool) -> None:
    """Join builds of single species into one database."""
    from builder.database.gather import gather_shards
    from validator.core.quoting import quote_path

    folders = [databases.at_hand(shard, offline).folder for shard in shards]
    provenance = gather_shards(folders, out)
    click.echo(f"Gathered {len(provenance['species'])} species in {quote_path(out)}.")
