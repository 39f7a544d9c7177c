"""Defines `feedstock refresh`."""

from pathlib import Path

import click

from builder.cli import options
from validator.cli import shared_options
from validator.cli.failures import as_failure


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing.")
@options.manifest_option
@click.option(
    "--out",
    type=options.OUT_FILE,
    metavar="RECORD",
    help="For the workflow: write what would change to this file.",
)
@click.option(
    "--propose",
    "record",
    type=shared_options.FILE,
    metavar="RECORD",
    help="For the workflow: download nothing, and open the pull requests for this file.",
)
@options.optional_repo
@options.login
@options.never_offline
@shared_options.allow_private_hosts
@shared_options.no_cache
def refresh(
    names: tuple[str, ...],
    dry_run: bool,
    manifest: Path,
    out: Path | None,
    record: Path | None,
    repo: str | None,
    login: str,
    allow_private_hosts: bool,
    no_cache: bool,
) -> int:
    """Fetch the sources again, and show what changes.

    NAME is a collection's name or title, or "genes". The default is all of them. Each conversion
    or import is repeated as its entry records. A source that fails, or now raises a question, is
    left as it was, and the others go on.
    """
    if record and (names or dry_run or out or not repo):
        raise click.UsageError("--propose needs --repo, and takes no NAME, --dry-run or --out.")
    from builder.authoring.checking import sound_manifest
    from builder.refresh.record import Outcome, Outcomes
    from builder.refresh.sources import sources_of
    from builder.refresh.trial import Trial
    from builder.refresh.wording import terminal_lines
    from validator.cli.output import print_report
    from validator.core.refusal import RefusedError
    from validator.manifest.feedstock import Feedstock

    def opened() -> Feedstock:
        return Feedstock.open(manifest, allow_private_hosts=allow_private_hosts, no_cache=no_cache)

    feedstock, apply = opened(), not (dry_run or out)
    try:
        entries = sound_manifest(feedstock, "refreshed")
    except RefusedError as refusal:
        print_report(refusal.report)
        raise
    if record and repo:
        from builder.refresh.proposing import propose
        from validator.io.github import GitHub

        proposed = propose(GitHub.from_environment(repo), feedstock, Outcomes.load(record), login)
        click.echo(f"pulls={' '.join(map(str, proposed.pulls))}")
        return int(proposed.has_failed)
    results = []
    for source in sources_of(feedstock, entries, names):
        click.echo(f"Trying: {source}", err=True)
        try:
            outcome = Trial(feedstock, source).run(apply)
        except Exception as error:
            failure = as_failure(error)
            outcome = Outcome(key=source.key, state="failed", notes=[failure.message, failure.hint])
        results.append((source, outcome))
        if apply and outcome.state == "changed" and not source.titles:
            feedstock = opened()
    click.echo("\n".join(terminal_lines(results, apply)))
    if out:
        Outcomes(outcomes=[outcome for _, outcome in results]).save(out)
    unmet = ("failed", "no source") if names else ("failed",)
    return int(any(outcome.state in unmet for _, outcome in results))
