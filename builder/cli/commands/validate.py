from pathlib import Path

import click

from builder.cli import options
from validator import __version__


@click.command()
@options.manifest
@click.option(
    "--format",
    "layout",
    type=click.Choice(["text", "json", "markdown", "github", "sarif"]),
    default="text",
    help="How to print the report.",
)
@click.option(
    "--base",
    type=options.FILE,
    metavar="OLD_MANIFEST",
    help="Judge only entries that differ from it.",
)
@options.genes
@options.offline
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option(
    "--tracked",
    is_flag=True,
    help="Fail on files that git does not track, as the pre-commit hook does.",
)
@options.some_species
@options.view
@options.allow_private_hosts
@options.no_cache
@click.version_option(__version__, prog_name="gesel-feedstock")
def validate(
    manifest: Path,
    layout: str,
    base: Path | None,
    genes: str | None,
    offline: bool,
    strict: bool,
    tracked: bool,
    species: tuple[str, ...],
    view: Path | None,
    allow_private_hosts: bool,
    no_cache: bool,
) -> int:
    """Check a manifest and every GMT file that it lists."""
    if base and view:
        raise click.UsageError("--base and --view do not go together.")
    from builder.cli.output import print_report
    from validator.engine import Base, check, of_species
    from validator.manifest.feedstock import Feedstock

    feedstock = Feedstock.open(manifest, genes, offline, allow_private_hosts, no_cache)
    entries = feedstock.manifest()
    if view:
        from builder.views.evaluate import check_view

        checked = check_view(feedstock, entries, view, species, strict, tracked).checked
    else:
        old = Base(feedstock.manifest(base)) if base else None
        wanted = of_species(entries, species)
        checked = check(feedstock, entries, base=old, wanted=wanted, strict=strict, tracked=tracked)
    print_report(checked.report, layout)
    return checked.report.exit_status
