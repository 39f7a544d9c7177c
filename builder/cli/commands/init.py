"""Defines `feedstock init`."""

from pathlib import Path

import click

from validator.cli import shared_options


@click.command()
@click.argument("folder", metavar="DIR", type=shared_options.TARGET)
@click.option(
    "--git-url",
    required=True,
    metavar="URL",
    help="Where the workflows install gesel-feedstock from.",
)
@click.option(
    "--entry-files",
    is_flag=True,
    help="Keep each entry in a file of its own, so that contributions do not conflict.",
)
def init(folder: Path, git_url: str, entry_files: bool) -> None:
    """Start a new feedstock.

    It writes the manifest, settings, editor schemas and GitHub workflows.
    """
    from builder.authoring.init import ATTRIBUTES, write_feedstock
    from validator.core.quoting import quote_path

    written = write_feedstock(folder, git_url, entry_files)
    click.echo("\n".join(f"Wrote {name}" for name in written))
    if ATTRIBUTES not in written:
        click.echo(
            f'Kept your {ATTRIBUTES}. End it with the line "* -text", '
            "or git on Windows will change files whose sha256 is pinned."
        )
    click.echo(
        f"\nNext, in {quote_path(folder)}:\n  feedstock genes --species TAXID\n  feedstock add FILE"
    )
