"""Tells how far long work has come. Nothing is shown unless a caller installs a display."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[], None]
"""Counts one more step as done. Any thread may call it."""

Display = Callable[[str, int], AbstractContextManager[Advance]]
"""Shows one piece of work, given its label and its number of steps."""

_display: ContextVar[Display | None] = ContextVar("display", default=None)


def progress(label: str, total: int) -> AbstractContextManager[Advance]:
    """Marks a block as work of `total` steps, and yields the function to call after each."""
    display = _display.get()
    if display is None:
        return nullcontext(lambda: None)
    return display(label, total)


@contextmanager
def progress_shown_by(display: Display) -> Iterator[None]:
    """Installs a display for the work that this thread starts within the block."""
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)
