"""Runs either command, and is the one place where errors become messages and exit statuses."""

import io
import os
import sys
from typing import NoReturn

import click

from validator.cli.colours import coloured
from validator.cli.failures import as_failure
from validator.cli.log_display import log_shown
from validator.cli.progress_display import show_progress
from validator.cli.tuning import tune_process
from validator.core.errors import ServiceError
from validator.core.progress import progress_shown_by
from validator.core.quoting import printable


def run(command: click.Command, arguments: list[str], name: str) -> int:
    """Runs a command and returns its exit status, as docs/commands.md lists them."""
    try:
        with log_shown(), progress_shown_by(show_progress):
            status = command.main(
                arguments, name, standalone_mode=False, help_option_names=["-h", "--help"]
            )
        return int(status or 0)
    except click.ClickException as error:
        if isinstance(error, click.BadParameter) and "\\" in error.message:
            # click writes a value as Python would, with each backslash doubled.
            message = error.message.replace("\\\\", "\\")
            error = click.BadParameter(message, error.ctx, error.param, error.param_hint)
        error.show()
        return 2
    except click.Abort:
        click.echo("Stopped.", err=True)
        return 130
    except Exception as error:
        if os.environ.get("FEEDSTOCK_TRACEBACK"):
            raise
        failure = as_failure(error)
        click.echo(f"{coloured('error', 'error')}: {printable(failure.message)}", err=True)
        for line in (failure.hint, *failure.details):
            click.echo(f"  {printable(line)}", err=True)
        return failure.status


def _with_home_folder(word: str) -> str:
    """Expands the ~ that starts a path, which Windows' shells leave to the program."""
    return os.path.expanduser(word) if os.name == "nt" and word[:2] in ("~/", "~\\") else word


def run_and_exit(command: click.Command, name: str) -> NoReturn:
    """Runs a command as this process, with its arguments."""
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # On Windows, a file or a pipe would get a code page that lacks most letters.
            keeps_encoding = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            encoding = stream.encoding if keeps_encoding else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    status = run(command, [_with_home_folder(word) for word in sys.argv[1:]], name)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            status = status or ServiceError.status
    # A normal exit would wait for downloads after Ctrl-C, and spend 0.1 s on freeing memory.
    os._exit(status)
