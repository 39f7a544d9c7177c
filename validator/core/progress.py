"""Progress on standard error: a bar on a terminal, an occasional line in a log, nothing for quick work."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1.0
_LOG_SECONDS = 10.0


@contextmanager
def progress(label: str, total: int) -> Iterator[Callable[[], None]]:
    """Yields the function to call after each of `total` steps."""
    done: list[None] = []
    finished = threading.Event()
    show = _show_bar if sys.stderr.isatty() else _show_lines
    thread = threading.Thread(target=show, args=(label, total, done, finished), daemon=True)
    thread.start()
    try:
        yield lambda: done.append(None)
    finally:
        finished.set()
        thread.join()


def _show_bar(label: str, total: int, done: list[None], finished: threading.Event) -> None:
    if finished.wait(_QUIET_SECONDS):
        return
    from tqdm import tqdm

    layout = "{desc} {bar:30} {n_fmt}/{total_fmt} {elapsed}"
    with tqdm(desc=label, total=total, initial=len(done), leave=False, bar_format=layout) as bar:
        while not finished.wait(0.2):
            bar.n = len(done)
            bar.refresh()


def _show_lines(label: str, total: int, done: list[None], finished: threading.Event) -> None:
    start = time.monotonic()
    while not finished.wait(_LOG_SECONDS):
        print(
            f"{label}: {len(done)} of {total} after {time.monotonic() - start:.0f} s",
            file=sys.stderr,
        )
