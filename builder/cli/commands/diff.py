"""Defines `feedstock diff`."""

import json

import click

from builder.cli import options
from validator.cli import shared_options
from validator.core.offline import require_local


@click.command()
@click.argument("old", shell_complete=shared_options.complete_path)
@click.argument("new", shell_complete=shared_options.complete_path)
@click.option("--species", metavar="TAXID_OR_NAME", help="Only this species.")
@options.some_collections
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "markdown", "json"]),
    default="text",
    show_default=True,
    help="Only json names every set and gene.",
)
@options.local_only
def diff(
    old: str, new: str, species: str | None, collections: tuple[str, ...], form: str, offline: bool
) -> None:
    """Show how the sets of two databases differ.

    OLD and NEW are folders or URLs.
    """
    from builder.difference.api import compare_at
    from validator.render.difference import as_markdown, as_text

    if offline:
        require_local(old, new)
    difference = compare_at(old, new, species, collections).difference
    if form == "json":
        click.echo(json.dumps(difference.as_dict(), indent=2))
    else:
        click.echo(as_text(difference) if form == "text" else as_markdown(difference))
