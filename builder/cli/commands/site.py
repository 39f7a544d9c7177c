"""Defines `feedstock site`."""

from pathlib import Path

import click

from builder.cli import databases, options
from validator.cli import shared_options


@click.command()
@databases.argument
@click.option(
    "--out",
    type=shared_options.TARGET,
    required=True,
    metavar="DIR",
    help="A new or empty folder, or an earlier site.",
)
@click.option("--title", help="The page's heading. Default: Gene set search.")
@click.option("--release", default="", metavar="TAG", help="The release's name, for citing it.")
@click.option("--any-size", is_flag=True, help="Allow more than the 1 GB of GitHub Pages.")
@options.local_only
@click.option(
    "--previous",
    metavar="DIR_OR_URL",
    shell_complete=shared_options.complete_path,
    help="Show what changed since this database.",
)
@options.repo_option(
    envvar=None, help="Show what changed since this repository's release before --release."
)
def site(
    path_or_url: str,
    offline: bool,
    out: Path,
    title: str | None,
    release: str,
    any_size: bool,
    previous: str | None,
    repo: str | None,
) -> None:
    """Write a static site: a database, and a page that searches it."""
    if previous and repo:
        raise click.UsageError("Give --previous or --repo, but not both.")
    from builder.difference.api import compare_at
    from builder.site.changes import changes_file
    from builder.site.page_files import DEFAULT_TITLE
    from builder.site.write import write_site
    from validator.core.quoting import quote_path

    folder, tag = databases.at_hand(path_or_url, offline)
    release = release or tag
    changes = _changes_in_repository(folder, repo, release) if repo else b""
    if previous:
        changes = changes_file(compare_at(previous, str(folder)), "")
    size = write_site(folder, out, title or DEFAULT_TITLE, any_size, release, changes)
    click.echo(
        f"Wrote a site of {size / 1e6:,.1f} MB to {quote_path(out)}. "
        "Put it on any static host, or look at it with feedstock serve."
    )


def _changes_in_repository(folder: Path, repo: str, release: str) -> bytes:
    """Returns nothing if there is no earlier release, or it cannot be read."""
    from builder.release.changes import changes_since
    from builder.release.plan import release_before
    from builder.site.changes import changes_file
    from validator.core.errors import ServiceError
    from validator.io.github import GitHub

    try:
        github = GitHub.from_environment(repo, need_token=False)
        earlier = release_before(github, release)
    except ServiceError as error:
        click.echo(f"The page will not show what changed. {error.message}", err=True)
        return b""
    if earlier and (comparison := changes_since(github, earlier, folder)):
        return changes_file(comparison, earlier.tag_name)
    return b""
