"""Defines `feedstock export`."""

from pathlib import Path

import click

from builder.cli import options
from builder.cli.groups import SuggestingGroup
from validator.core.offline import require_local_genes


@click.group(cls=SuggestingGroup)
def export() -> None:
    """Write a database in another format."""


@export.command()
@options.database
@options.required_species
@options.out
@click.option(
    "--genes",
    metavar="DIR_OR_URL",
    shell_complete=options.complete_path,
    help="The gene files, if they are not in the database's folder.",
)
@options.local_only
@options.allow_private_hosts
@options.no_cache
def emblcd(
    folder: Path,
    species: str,
    out: Path,
    genes: str | None,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
) -> None:
    """Write one species as a flat file with EMBOSS's indexes, which feedstock query can search."""
    if offline and genes:
        require_local_genes(genes)
    from builder.emblcd.export import export_species
    from validator.core.quoting import count, quote_path
    from validator.core.settings import Limits
    from validator.genes.library import GeneLibrary
    from validator.io.sources import Network

    network = Network(
        Limits(), offline=offline, allow_private_hosts=allow_private_hosts, no_cache=no_cache
    )
    library = GeneLibrary(genes or str(folder), network)
    sets = export_species(folder, species, library, out)
    click.echo(f"Exported {count(sets, 'set')} to {quote_path(out)}.")
