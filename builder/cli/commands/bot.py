"""Defines `feedstock bot`."""

from functools import partial
from pathlib import Path

import click

from builder.cli import options
from builder.cli.groups import SuggestingGroup
from validator.cli import shared_options
from validator.cli.failures import as_failure
from validator.core.quoting import printable

_pull_request = click.option(
    "--pr",
    "number",
    type=click.IntRange(1),
    metavar="N",
    help="Default: the one in the workflow's event.",
)


@click.group(cls=SuggestingGroup)
def bot() -> None:
    """Check a pull request, and comment the result on it."""


@bot.command()
@options.repo
@_pull_request
@click.option(
    "--out",
    required=True,
    type=options.OUT_FILE,
    metavar="REPORT",
    help="The JSON report to write.",
)
@options.manifest_option
@shared_options.genes
@options.never_offline
@shared_options.allow_private_hosts
@shared_options.no_cache
def check(
    repo: str,
    number: int | None,
    out: Path,
    manifest: Path,
    genes: str | None,
    allow_private_hosts: bool,
    no_cache: bool,
) -> int:
    """Check a pull request's entries. Run it at the top of a checkout of the default branch."""
    from validator.bot.check_job import check_job
    from validator.bot.event import NothingToDo
    from validator.cli.output import print_every_finding
    from validator.manifest.feedstock import Feedstock

    if manifest.is_absolute() or ".." in manifest.parts:
        raise click.BadParameter(
            "give its path from the top of the repository.", param_hint="--manifest"
        )
    open_checkout = partial(
        Feedstock.open, genes=genes, allow_private_hosts=allow_private_hosts, no_cache=no_cache
    )
    try:
        report = check_job(
            repo, number, manifest, out, open_checkout=open_checkout, explain=as_failure
        )
    except NothingToDo as reason:
        click.echo(printable(f"Nothing to check. {reason}"), err=True)
        return 0
    print_every_finding(report)
    return report.exit_status


@bot.command()
@options.repo
@_pull_request
@click.option(
    "--report",
    "path",
    required=True,
    type=shared_options.TARGET,
    metavar="REPORT",
    help="From bot check.",
)
@click.option(
    "--require-status",
    is_flag=True,
    help="Fail if the token may not post the commit status, even if it made the check run.",
)
@options.login
@options.never_offline
def comment(repo: str, number: int | None, path: Path, require_status: bool, login: str) -> None:
    """Put a report on its pull request.

    That is a comment, a status, a label and suggested fixes.
    """
    from validator.bot.comment_job import comment_job
    from validator.bot.event import NothingToDo

    try:
        url = comment_job(repo, number, path, login, require_status)
    except NothingToDo as reason:
        click.echo(printable(f"Nothing more to post. {reason}"), err=True)
    else:
        click.echo(f"Commented on {url}")


@bot.command()
@options.repo
@options.manifest_option
@options.login
@options.never_offline
def conflicts(repo: str, manifest: Path, login: str) -> None:
    """Tell the pull requests that can no longer be merged.

    Those had passed, but now have a conflict or a taken title.
    """
    from validator.bot.conflicts_job import conflicts_job

    for url in conflicts_job(repo, login, manifest):
        click.echo(f"Reported a conflict on {url}")
