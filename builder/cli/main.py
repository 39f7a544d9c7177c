"""Starts the `feedstock` command, and finds its subcommands."""

import importlib
from typing import NoReturn

import click

from builder.cli.groups import SuggestingGroup
from validator import __version__
from validator.cli.running import run_and_exit

_SECTIONS = {
    "Work on collections": ("add", "update", "refresh", "remove", "list", "import", "validate"),
    "Build and search": ("build", "serve", "query", "diff", "export", "site", "verify"),
    "Set up a feedstock": ("init", "genes", "doctor", "upgrade"),
    "For the workflows": ("bot", "submission", "species", "gather", "publish", "pages", "links"),
}
COMMANDS = tuple(name for names in _SECTIONS.values() for name in names)


class _Commands(SuggestingGroup):
    """Imports a command's module only when it is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        longest = max(map(len, COMMANDS))
        for heading, names in _SECTIONS.items():
            with formatter.section(heading):
                formatter.write_dl(
                    [(name.ljust(longest), _command(name).get_short_help_str(80)) for name in names]
                )


def _command(name: str) -> click.Command:
    package = "validator.cli" if name == "validate" else "builder.cli.commands"
    if name in ("import", "list"):
        name += "_"
    command: click.Command = getattr(importlib.import_module(f"{package}.{name}"), name)
    return command


@click.group(cls=_Commands)
@click.version_option(__version__, prog_name="gesel-feedstock")
def group() -> None:
    """Check gene set collections, and build and release gesel databases from them."""


def feedstock() -> NoReturn:
    """Runs the `feedstock` command, and exits."""
    run_and_exit(group, "feedstock")
