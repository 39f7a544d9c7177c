"""Reads xlsx, xls and ods workbooks, within the same limits as other input."""

import json
import re
import shutil
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from io import RawIOBase
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Timer
from typing import IO

from builder.convert.sources import workbook_reader
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.settings import Limits
from validator.tables.delimited import tidy_row
from validator.tables.sheet import NumberedRow

_SAVE_AGAIN = "Open it in a spreadsheet program, and save it again as .xlsx or as CSV."
_PART_WITH_ROWS = re.compile(r"xl/worksheets/[^/]+\.xml|content\.xml")
_HIDDEN = re.compile(rb'hidden="(?:1|true)"|visibility="(?:collapse|filter)"')
_START_OF_A_ROW = re.compile(rb"<(?:\w+:)?(?:row|table-row) [^>]*")
_LONGEST_TAG = 500


@dataclass(frozen=True)
class Workbook:
    """A workbook whose sheets have been written out, one file each."""

    files: dict[str, Path]
    """By the name of the sheet."""
    hidden: set[str]
    """The names of hidden sheets."""
    has_hidden_rows: bool = False
    """In any sheet, by hand or by a filter. It is known only of xlsx and ods."""

    def rows(self, name: str) -> Iterator[NumberedRow]:
        """Yields the rows of one sheet."""
        return _rows(self.files[name])


@contextmanager
def open_workbook(data: RawIOBase, limits: Limits) -> Iterator[Workbook]:
    """Yields the workbook that `data` holds."""
    with TemporaryDirectory() as folder:
        copy = Path(folder, "workbook")
        with copy.open("wb") as file:
            shutil.copyfileobj(data, file)
        has_hidden_rows = False
        if zipfile.is_zipfile(copy):
            _require_no_bomb(copy, limits)
            has_hidden_rows = _has_hidden_rows(copy)
        yield replace(_written_out(copy, limits), has_hidden_rows=has_hidden_rows)


def _require_no_bomb(path: Path, limits: Limits) -> None:
    """Unpacks every part once, since a zip may understate its sizes."""
    try:
        with zipfile.ZipFile(path) as archive:
            parts = archive.infolist()
            if sum(part.file_size for part in parts) > limits.unpacked_bytes:
                what = "The workbook is too large once unpacked"
                raise over_limit(what, "unpacked_bytes", limits.unpacked_bytes)
            usual = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
            if any(part.compress_type not in usual for part in parts) or archive.testzip():
                raise zipfile.BadZipFile
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise InputError("The workbook is damaged or cut off.", _SAVE_AGAIN) from None


def _has_hidden_rows(path: Path) -> bool:
    """Searches the sheets' XML, since calamine does not tell."""
    with zipfile.ZipFile(path) as archive:
        for name in filter(_PART_WITH_ROWS.fullmatch, archive.namelist()):
            with archive.open(name) as part:
                text = b""
                while more := part.read(1 << 20):
                    text = text[-_LONGEST_TAG:] + more
                    if any(_is_in_a_rows_tag(text, at.start()) for at in _HIDDEN.finditer(text)):
                        return True
    return False


def _is_in_a_rows_tag(text: bytes, offset: int) -> bool:
    start = text.rfind(b"<", max(0, offset - _LONGEST_TAG), offset)
    return start >= 0 and bool(_START_OF_A_ROW.fullmatch(text, start, offset))


def _written_out(path: Path, limits: Limits) -> Workbook:
    # With -P, the modules beside the reader cannot take the place of Python's own.
    command = [sys.executable, "-P", workbook_reader.__file__, str(path)]
    command.append(str(limits.workbook_memory_bytes))
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as reader:
        assert reader.stdout
        watchdog = Timer(limits.workbook_seconds, reader.kill)
        watchdog.start()
        try:
            workbook = _split_into_sheets(reader.stdout, path.parent, limits)
            status, timed_out = reader.wait(), watchdog.finished.is_set()
        finally:
            watchdog.cancel()
            reader.kill()
    if status == workbook_reader.LOCKED:
        raise InputError("The workbook is protected by a password.", "Save it without one.")
    if status == workbook_reader.UNREADABLE:
        raise InputError("The file is damaged, or is a document but no workbook.", _SAVE_AGAIN)
    if status == workbook_reader.TOO_MANY_CELLS:
        raise InputError(
            "A sheet spans too many cells, perhaps through one stray cell far from the others.",
            "Copy the table into a new workbook, or save it as CSV.",
        )
    if status and timed_out:
        what = "Reading the workbook takes too long"
        raise over_limit(what, "workbook_seconds", limits.workbook_seconds)
    if status:
        what = "A sheet is too large, perhaps through one stray cell far from the others"
        raise over_limit(what, "workbook_memory_bytes", limits.workbook_memory_bytes)
    return workbook


def _split_into_sheets(lines: IO[bytes], folder: Path, limits: Limits) -> Workbook:
    workbook, size, rows = Workbook({}, set()), 0, 0
    line = lines.readline()
    # A reader that was stopped may leave half a line.
    while line.endswith(b"\n"):
        about = json.loads(line)
        workbook.files[about["name"]] = path = folder / f"sheet{len(workbook.files)}"
        if about["hidden"]:
            workbook.hidden.add(about["name"])
        with path.open("wb") as file:
            while (line := lines.readline()).startswith(b"["):
                size, rows = size + file.write(line), rows + 1
                if size > limits.unpacked_bytes:
                    what = "The workbook's text is too large"
                    raise over_limit(what, "unpacked_bytes", limits.unpacked_bytes)
                if rows > limits.lines:
                    raise over_limit("The workbook has too many rows", "lines", limits.lines)
    return workbook


def _rows(path: Path) -> Iterator[NumberedRow]:
    """Yields the rows that hold more than spaces."""
    with path.open("rb") as file:
        for line in file:
            number, cells = json.loads(line)
            if any(row := tidy_row(cells)):
                yield number, row
