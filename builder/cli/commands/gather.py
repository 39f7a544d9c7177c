"""Defines `feedstock gather`."""

from pathlib import Path

import click

from builder.cli import options


@click.command()
@click.argument("shards", metavar="DIR...", nargs=-1, required=True, type=options.FOLDER)
@options.out
def gather(shards: tuple[Path, ...], out: Path) -> None:
    """Join builds of single species into one database."""
    from builder.database.gather import gather_shards
    from validator.core.quoting import quote_path

    provenance = gather_shards(shards, out)
    click.echo(f"Gathered {len(provenance['species'])} species in {quote_path(out)}.")
