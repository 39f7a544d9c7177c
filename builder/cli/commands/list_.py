"""Defines `feedstock list`."""

from pathlib import Path

import click

from builder.cli import options
from validator.core.quoting import printable, shortened

_COLUMNS = ("name", "species", "title", "maintainer", "url")


@click.command("list")
@options.manifest_option
@click.option("--format", "layout", type=click.Choice(["text", "json"]), default="text")
@click.option("--offline", is_flag=True, expose_value=False, help="It never uses the network.")
def list_(manifest: Path, layout: str) -> None:
    """Show the feedstock's collections.

    The first column is the NAME that update, remove and views take. No GMT file is read.
    """
    from builder.authoring.checking import sound_manifest
    from validator.cli.output import print_report
    from validator.core.refusal import RefusedError
    from validator.manifest.feedstock import Feedstock
    from validator.manifest.handles import handle_of
    from validator.render.json_text import as_json

    try:
        entries = sound_manifest(Feedstock.open(manifest, offline=True), "listed")
    except RefusedError as refusal:
        print_report(refusal.report, layout)
        raise
    numbers = [number for number in range(len(entries)) if isinstance(entries.fields(number), dict)]
    if layout == "json":
        more = [{"name": handle_of(entries, n), "entry_file": entries.file_of(n)} for n in numbers]
        click.echo(as_json([entries.fields(n) | one for n, one in zip(numbers, more, strict=True)]))
    elif numbers:
        rows = [
            [handle_of(entries, n), *(entries.text(n, c) for c in _COLUMNS[1:])] for n in numbers
        ]
        _print_table([[column.capitalize() for column in _COLUMNS], *rows])
    else:
        click.echo("There is no collection yet. Add one with: feedstock add FILE")


def _print_table(rows: list[list[str]]) -> None:
    """Shortens the cells between the name and the url, which people copy."""
    cells = [[row[0], *(shortened(cell, 40) for cell in row[1:-1]), row[-1]] for row in rows]
    cells = [list(map(printable, row)) for row in cells]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())
