"""Reads a workbook or R data in a child process, whose time, memory and output are limited.

A few bytes of either can ask for more memory than there is, which then ends only the child.

A reader is a file in sources/ with a generator `read(path, limits)`. For each table it yields an
object with a "name", and then each row as [number, cells]. To give up, it yields an object with an
"error" and a "hint", or with the name of a "limit".
"""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from io import RawIOBase
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Timer
from typing import IO, Any

from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.settings import Limits
from validator.tables.delimited import tidy_row
from validator.tables.sheet import NumberedRow, Sheet

# Idle threads and Arrow's own allocator would use up the child's address space.
_FRUGAL = {"OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
_HERE = Path(__file__).parent

Part = tuple[dict[str, Any], Sheet]
"""What a reader says about a table, and its rows."""


def read_parts(reader: str, data: RawIOBase, limits: Limits, what: str) -> list[Part]:
    """Runs a reader on a copy of `data`. An error calls the file `what`."""
    with TemporaryDirectory() as folder:
        copy = Path(folder, "data")
        with copy.open("wb") as file:
            shutil.copyfileobj(data, file)
        # With -P, the modules beside the child cannot take the place of Python's own.
        command = [sys.executable, "-P", str(_HERE / "sandbox_child.py")]
        command += [str(_HERE / "sources" / reader), str(copy), limits.model_dump_json()]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=os.environ | _FRUGAL
        ) as child:
            assert child.stdout
            watchdog = Timer(limits.workbook_seconds, child.kill)
            watchdog.start()
            try:
                parts = list(_parts(_lines(child.stdout, limits, what), limits))
                status, timed_out = child.wait(), watchdog.finished.is_set()
            finally:
                watchdog.cancel()
                child.kill()
    if status and timed_out:
        message = f"Reading the {what} takes too long"
        raise over_limit(message, "workbook_seconds", limits.workbook_seconds)
    if status:
        message = f"The {what} is too large, perhaps through one stray cell far from the others"
        raise over_limit(message, "workbook_memory_bytes", limits.workbook_memory_bytes)
    return parts


def _lines(output: IO[bytes], limits: Limits, what: str) -> Iterator[Any]:
    size = 0
    for number, line in enumerate(output):
        if not line.endswith(b"\n"):
            return  # A child that was stopped may leave half a line.
        size += len(line)
        value = json.loads(line)
        about = value if isinstance(value, dict) else {}
        if "error" in about:
            raise InputError(about["error"], about["hint"])
        limit = "lines" if number > limits.lines else about.get("limit")
        if limit := "unpacked_bytes" if size > limits.unpacked_bytes else limit:
            raise over_limit(f"The {what} is too large", limit, getattr(limits, limit))
        yield value


def _parts(lines: Iterator[Any], limits: Limits) -> Iterator[Part]:
    about = next(lines, None)

    def rows() -> Iterator[NumberedRow]:
        """Yields rows up to the next table's object, which it leaves in `about`."""
        nonlocal about
        while isinstance(about := next(lines, None), list):
            if any(row := tidy_row(about[1])):
                yield about[0], row

    while this := about:
        yield this, Sheet.of(rows(), limits.table_cells, this["name"])
