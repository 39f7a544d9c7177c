"""Defines `feedstock pages`."""

from pathlib import Path

import click

from builder.cli import options


@click.command()
@options.repo
@options.never_offline
def pages(repo: str) -> None:
    """Print the address of the repository's search page.

    It prints nothing if Pages is not turned on. A private repository's page is public, so it
    also needs public_search_page = true in this folder's feedstock.toml.
    """
    from builder.release.pages import page_url
    from validator.core.settings import SETTINGS_FILE
    from validator.io.github import GitHub
    from validator.io.settings_file import load_settings

    # Faulty settings give the defaults, which reveal nothing. The build has reported the fault.
    settings, _ = load_settings(Path(SETTINGS_FILE))
    if url := page_url(GitHub.from_environment(repo, need_token=False), settings):
        click.echo(url)
