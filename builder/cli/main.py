"""Starts the `feedstock` command, and finds its subcommands."""

import importlib
from typing import NoReturn

import click

from builder.cli.groups import SuggestingGroup
from validator import __version__
from validator.cli.running import run_and_exit
from validator.cli.validate import validate

COMMANDS = (
    "validate",
    "add",
    "update",
    "remove",
    "list",
    "import",
    "build",
    "verify",
    "serve",
    "site",
    "query",
    "init",
    "upgrade",
    "doctor",
    "genes",
    "export",
    "bot",
    "submission",
    "species",
    "gather",
    "publish",
    "pages",
    "links",
)


class _Commands(SuggestingGroup):
    """Imports a command's module only when it is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in COMMANDS else None


def _command(name: str) -> click.Command:
    if name == "validate":
        return validate
    if name in ("import", "list"):
        name += "_"
    command: click.Command = getattr(importlib.import_module(f"builder.cli.commands.{name}"), name)
    return command


@click.group(cls=_Commands)
@click.version_option(__version__, prog_name="gesel-feedstock")
def group() -> None:
    """Check gene set collections, and build and release gesel databases from them."""


def feedstock() -> NoReturn:
    """Runs the `feedstock` command, and exits."""
    run_and_exit(group, "feedstock")
