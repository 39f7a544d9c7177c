"""Defines `feedstock pages`."""

import click

from builder.cli import options


@click.command()
@options.repo
@options.never_offline
def pages(repo: str) -> None:
    """Print the address of the repository's search page.

    It prints nothing if Pages is not turned on.
    """
    from builder.release.pages import page_url
    from validator.io.github import GitHub

    if url := page_url(GitHub.from_environment(repo, need_token=False)):
        click.echo(url)
