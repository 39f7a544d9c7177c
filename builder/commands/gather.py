from pathlib import Path

import click

from builder.commands import options


@click.command()
@click.argument("shards", metavar="DIR...", nargs=-1, required=True, type=options.FOLDER)
@options.out
def gather(shards: tuple[Path, ...], out: Path) -> None:
    """Join builds of single species into one database."""
    from builder.gather import gather_shards
    from validator.quoting import quote_place

    click.echo(f"Gathered {len(gather_shards(shards, out)['species'])} species in {quote_place(out)}.")
