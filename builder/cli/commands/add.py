"""Defines `feedstock add`."""

from pathlib import Path
from typing import Any

import click

from builder.cli import options, prompts, table_options
from validator.cli import shared_options
from validator.core.quoting import quote, quote_path


@click.command()
@click.argument("file", metavar="FILE", shell_complete=shared_options.complete_path)
@options.manifest_option
@click.option("--title", help="Unique within the species.")
@click.option("--description", help="What the sets are, and how they were made.")
@click.option("--maintainer", help="Who looks after the collection.")
@click.option("--source", help="An article, or the code that made the sets.")
@shared_options.species(help="Default: detected.")
@options.id_type
@click.option("--name", help="A short handle for views.")
@options.license_
@table_options.table_options
@table_options.explain
@shared_options.genes
@options.local_only
@shared_options.allow_private_hosts
@shared_options.no_cache
def add(
    file: str,
    manifest: Path,
    genes: str | None,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
    explain: bool,
    **fields: Any,
) -> None:
    """Add a collection from a GMT file, a table or a spreadsheet.

    It also reads JSON, YAML and R data.

    FILE is a path or a link. A folder or a zip is read as a workbook, with a sheet for each file.
    Fields come from flags, else from x.json beside x.gmt, else from prompts. A table is converted
    into a GMT file in collections/, and a GMT file from outside the feedstock is copied there.
    The entry goes into a file of its own if the setting entries is on, else into the manifest.
    """
    from builder.authoring.add import add_entry
    from validator.cli.output import print_briefly
    from validator.core.refusal import RefusedError
    from validator.manifest.feedstock import Feedstock

    feedstock = Feedstock.open(
        manifest, genes, offline=offline, allow_private_hosts=allow_private_hosts, no_cache=no_cache
    )
    how = table_options.take_options(fields)
    dialogue = prompts.dialogue(explain)
    try:
        added = add_entry(feedstock, file, fields, how, prompts.ask, dialogue)
    except RefusedError as refusal:
        print_briefly(refusal.report, explain)
        raise
    print_briefly(added.report, explain)
    files = " and ".join(quote_path(file) for file in added.files)
    click.echo(f"Added {quote(added.title)}. Commit {files}, and open a pull request.")
