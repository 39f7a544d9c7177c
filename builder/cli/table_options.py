"""Defines the flags that say how to convert a table."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from validator.tables.choices import Choices

_Command = TypeVar("_Command", bound=Callable[..., Any])


class _LayoutName(click.Choice[str]):
    """Knows the layouts only once one is given or shown, since they load heavy libraries."""

    def __init__(self) -> None:
        self.case_sensitive = True

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        from validator.tables.layouts import DESCRIPTIONS

        return tuple(DESCRIPTIONS)


_OPTIONS = (
    click.option("--layout", type=_LayoutName(), help="Default: detected."),
    click.option("--sheet", metavar="NAME", help="The one sheet of a workbook to take."),
    click.option(
        "--header-row",
        type=click.IntRange(0),
        metavar="N",
        help="The row that holds the headings, or 0 for none. Default: detected.",
    ),
    click.option(
        "--set-column",
        multiple=True,
        metavar="COLUMN",
        help="The column that names the sets, by heading or by number. May be repeated.",
    ),
    click.option("--gene-column", metavar="COLUMN", help="The column of genes, or a range as 2-6."),
    click.option("--description-column", metavar="COLUMN", help="One that describes the sets."),
    click.option(
        "--keep",
        multiple=True,
        metavar="CONDITION",
        help='Take only such rows, as "padj<0.05" or "abs(logFC)>1". May be repeated.',
    ),
    click.option("--split", metavar="COLUMN", help="Make an up and a down set by this column."),
    click.option("--top", type=click.IntRange(1), metavar="N", help="Take N rows of each set."),
    click.option("--by", metavar="COLUMN", help="For --top: the largest. Default: the first."),
    click.option("--by-lowest", metavar="COLUMN", help="For --top: the lowest, as of p-values."),
    click.option("--set-name", metavar="TEXT", help="The name of the table's one set."),
    click.option("--set-prefix", metavar="TEXT", help="What goes before the name of every set."),
    click.option(
        "--drop-unknown", is_flag=True, help="Leave out what is no known gene, up to 10%."
    ),
    click.option("--explain", is_flag=True, help="Print why the table is read so, and each guess."),
)


def table_options(command: _Command) -> _Command:
    """Gives a command all of these flags."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def take_choices(flags: dict[str, Any]) -> "Choices":
    """Takes the values of these flags out of `flags`."""
    from validator.tables.choices import Choices

    # These two are fields of the entry as well, if the file stays as it is.
    names = vars(Choices()).keys() - {"encoding", "has_descriptions"}
    return Choices(**{name: flags.pop(name) for name in names})
