"""Defines `feedstock links`."""

from pathlib import Path

import click

from builder.cli import options
from validator.cli import shared_options


@click.command()
@shared_options.manifest
@options.optional_repo
@click.option(
    "--out",
    type=options.OUT_FILE,
    metavar="REPORT",
    help="Write a JSON report, and leave the issue alone.",
)
@click.option(
    "--report",
    "given",
    type=shared_options.FILE,
    help="Download nothing: update the issue from this report.",
)
@options.login
@options.never_offline
@shared_options.allow_private_hosts
@shared_options.no_cache
def links(
    manifest: Path,
    repo: str | None,
    out: Path | None,
    given: Path | None,
    login: str,
    allow_private_hosts: bool,
    no_cache: bool,
) -> int:
    """Find dead or changed sources.

    A GMT file or a table is compared with its sha256. With --repo, one that has none is compared
    with the newest release, and one tracking issue is kept current. MANIFEST is manifest.json
    unless another is given.
    """
    if given and (out or not repo):
        raise click.UsageError("--report needs --repo, and does not go with --out.")
    from builder.release.link_watch import released_sources, track, watch
    from validator.cli.output import print_every_finding
    from validator.core.quoting import count
    from validator.io.github import GitHub
    from validator.io.report_file import load_report, save_report
    from validator.manifest.feedstock import Feedstock

    github = GitHub.from_environment(repo, need_token=not out) if repo else None
    if given:
        report = load_report(given)
    else:
        feedstock = Feedstock.open(
            manifest, allow_private_hosts=allow_private_hosts, no_cache=no_cache
        )
        report, tried = watch(feedstock, released_sources(github) if github else {})
        if report.findings:
            print_every_finding(report)
        click.echo(f"Tried {count(tried, 'link')}: {count(len(report.findings), 'finding')}.")
        if not github:
            click.echo("Not checked: changes to files that have no sha256. That needs --repo.")
    if out:
        save_report(report, out)
    elif github:
        click.echo(track(github, report, login, Path(".github/workflows/refresh.yml").is_file()))
    return 0 if given else report.exit_status
