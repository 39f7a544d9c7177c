"""Defines `feedstock remove`."""

from pathlib import Path

import click

from builder.cli import options
from validator.core.quoting import listing, quote, quote_path


@click.command()
@click.argument("name")
@options.manifest_option
@options.species_of_name
@click.option("--reason", metavar="TEXT", help="Why it is withdrawn, for the next release's notes.")
@click.option("--offline", is_flag=True, expose_value=False, help="It never uses the network.")
def remove(name: str, manifest: Path, species: str | None, reason: str | None) -> None:
    """Remove a collection.

    Its file in collections/ goes too, unless another entry uses that.

    NAME is the entry's "name", else its file's name without suffixes, or its title.
    """
    from builder.authoring.remove import remove_entry
    from validator.cli.output import print_report
    from validator.core.refusal import RefusedError
    from validator.manifest.feedstock import Feedstock

    try:
        removed = remove_entry(Feedstock.open(manifest, offline=True), name, species, reason)
    except RefusedError as refusal:
        print_report(refusal.report)
        raise
    files = listing(map(quote_path, removed.files))
    click.echo(f"Removed {quote(removed.title)}. Commit {files}, and open a pull request.")
