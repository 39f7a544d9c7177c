"""Defines `feedstock publish`."""

import os
import re
from pathlib import Path

import click

from builder.cli import options


@click.command()
@options.database
@options.repo
@click.option("--tag", metavar="TAG", help="Default: the next indices-vX.Y.Z.")
@click.option(
    "--commit", metavar="SHA", envvar="GITHUB_SHA", help="The commit to tag. Default: $GITHUB_SHA."
)
@click.option("--page-url", metavar="URL", help="The search page, for the notes to link to.")
@click.option("--dry-run", is_flag=True, help="Print the plan, and change nothing.")
@options.never_offline
def publish(
    folder: Path,
    repo: str,
    tag: str | None,
    commit: str | None,
    page_url: str | None,
    dry_run: bool,
) -> None:
    """Make a GitHub release of a database, if it has changed.

    The database is verified first.
    """
    if tag and (
        not re.fullmatch(r"[A-Za-z0-9_]+([.-][A-Za-z0-9_]+)*", tag) or tag.endswith(".lock")
    ):
        raise click.BadParameter(
            "use letters, digits, dots and hyphens, as in indices-v1.0.0.", param_hint="--tag"
        )
    if page_url and not re.fullmatch(r"https?://[^\s<>]+", page_url):
        raise click.BadParameter("it must be an http(s) link.", param_hint="--page-url")
    from builder.release.contents import read_contents
    from builder.release.plan import Unchanged, make_plan
    from builder.release.upload import Publisher
    from validator.core.quoting import count, printable
    from validator.io.github import GitHub

    contents = read_contents(folder)
    github = GitHub.from_environment(repo, need_token=not dry_run)
    plan = make_plan(github, contents, tag or None, page_url or None)
    if isinstance(plan, Unchanged):
        _tell_the_workflow(plan.release.tag_name)
        click.echo(
            f"No new release: the database is unchanged since {printable(plan.release.tag_name)}."
        )
    elif dry_run:
        click.echo(
            f"Would publish {plan.tag} in {repo}, with {count(len(contents.assets), 'file')}:"
        )
        for name, asset in contents.assets.items():
            click.echo(f"{asset.size:>15,}  {printable(name)}")
        click.echo(f"\n{plan.notes}")
    else:
        release = Publisher(github, contents, plan, commit).run()
        _tell_the_workflow(release.tag_name)
        files = count(len(contents.assets), "file")
        click.echo(f"Published {printable(release.tag_name)} with {files}: {release.html_url}")


def _tell_the_workflow(tag: str) -> None:
    """Sets the step's output `tag`, so that the search page can name its release."""
    if path := os.environ.get("GITHUB_OUTPUT"):
        with open(path, "a", encoding="utf-8") as outputs:
            print(f"tag={tag}", file=outputs)
