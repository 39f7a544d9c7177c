"""Defines `feedstock doctor`."""

from collections import Counter

import click

from builder.cli import options
from validator.cli import shared_options
from validator.cli.colours import coloured
from validator.core.quoting import printable

_ROLES = {"right": "passed", "wrong": "error", "could not tell": "warning", "off": "hint"}
_WIDTH = max(map(len, _ROLES)) + 2


@click.command()
@options.repo
@shared_options.allow_private_hosts
@options.never_offline
def doctor(repo: str, allow_private_hosts: bool) -> int:
    """Check a feedstock's settings on GitHub. It only reads."""
    from builder.setup.doctor import examine
    from validator.io.github import GitHub

    github = GitHub.from_environment(repo, need_token=False, waits_out_limits=False)
    verdicts: Counter[str] = Counter()
    for name, outcome in examine(github, allow_private_hosts):
        verdicts[outcome.verdict] += 1
        verdict = coloured(outcome.verdict.ljust(_WIDTH), _ROLES[outcome.verdict])
        click.echo(f"{verdict}{name}: {printable(outcome.seen)}")
        if outcome.remedy:
            click.echo(" " * _WIDTH + coloured(printable(outcome.remedy), "hint"))
    counted = [verdict for verdict in _ROLES if verdict != "off" or verdicts[verdict]]
    click.echo("\n" + ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in counted) + ".")
    return 1 if verdicts["wrong"] else 0
