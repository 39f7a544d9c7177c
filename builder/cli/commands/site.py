"""Defines `feedstock site`."""

from pathlib import Path

import click

from builder.cli import databases, options
from validator.cli import shared_options


@click.command()
@databases.argument
@click.option(
    "--out",
    type=shared_options.TARGET,
    required=True,
    metavar="DIR",
    help="A new or empty folder, or an earlier site.",
)
@click.option("--title", help="The page's heading. Default: Gene set search.")
@click.option("--release", default="", metavar="TAG", help="The release's name, for citing it.")
@click.option("--any-size", is_flag=True, help="Allow more than the 1 GB of GitHub Pages.")
@options.local_only
def site(
    path_or_url: str, out: Path, title: str | None, release: str, any_size: bool, offline: bool
) -> None:
    """Write a static site: a database, and a page that searches it."""
    from builder.site.page_files import DEFAULT_TITLE
    from builder.site.write import write_site
    from validator.core.quoting import quote_path

    folder, tag = databases.at_hand(path_or_url, offline)
    size = write_site(folder, out, title or DEFAULT_TITLE, any_size, release or tag)
    click.echo(
        f"Wrote a site of {size / 1e6:,.1f} MB to {quote_path(out)}. "
        "Put it on any static host, or look at it with feedstock serve."
    )
