"""Shows on standard error what the other parts log while a command runs."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click

from validator.core.quoting import printable


class _StandardError(logging.Handler):
    """Prints each record as one line that a terminal or a runner shows, and does not obey."""

    def emit(self, record: logging.LogRecord) -> None:
        prefix = "warning: " if record.levelno >= logging.WARNING else ""
        click.echo(printable(prefix + record.getMessage()), err=True)


@contextmanager
def log_shown() -> Iterator[None]:
    """Prints our own packages' log within the block, and then leaves the loggers as they were."""
    handler = _StandardError()
    with ExitStack() as undo:
        for package in ("validator", "builder"):
            logger = logging.getLogger(package)
            undo.callback(logger.setLevel, logger.level)
            undo.callback(logger.removeHandler, handler)
            logger.setLevel(logging.INFO)
            logger.addHandler(handler)
        yield
