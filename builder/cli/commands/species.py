import json
from pathlib import Path

import click

from builder.cli import options


@click.command()
@options.manifest
def species(manifest: Path) -> int:
    """Print a manifest's species as a JSON array, for a build matrix."""
    from validator.engine import check
    from validator.manifest.feedstock import Feedstock
    from validator.render import text

    feedstock = Feedstock.open(manifest, offline=True)
    entries = feedstock.manifest()
    report = check(feedstock, entries, wanted=lambda _: False).report
    click.echo(
        json.dumps(entries.species()) if report.ok else text.render(report), err=not report.ok
    )
    return report.exit_status
