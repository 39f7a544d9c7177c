"""Shows progress on standard error: a bar on a terminal, and an occasional line in a log."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from validator.core.progress import Advance

_QUIET_SECONDS = 1.0
_LOG_SECONDS = 10.0


class _Work:
    """How far one piece of work has come."""

    def __init__(self, label: str, total: int) -> None:
        self.label = label
        self.total = total
        self.done = 0
        self.finished = threading.Event()
        self._lock = threading.Lock()

    def advance(self) -> None:
        with self._lock:
            self.done += 1


@contextmanager
def show_progress(label: str, total: int) -> Iterator[Advance]:
    """Shows the work of a block from a thread of its own. Quick work shows nothing."""
    work = _Work(label, total)
    show = _show_bar if sys.stderr.isatty() else _show_lines
    thread = threading.Thread(target=show, args=(work,), daemon=True)
    thread.start()
    try:
        yield work.advance
    finally:
        work.finished.set()
        thread.join()


def _show_bar(work: _Work) -> None:
    if work.finished.wait(_QUIET_SECONDS):
        return
    from tqdm import tqdm

    layout = "{desc} {bar:30} {n_fmt}/{total_fmt} {elapsed}"
    with tqdm(
        desc=work.label, total=work.total, initial=work.done, leave=False, bar_format=layout
    ) as bar:
        while not work.finished.wait(0.2):
            bar.n = work.done
            bar.refresh()


def _show_lines(work: _Work) -> None:
    start = time.monotonic()
    while not work.finished.wait(_LOG_SECONDS):
        seconds = time.monotonic() - start
        print(f"{work.label}: {work.done} of {work.total} after {seconds:.0f} s", file=sys.stderr)
