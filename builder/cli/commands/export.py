"""Defines `feedstock export`."""

from pathlib import Path

import click

from builder.cli import databases, options
from builder.cli.groups import SuggestingGroup
from validator.cli import shared_options
from validator.core.offline import require_local, require_local_genes


@click.group(cls=SuggestingGroup)
def export() -> None:
    """Write a database in another format."""


_genes = click.option(
    "--genes",
    metavar="DIR_OR_URL",
    shell_complete=shared_options.complete_path,
    help="The gene files, if they are not in the database's folder.",
)


@export.command()
@click.argument("path_or_url", metavar="DIR_OR_URL", shell_complete=shared_options.complete_path)
@click.option(
    "--out", required=True, type=options.OUT_FILE, metavar="FILE", help="The file to write."
)
@options.species_of_database
@options.some_collections
@click.option(
    "--id",
    "id_type",
    type=click.Choice(["symbol", "entrez", "ensembl"]),
    default="symbol",
    show_default=True,
    help="What to call the genes by.",
)
@_genes
@options.local_only
def gmt(
    path_or_url: str,
    out: Path,
    species: str | None,
    collections: tuple[str, ...],
    id_type: str,
    genes: str | None,
    offline: bool,
) -> None:
    """Write one species' sets as a GMT file, for other tools."""
    if offline:
        require_local(path_or_url, genes)
    from builder.database.export import export_sets, write_gmt
    from validator.core.quoting import count, quote_path

    sets = export_sets(path_or_url, species, collections, id_type, genes)
    write_gmt(sets, out)
    click.echo(f"Exported {count(len(sets.genes), 'set')} to {quote_path(out)}.")
    for number, noun, note in (
        (
            sets.renamed,
            "set",
            "Added the collection to the name of {}, since another has that name.",
        ),
        (sets.nameless, "gene", f"Left out {{}} with no {id_type} identifier. Try another --id."),
        (sets.merged, "gene", f"Merged {{}} with another of the same {id_type} identifier."),
    ):
        if number:
            click.echo(f"note: {note.format(count(number, noun))}", err=True)


@export.command()
@databases.argument
@shared_options.species(required=True, help="The species to write.")
@options.out
@_genes
@options.local_only
@shared_options.allow_private_hosts
@shared_options.no_cache
def emblcd(
    path_or_url: str,
    species: str,
    out: Path,
    genes: str | None,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
) -> None:
    """Write one species as a flat file with EMBOSS's indexes.

    feedstock query can search it.
    """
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
    folder = databases.at_hand(path_or_url, offline).folder
    library = GeneLibrary(genes or str(folder), network)
    sets = export_species(folder, species, library, out)
    click.echo(f"Exported {count(sets, 'set')} to {quote_path(out)}.")
