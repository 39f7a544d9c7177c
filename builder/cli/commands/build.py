"""Defines `feedstock build`."""

from pathlib import Path

import click

import builder
from builder.cli import options
from validator.cli import shared_options
from validator.core.quoting import count, quote, quote_path


@click.command()
@shared_options.manifest
@options.out
@shared_options.genes
@shared_options.some_species
@shared_options.view
@click.option(
    "--previous",
    metavar="DIR_OR_URL",
    shell_complete=shared_options.complete_path,
    help="The last release, from which an unchanged entry is taken if its link is pinned or has "
    "failed. https://github.com/OWNER/NAME/releases stands for that repository's newest.",
)
@options.local_only
@shared_options.allow_private_hosts
@shared_options.no_cache
def build(
    manifest: Path,
    out: Path,
    genes: str | None,
    species: tuple[str, ...],
    view: Path | None,
    previous: str | None,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
) -> int:
    """Validate a manifest and write its gesel database.

    MANIFEST is manifest.json unless another is given.
    """
    from validator.cli.output import print_report

    try:
        built = builder.build(
            manifest,
            out,
            genes=genes,
            species=species,
            view=view,
            previous=previous,
            offline=offline,
            allow_private_hosts=allow_private_hosts,
            no_cache=no_cache,
        )
    except builder.BuildRefusedError as refusal:
        print_report(refusal.report)
        click.echo("Nothing was built.")
        return refusal.status
    print_report(built.report)
    what = f"{len(built.species)} species"
    if built.view_title is not None:
        what = f"the view {quote(built.view_title, 400)}"
    click.echo(f"Built {count(built.sets, 'set')} for {what} in {quote_path(out)}.")
    return 0
