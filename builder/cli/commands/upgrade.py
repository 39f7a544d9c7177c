"""Defines `feedstock upgrade`."""

import difflib
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from validator.core.errors import InputError
from validator.core.quoting import listing, printable

if TYPE_CHECKING:
    from builder.setup.upgrade import FileChange

_CONFLICT = re.compile(r"^<{7} yours$.*?^>{7} new$", re.MULTILINE | re.DOTALL)


@click.command()
@click.option(
    "--git-url",
    metavar="URL",
    help="Where the workflows install this version from. Default: the URL that they have.",
)
@click.option("--dry-run", is_flag=True, help="Show the difference, and change nothing.")
def upgrade(git_url: str | None, dry_run: bool) -> None:
    """Bring a feedstock up to date with this version.

    It renews the workflows, form, schemas and pins, and keeps your edits.
    """
    from builder.authoring.init import ORIGINALS
    from builder.setup.upgrade import upgrade_feedstock

    done = upgrade_feedstock(Path(), git_url, dry_run)
    if done.conflicts:
        for change in done.conflicts:
            for found in _CONFLICT.finditer(change.new):
                _show([f"In {change.name}:", *found[0].splitlines(), ""])
        names = listing(change.name for change in done.conflicts)
        raise InputError(
            f"Your edits to {names} touch lines that this version changes. Nothing was changed.",
            'Make the lines under "yours" like those under "original", run the command again, '
            "and then put your edits back.",
        )
    for change in done.changes:
        if change.name != ORIGINALS and (dry_run or change.keeps_edits):
            _show(_difference(change))
    for change in done.changes:
        verb = "Would write" if dry_run else "Wrote"
        click.echo(f"{verb} {change.name}{', with your edits' if change.keeps_edits else ''}")
    _show(done.notes)
    if not done.changes:
        click.echo("This feedstock is up to date.")
    elif not dry_run:
        click.echo("\nNext, commit and push. Then run: feedstock doctor --repo OWNER/NAME")


def _difference(change: "FileChange") -> Iterable[str]:
    old, new = (change.old or "").splitlines(), change.new.splitlines()
    return difflib.unified_diff(old, new, change.name, change.name, lineterm="")


def _show(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(printable(line))
