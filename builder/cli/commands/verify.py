"""Defines `feedstock verify`."""

import click

from builder.cli import databases, options
from validator.cli.colours import coloured


@click.command()
@databases.argument
@options.local_only
def verify(path_or_url: str, offline: bool) -> int:
    """Check that a gesel database is whole and sound."""
    from builder.verify import folder as checks
    from validator.core.progress import progress
    from validator.core.quoting import count, printable

    folder = databases.at_hand(path_or_url, offline).folder
    with progress("Verifying", 1):
        result = checks.verify(folder)
    for damage in result.damage:
        click.echo(
            f"{coloured('error', 'error')}: {printable(damage.file)} {printable(damage.message)}."
        )
    for what in result.not_checked:
        click.echo(f"Not checked: {what}.")
    if result.damage:
        click.echo(
            f"Damaged: {count(len(result.damage), 'fault')}. Build or download the database again."
        )
        return 1
    sets = sum(species.sets for species in result.species)
    click.echo(f"Verified {count(sets, 'set')} of {len(result.species)} species.")
    return 0
