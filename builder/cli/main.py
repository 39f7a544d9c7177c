"""The entry points, and the one place where errors become messages and exit statuses."""

import gc
import importlib
import io
import os
import sys
from typing import NoReturn

import click

from builder.cli.log_display import log_shown
from builder.cli.progress_display import show_progress
from builder.database.full_disk import NO_ROOM
from validator import __version__
from validator.core.errors import Failure, ServiceError
from validator.core.progress import progress_shown_by
from validator.core.quoting import printable, quote, quote_path

COMMANDS = (
    "validate",
    "add",
    "build",
    "verify",
    "serve",
    "query",
    "init",
    "genes",
    "export",
    "bot",
    "species",
    "gather",
    "publish",
    "links",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in COMMANDS else None


def _command(name: str) -> click.Command:
    command: click.Command = getattr(importlib.import_module(f"builder.cli.commands.{name}"), name)
    return command


@click.group(cls=_Commands)
@click.version_option(__version__, prog_name="gesel-feedstock")
def group() -> None:
    """Check gene set collections, and build and release gesel databases from them."""


def run(command: click.Command, arguments: list[str], name: str) -> int:
    """The exit status: 0 passed, 1 wrong input, 2 wrong usage, 3 we or a service failed."""
    try:
        with log_shown(), progress_shown_by(show_progress):
            status = command.main(
                arguments, name, standalone_mode=False, help_option_names=["-h", "--help"]
            )
        return int(status or 0)
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        click.echo("Stopped.", err=True)
        return 130
    except Exception as error:
        if os.environ.get("FEEDSTOCK_TRACEBACK"):
            raise
        failure = as_failure(error)
        click.echo(
            f"{click.style('error', 'red', bold=True)}: {printable(failure.message)}", err=True
        )
        click.echo(f"  {printable(failure.hint)}", err=True)
        return failure.status


def as_failure(error: Exception) -> Failure:
    if isinstance(error, Failure):
        return error
    if isinstance(error, MemoryError):
        return ServiceError(
            "This machine ran out of memory.", "Build one species at a time, or use a larger one."
        )
    if isinstance(error, OSError) and error.strerror:
        where = f" at {quote_path(error.filename)}" if error.filename else ""
        hint = (
            "Free some disk space."
            if error.errno in NO_ROOM
            else "Check the path and its permissions."
        )
        return ServiceError(f"{error.strerror}{where}.", hint)
    return ServiceError(
        f"gesel-feedstock failed unexpectedly, with {type(error).__name__}: {quote(error, 300)}.",
        "This is a bug. Please report it, with what FEEDSTOCK_TRACEBACK=1 prints.",
    )


def _main(command: click.Command, name: str) -> NoReturn:
    # We do no linear algebra, and idle BLAS threads cost time. Arrow's own allocator reserves address
    # space by the gigabyte, which fails under `ulimit -v`.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    # Imports make many objects and no garbage.
    gc.set_threshold(200_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    status = run(command, sys.argv[1:], name)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            status = status or ServiceError.status
    # A normal exit would wait for downloads after Ctrl-C, and take a tenth of a second to free memory.
    os._exit(status)


def feedstock() -> NoReturn:
    _main(group, "feedstock")


def validate() -> NoReturn:
    _main(_command("validate"), "validate")
