from pathlib import Path

import click

from builder.commands import options
from validator import __version__


@click.command()
@options.manifest
@click.option(
    "--format", "layout", type=click.Choice(["text", "json"]), default="text", help="How to print the report."
)
@click.option("--base", type=options.FILE, metavar="OLD_MANIFEST", help="Judge only entries that differ from it.")
@options.genes
@options.offline
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@options.allow_private_hosts
@click.version_option(__version__, prog_name="gesel-feedstock")
def validate(
    manifest: Path,
    layout: str,
    base: Path | None,
    genes: str | None,
    offline: bool,
    strict: bool,
    allow_private_hosts: bool,
) -> int:
    """Check a manifest and every GMT file that it lists."""
    from validator.check import check
    from validator.feedstock import Feedstock
    from validator.formats.output import print_report

    feedstock = Feedstock.open(manifest, genes, offline, allow_private_hosts)
    old = feedstock.manifest(base) if base else None
    report = check(feedstock, feedstock.manifest(), base=old, strict=strict).report
    print_report(report, layout)
    return report.exit_status
