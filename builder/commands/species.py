import json
from pathlib import Path

import click

from builder.commands import options


@click.command()
@options.manifest
def species(manifest: Path) -> int:
    """Print a manifest's species as a JSON array, for a build matrix."""
    from validator.check import check
    from validator.feedstock import Feedstock
    from validator.formats import text

    feedstock = Feedstock.open(manifest, offline=True)
    entries = feedstock.manifest()
    report = check(feedstock, entries, wanted=lambda _: False).report
    click.echo(json.dumps(entries.species()) if report.ok else text.render(report), err=not report.ok)
    return report.exit_status
