"""Makes a flag of each option of a conversion."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from builder.convert.options import OF_THE_ENTRY, Options
from validator.core.phrasing import AS_FLAGS
from validator.tables.choices import DESCRIPTIONS

_Command = TypeVar("_Command", bound=Callable[..., Any])
_FIELDS = {name: field for name, field in Options.model_fields.items() if name not in OF_THE_ENTRY}


def _flag(name: str) -> Callable[[_Command], _Command]:
    field = _FIELDS[name]
    if not field.title:
        ways = [True] if field.default is False else [True, False]
        flags = "/".join(AS_FLAGS.setting(name, way) for way in ways)
        return click.option(flags, name, is_flag=True, default=None, help=field.description)
    kind: Any = click.STRING
    if field.metadata and hasattr(field.metadata[0], "ge"):
        kind = click.IntRange(field.metadata[0].ge)
    return click.option(
        AS_FLAGS.field(name),
        type=click.Choice(list(DESCRIPTIONS)) if name == "layout" else kind,
        metavar=None if name == "layout" else field.title,
        multiple=field.default == (),
        help=f"{field.description}{' May be repeated.' * (field.default == ())}",
    )


def table_options(command: _Command) -> _Command:
    """Gives a command all of these flags."""
    for name in reversed(_FIELDS):
        command = _flag(name)(command)
    return command


explain = click.option(
    "--explain", is_flag=True, help="Print why the table is read so, and each guess."
)


def take_options(flags: dict[str, Any]) -> Options:
    """Takes the values of these flags out of `flags`."""
    return Options.of({name: flags.pop(name) for name in _FIELDS})
