"""Defines `feedstock add`."""

from pathlib import Path
from typing import Any

import click

from builder.cli import options
from validator.core.quoting import quote, quote_path


def _ask(field: str, explanation: str) -> str:
    click.echo(explanation, err=True)
    try:
        return str(click.prompt(field.capitalize(), err=True)).strip()
    except click.Abort as stop:
        if isinstance(stop.__context__, EOFError):
            raise click.UsageError(
                f"Nobody answered the prompt. Give the {field} with --{field}."
            ) from None
        raise


@click.command()
@click.argument("gmt", metavar="GMT", shell_complete=options.complete_path)
@options.manifest_option
@click.option("--title", help="Unique within the species.")
@click.option("--description", help="What the sets are, and how they were made.")
@click.option("--maintainer", help="Who looks after the collection.")
@click.option("--source", help="An article, or the code that made the sets.")
@click.option("--species", metavar="TAXID", callback=options.taxid, help="Default: detected.")
@click.option("--id", type=click.Choice(["entrez", "ensembl", "symbol"]), help="Default: detected.")
@click.option("--name", help="A short handle for views.")
@click.option("--encoding", help="The file's encoding, if it is neither UTF-8 nor UTF-16.")
@click.option(
    "--has-descriptions/--no-descriptions", default=None, help="Whether column 2 describes the set."
)
@options.genes
@options.local_only
@options.allow_private_hosts
@options.no_cache
def add(
    gmt: str,
    manifest: Path,
    genes: str | None,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
    **fields: Any,
) -> None:
    """Check a GMT file, given by path or link, and add its entry to the manifest.

    Fields come from flags, else from x.json beside x.gmt, else from prompts. A file from outside
    the feedstock is copied into collections/.
    """
    from builder.authoring.add import add_entry
    from builder.cli.output import print_report
    from validator.core.refusal import RefusedError
    from validator.manifest.feedstock import Feedstock

    feedstock = Feedstock.open(
        manifest, genes, offline=offline, allow_private_hosts=allow_private_hosts, no_cache=no_cache
    )
    try:
        added = add_entry(feedstock, gmt, fields, _ask)
    except RefusedError as refusal:
        print_report(refusal.report)
        raise
    print_report(added.report)
    files = " and ".join(quote_path(file) for file in added.files)
    click.echo(f"Added {quote(added.title)}. Commit {files}, and open a pull request.")
