"""Defines `feedstock submission`."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import click

from builder.cli import options
from builder.cli.groups import SuggestingGroup
from validator.cli import shared_options
from validator.cli.failures import as_failure
from validator.core.quoting import printable

_record = click.option(
    "--record",
    "path",
    required=True,
    type=shared_options.TARGET,
    metavar="FILE",
    help="From submission check.",
)


@contextmanager
def _unless_nothing_to_do() -> Iterator[None]:
    from validator.bot.event import NothingToDo

    try:
        yield
    except NothingToDo as reason:
        click.echo(printable(f"Nothing to do. {reason}"), err=True)


def _require_within(manifest: Path) -> None:
    if manifest.is_absolute() or ".." in manifest.parts:
        raise click.BadParameter(
            "give its path from the top of the repository.", param_hint="--manifest"
        )


@click.group(cls=SuggestingGroup)
def submission() -> None:
    """Serve the issue forms. These are the steps of a workflow."""


@submission.command()
@options.repo
@click.option(
    "--out", required=True, type=options.OUT_FILE, metavar="FILE", help="The record to write."
)
@options.manifest_option
@options.login
@options.never_offline
@shared_options.allow_private_hosts
def check(repo: str, out: Path, manifest: Path, login: str, allow_private_hosts: bool) -> int:
    """Check the event's issue. Run it at the top of a checkout of the default branch."""
    from builder.submissions.jobs import check_job
    from validator.cli.output import print_every_finding
    from validator.manifest.feedstock import Feedstock

    _require_within(manifest)
    open_feedstock = partial(Feedstock.open, manifest, allow_private_hosts=allow_private_hosts)
    with _unless_nothing_to_do():
        report = check_job(
            repo, out, login, open_feedstock=open_feedstock, explain=as_failure
        ).report
        print_every_finding(report)
        return report.exit_status
    return 0


@submission.command()
@options.repo
@_record
@options.manifest_option
@options.login
@options.never_offline
def comment(repo: str, path: Path, manifest: Path, login: str) -> None:
    """Answer the event's issue."""
    from builder.submissions.jobs import comment_job
    from validator.manifest.feedstock import Feedstock

    _require_within(manifest)
    feedstock = Feedstock.open(manifest, offline=True)
    with _unless_nothing_to_do():
        click.echo(f"Answered issue {comment_job(repo, path, feedstock, login)}.")


@submission.command()
@options.repo
@options.login
@options.never_offline
def locate(repo: str, login: str) -> None:
    """Find the record that a maintainer's /accept is about.

    It prints accepted=true, and run=N for the run with the record.
    """
    from builder.submissions.jobs import locate_job

    with _unless_nothing_to_do():
        run = locate_job(repo, login)
        click.echo(f"accepted=true\nrun={run or ''}")


@submission.command()
@options.repo
@_record
@options.manifest_option
@options.login
@options.never_offline
def accept(repo: str, path: Path, manifest: Path, login: str) -> None:
    """Open the pull request after /accept, and print pull=N."""
    from builder.submissions.jobs import accept_job
    from validator.manifest.feedstock import Feedstock

    _require_within(manifest)
    feedstock = Feedstock.open(manifest, offline=True)
    with _unless_nothing_to_do():
        click.echo(f"pull={accept_job(repo, path, feedstock, login)}")
