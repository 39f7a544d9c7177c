"""Defines `feedstock update`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from builder.cli import options, prompts, table_options
from validator.cli import shared_options
from validator.core.quoting import listing, printable, quote, quote_path

if TYPE_CHECKING:
    from validator.manifest.feedstock import Feedstock


@click.command()
@click.argument("name")
@click.argument(
    "file", metavar="[FILE]", required=False, shell_complete=shared_options.complete_path
)
@options.manifest_option
@options.species_of_name
@click.option("--title", help="A new title.")
@click.option("--description", help="A new description.")
@click.option("--maintainer", help="A new maintainer.")
@click.option("--source", help="A new source.")
@options.id_type
@options.license_
@table_options.table_options
@table_options.explain
@click.option("--afresh", is_flag=True, help="Do not repeat the conversion that the entry records.")
@click.option(
    "--from-release",
    is_flag=True,
    help="For a dead link: write the last release's sets as a GMT file, and use that.",
)
@click.option("--yes", is_flag=True, help="On a terminal, write without asking.")
@shared_options.genes
@options.local_only
@shared_options.allow_private_hosts
@shared_options.no_cache
def update(
    name: str,
    file: str | None,
    manifest: Path,
    species: str | None,
    genes: str | None,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
    explain: bool,
    afresh: bool,
    from_release: bool,
    yes: bool,
    **fields: Any,
) -> None:
    """Give a collection a new file or new fields, or pin it again.

    It shows how the sets change.

    NAME is the entry's "name", else its file's name without suffixes, or its title. FILE is a path
    or a link, in any format that add takes. A table is converted as the entry records, but for the
    flags that you give. Nothing is written unless the new version passes.
    """
    from builder.authoring.edit import DESCRIBING
    from builder.authoring.from_release import released_file
    from builder.authoring.lookup import find_entry
    from builder.authoring.update import UpdatedEntry, update_entry
    from builder.cli.change_display import change_lines
    from validator.cli.output import print_briefly
    from validator.core.refusal import RefusedError
    from validator.core.rule import RuleError
    from validator.manifest.dead_links import offering_release
    from validator.manifest.feedstock import Feedstock

    feedstock = Feedstock.open(manifest, genes, offline, allow_private_hosts, no_cache)
    how = table_options.take_options(fields)
    dialogue = prompts.dialogue(explain)
    given = {field: value for field, value in fields.items() if value is not None}
    if from_release:
        if file is not None or how.given:
            raise click.UsageError("--from-release goes with neither a FILE nor a table's flags.")
        released = released_file(feedstock, name, species, fields["id"])
        file, reading = click.get_current_context().with_resource(released)
        fields, afresh = fields | reading, True
    if file is None and given and given.keys() <= set(DESCRIBING) and not how.given:
        _edit(feedstock, name, species, given)
        return

    def show(planned: UpdatedEntry) -> None:
        print_briefly(planned.report, explain)
        if planned.changes is None:
            reason = printable(planned.obstacle)
            click.echo(f"The old version cannot be had, so the sets were not compared. {reason}")
        else:
            click.echo("\n".join(change_lines(planned.changes)))

    def confirm(planned: UpdatedEntry) -> None:
        show(planned)
        if planned.files and not prompts.agrees("Write this"):
            raise click.Abort

    asks = prompts.on_a_terminal() and not yes
    try:
        updated = update_entry(
            feedstock,
            name,
            species,
            file,
            fields,
            how,
            dialogue,
            afresh=afresh,
            confirm=confirm if asks else None,
        )
    except RefusedError as refusal:
        print_briefly(refusal.report, explain)
        raise
    except RuleError as error:
        if file is None:
            old = feedstock.manifest()
            error.hint = offering_release(error.finding, old, find_entry(old, name, species)).hint
        raise
    if not asks:
        show(updated)
    _say_what_to_commit(updated.title, updated.files)


def _edit(feedstock: "Feedstock", name: str, species: str | None, fields: dict[str, str]) -> None:
    from builder.authoring.edit import edit_entry
    from validator.cli.output import print_briefly
    from validator.core.refusal import RefusedError

    try:
        files, report = edit_entry(feedstock, name, species, fields)
    except RefusedError as refusal:
        print_briefly(refusal.report, False)
        raise
    _say_what_to_commit(report.collections[0].title if report.collections else name, files)


def _say_what_to_commit(title: str, files: list[str]) -> None:
    if files:
        shown = listing(map(quote_path, files))
        click.echo(f"Updated {quote(title)}. Commit {shown}, and open a pull request.")
    else:
        click.echo(f"{quote(title)} is up to date. Nothing was written.")
