"""Prints a workbook's sheets as lines of JSON. It runs as a process of its own.

calamine holds a sheet as a full rectangle, so two cells far apart can ask for more memory than
there is, which ends the process. Here that ends only this one.

usage: python workbook_reader.py WORKBOOK MOST_BYTES_OF_MEMORY
"""

import ctypes
import datetime
import json
import sys
from contextlib import suppress
from typing import Any

UNREADABLE, LOCKED, TOO_MANY_CELLS = 11, 12, 13
"""Exit statuses."""

_EXTENDED_LIMITS, _LIMIT_PROCESS_MEMORY = 9, 0x100  # From Windows' winnt.h.


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime.date):
        return value.isoformat()[:19]
    return str(value)


class _MergedCells:
    """Repeats a merged cell in each of its rows. A workbook saves its value only in the first."""

    def __init__(self, ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
        self._starts: dict[int, list[tuple[int, int]]] = {}
        """By first row: the column and the last row."""
        self._open: dict[int, tuple[str, int]] = {}
        """By column: the text and the last row."""
        for (top, left), (bottom, _) in ranges:
            self._starts.setdefault(top, []).append((left, bottom))

    def fill(self, row: int, cells: list[str]) -> None:
        """Fills in one row. Rows count from 0, and must come in order."""
        for column, (text, bottom) in list(self._open.items()):
            if row > bottom:
                del self._open[column]
            else:
                cells[column] = text
        for column, bottom in self._starts.get(row, []):
            if column < len(cells) and cells[column]:
                self._open[column] = cells[column], bottom


def _print_sheets(path: str) -> None:
    """Prints an object for each sheet, followed by the number and the cells of each filled row."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_path(path)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        hidden = about.visible != SheetVisibleEnum.Visible
        sys.stdout.write(json.dumps({"name": about.name, "hidden": hidden}) + "\n")
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.start is None:
            continue
        # calamine gives the empty rows above the first cell, but not the columns to its left.
        margin = [""] * sheet.start[1]
        merged = _MergedCells(sheet.merged_cell_ranges or [])
        for number, row in enumerate(sheet.iter_rows(), 1):
            if row.count("") < len(row):
                cells = margin + [_text(value) for value in row]
                merged.fill(number - 1, cells)
                while not cells[-1]:
                    cells.pop()
                sys.stdout.write(json.dumps([number, cells]) + "\n")


class _JobLimits(ctypes.Structure):
    """Windows' JOBOBJECT_EXTENDED_LIMIT_INFORMATION, with names for the two fields that we set."""

    _fields_ = (
        ("times", ctypes.c_int64 * 2),
        ("flags", ctypes.c_uint32),
        ("working_set", ctypes.c_size_t * 2),
        ("processes", ctypes.c_uint32),
        ("affinity", ctypes.c_size_t),
        ("priorities", ctypes.c_uint32 * 2),
        ("io_counters", ctypes.c_uint64 * 6),
        ("process_memory", ctypes.c_size_t),
        ("other_memory", ctypes.c_size_t * 3),
    )


def _limit_memory(most_bytes: int) -> None:
    """Makes this process fail when it asks for more. macOS takes no notice."""
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        limits = _JobLimits(flags=_LIMIT_PROCESS_MEMORY, process_memory=most_bytes)
        size = ctypes.sizeof(limits)
        kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, ctypes.byref(limits), size)
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))
    else:
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


def main(path: str, most_bytes: str) -> int:
    """Prints the workbook, and returns the exit status."""
    from python_calamine import CalamineError, PasswordError

    _limit_memory(int(most_bytes))
    try:
        _print_sheets(path)
    except PasswordError:
        return LOCKED
    except (CalamineError, OSError, ValueError, OverflowError) as error:
        return TOO_MANY_CELLS if "limit exceeded" in str(error) else UNREADABLE
    except BaseException as error:
        # A panic in Rust is no Exception, and has no class to import.
        if type(error).__name__ == "PanicException" and "capacity" not in str(error):
            return UNREADABLE
        raise
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
