"""Worker threads that Ctrl-C does not wait for."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

WORKERS = min(os.cpu_count() or 1, 4)
"""Threads for work that needs a core.

Arrow, NumPy and the compressors let go of the interpreter's lock.
"""


@contextmanager
def interruptible_pool(workers: int) -> Iterator[ThreadPoolExecutor]:
    """Yields a pool that drops its waiting jobs at the end of the block, and does not wait for
    running ones.

    So collect every result within the block, and give the pool no job that must not be cut short.
    """
    pool = ThreadPoolExecutor(workers)
    try:
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
