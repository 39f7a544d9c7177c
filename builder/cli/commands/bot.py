from pathlib import Path

import click

from builder.cli import options
from validator.core.quoting import printable

_pull_request = click.option(
    "--pr",
    "number",
    type=click.IntRange(1),
    metavar="N",
    help="Default: the one in the workflow's event.",
)


@click.group()
def bot() -> None:
    """Check a pull request, and comment the result on it."""


@bot.command()
@options.repo
@_pull_request
@click.option(
    "--out", required=True, type=options.TARGET, metavar="REPORT", help="The JSON report to write."
)
@options.manifest_option
@options.genes
@options.allow_private_hosts
@options.no_cache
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
    from builder.cli.main import as_failure
    from builder.cli.output import print_report
    from validator.bot.check import check_pull, unfinished_report
    from validator.bot.event import NothingToDo, find_target
    from validator.core.errors import ServiceError
    from validator.io.github import GitHub
    from validator.io.report_file import save_report
    from validator.manifest.feedstock import Feedstock

    if manifest.is_absolute() or ".." in manifest.parts:
        raise click.BadParameter(
            "give its path from the top of the repository.", param_hint="--manifest"
        )
    github = GitHub.from_environment(repo)
    out.unlink(missing_ok=True)
    try:
        pull = find_target(github, number).pull
    except NothingToDo as reason:
        click.echo(printable(f"Nothing to check. {reason}"), err=True)
        return 0
    # This stands if the run is killed, so that the comment can say so, and for which commit.
    save_report(unfinished_report(manifest.as_posix(), pull.number, pull.head.sha), out)
    try:
        report = check_pull(
            github,
            pull,
            Feedstock.open(
                manifest, genes, allow_private_hosts=allow_private_hosts, no_cache=no_cache
            ),
        )
    except Exception as error:
        failure = as_failure(error)
        ours = ServiceError(failure.message, failure.hint)
        report = unfinished_report(manifest.as_posix(), pull.number, pull.head.sha, ours)
    save_report(report, out)
    print_report(report)
    return report.exit_status


@bot.command()
@options.repo
@_pull_request
@click.option(
    "--report", "path", required=True, type=options.TARGET, metavar="REPORT", help="From bot check."
)
@options.login
def comment(repo: str, number: int | None, path: Path, login: str) -> None:
    """Put a report on its pull request, as one comment, a check run and a label."""
    from validator.bot.check import unfinished_report
    from validator.bot.comment import our_comments, post
    from validator.bot.event import NothingToDo, find_target
    from validator.core.errors import InputError
    from validator.core.report import PullRequest
    from validator.io.github import GitHub
    from validator.io.report_file import load_report

    # In a workflow, a missing report means that the check broke down. By hand, it is a slip.
    report = load_report(path) if number is not None or path.exists() else None
    github = GitHub.from_environment(repo)
    try:
        target = find_target(github, number)
        pull = target.pull
        if report is None:
            comments = github.persist("list comments", lambda: our_comments(pull, login))
            if not target.commit_known and any(pull.head.sha in found.body for found in comments):
                raise NothingToDo("There is no report, and the newest commit already has a result.")
            report = unfinished_report("manifest.json", pull.number, pull.head.sha)
        about = report.pull_request or PullRequest(number=pull.number, commit=pull.head.sha)
        if about.number != pull.number:
            message = f"The report is for pull request {about.number}, not {pull.number}."
            raise InputError(message, "Correct --pr, or run feedstock bot check again.")
        post(github, report, about, login)
    except NothingToDo as reason:
        click.echo(printable(f"Nothing more to post. {reason}"), err=True)
    else:
        click.echo(f"Commented on {pull.html_url}")
