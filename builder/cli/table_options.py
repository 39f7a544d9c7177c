"""Defines the flags that say how to convert a table."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from builder.importers.tables.choices import Choices

LAYOUTS = ("gmt", "long", "wide", "rows", "matrix", "sheets", "json", "list")
_Command = TypeVar("_Command", bound=Callable[..., Any])
_OPTIONS = (
    click.option("--layout", type=click.Choice(LAYOUTS), help="Default: detected."),
    click.option("--sheet", metavar="NAME", help="The one sheet of a workbook to take."),
    click.option(
        "--set-column",
        multiple=True,
        metavar="COLUMN",
        help="The column that names the sets, by heading or by number. May be repeated.",
    ),
    click.option("--gene-column", metavar="COLUMN", help="The column that holds the genes."),
    click.option("--description-column", metavar="COLUMN", help="One that describes the sets."),
    click.option(
        "--keep",
        multiple=True,
        metavar="CONDITION",
        help="Take only such rows, as in 'avg_log2FC>0'. May be repeated.",
    ),
)


def table_options(command: _Command) -> _Command:
    """Gives a command all of these flags."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def take_choices(flags: dict[str, Any]) -> "Choices":
    """Takes the values of these flags out of `flags`."""
    from builder.importers.tables.choices import Choices
    from validator.gmt.shape import Layout

    given = {name: flags.pop(name) for name in vars(Choices())}
    if given["layout"]:
        given["layout"] = Layout(given["layout"])
    return Choices(**given)
