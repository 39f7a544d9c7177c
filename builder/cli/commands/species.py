"""Defines `feedstock species`."""

import json
from pathlib import Path

import click

from validator.cli import shared_options
from validator.cli.colours import coloured


@click.command()
@shared_options.manifest
def species(manifest: Path) -> int:
    """Print a manifest's species as a JSON array, for a build matrix.

    MANIFEST is manifest.json unless another is given.
    """
    from validator.engine import check
    from validator.manifest.feedstock import Feedstock
    from validator.render import text

    feedstock = Feedstock.open(manifest, offline=True)
    entries = feedstock.manifest()
    report = check(feedstock, entries, wanted=lambda _: False).report
    if report.ok:
        click.echo(json.dumps(feedstock.species(entries)))
    else:
        click.echo(text.render(report, coloured), err=True)
    return report.exit_status
