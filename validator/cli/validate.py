"""Defines the `validate` command."""

from pathlib import Path
from typing import NoReturn

import click

from validator import __version__
from validator.cli import shared_options
from validator.cli.running import run_and_exit


@click.command()
@shared_options.manifest
@click.option(
    "--format",
    "layout",
    type=click.Choice(["text", "json", "markdown", "github", "sarif"]),
    default="text",
    help="How to print the report.",
)
@click.option(
    "--base",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="OLD_MANIFEST",
    help="Judge only entries that differ from it.",
)
@click.option(
    "--fix",
    is_flag=True,
    help="Mend the findings that have exactly one right fix, and check again.",
)
@shared_options.genes
@shared_options.offline
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option(
    "--tracked",
    is_flag=True,
    help="Fail on files that git does not track, as the pre-commit hook does.",
)
@shared_options.some_species
@shared_options.view
@shared_options.allow_private_hosts
@shared_options.no_cache
@click.version_option(__version__, prog_name="gesel-feedstock")
def validate(
    manifest: Path,
    layout: str,
    base: Path | None,
    fix: bool,
    genes: str | None,
    offline: bool,
    strict: bool,
    tracked: bool,
    species: tuple[str, ...],
    view: Path | None,
    allow_private_hosts: bool,
    no_cache: bool,
) -> int:
    """Check a feedstock's entries, and the files that they list.

    MANIFEST is manifest.json unless you name another.
    """
    if base and not base.exists() and not _is_checkout_without(base, manifest):
        message = f"File {click.format_filename(base)!r} does not exist."
        raise click.BadParameter(message, param_hint="'--base'")
    if base and view:
        raise click.UsageError("--base and --view do not go together.")
    from validator.cli.output import print_report
    from validator.core.finding import Finding
    from validator.core.quoting import printable
    from validator.core.report import Report
    from validator.engine import Base, check, needed_for
    from validator.manifest.feedstock import Feedstock
    from validator.manifest.fixing import fix_feedstock
    from validator.manifest.manifest import Manifest
    from validator.render.locations import location_text

    feedstock = Feedstock.open(manifest, genes, offline, allow_private_hosts, no_cache)
    old = Base(feedstock.manifest(base)) if base else None

    def judge(entries: Manifest) -> Report:
        if view:
            from validator.views.evaluate import check_view

            return check_view(feedstock, entries, view, species, strict, tracked).checked.report
        wanted = needed_for(feedstock, entries, species)
        checked = check(feedstock, entries, base=old, wanted=wanted, strict=strict, tracked=tracked)
        return checked.report

    def print_fixed(finding: Finding) -> None:
        if finding.fix:
            line = f"{location_text(finding)}  fixed  {finding.rule}  {finding.fix.description}"
            click.echo(printable(line), err=layout != "text")

    report = fix_feedstock(feedstock, judge, print_fixed) if fix else judge(feedstock.manifest())
    print_report(report, layout)
    return report.exit_status


def _is_checkout_without(base: Path, manifest: Path) -> bool:
    """Tells a base branch that has no manifest yet from a slip in typing the path."""
    return base.name == manifest.name and (base.parent / ".git").exists()


def main() -> NoReturn:
    """Runs the `validate` command, and exits."""
    run_and_exit(validate, "validate")
