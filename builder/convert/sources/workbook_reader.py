"""Yields a workbook's sheets, in the sandbox.

calamine holds a sheet as a full rectangle, so two cells far apart can use up all memory.
"""

import datetime
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

_AGAIN = "Open it in a spreadsheet program, and save it again as .xlsx or as CSV."
_UNREADABLE = {"error": "The file is damaged, or is a document but no workbook.", "hint": _AGAIN}
_TOO_MANY_CELLS = {
    "error": "A sheet spans too many cells, perhaps through one stray cell far from the others.",
    "hint": "Copy the table into a new workbook, or save it as CSV.",
}
_HIDDEN = re.compile(rb'(?:hidden="(?:1|true)"|visibility="(?:collapse|filter)")')
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?(?:row|table-row) [^<>]{0,500}" + _HIDDEN.pattern)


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


def _rows(sheet: Any) -> Iterator[Any]:
    """Repeats a merged cell in each of its rows. A workbook saves its value only in the first."""
    starts: dict[int, list[tuple[int, int]]] = {}
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
        starts.setdefault(top, []).append((left, bottom))
    merged: list[tuple[int, int, str]] = []
    for at, row in enumerate(sheet.iter_rows()):
        if row.count("") < len(row):
            # calamine gives the empty rows above the first cell, but not the columns to its left.
            cells = [""] * sheet.start[1] + [_text(value) for value in row]
            merged = [(left, end, text) for left, end, text in merged if at <= end and text]
            for left, _, text in merged:
                cells[left] = text
            merged += [(c, bottom, cells[c]) for c, bottom in starts.get(at, []) if c < len(cells)]
            while not cells[-1]:
                cells.pop()
            yield [at + 1, cells]


def _hides_rows(archive: zipfile.ZipFile) -> bool:
    """Searches the XML, since calamine does not tell. Unpacking also finds an understated size."""
    found = False
    for about in archive.infolist():
        if about.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        with archive.open(about) as part:
            text = b""
            while more := part.read(1 << 20):
                text = text[-600:] + more
                found = found or bool(_HIDDEN.search(text) and _HIDDEN_ROW.search(text))
    return found


def _sheets(path: str, most_bytes: int) -> Iterator[Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    hides_rows = False
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            if sum(part.file_size for part in archive.infolist()) > most_bytes:
                yield {"limit": "unpacked_bytes"}
                return
            hides_rows = _hides_rows(archive)
    workbook = CalamineWorkbook.from_path(path)
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            hidden = about.visible != SheetVisibleEnum.Visible
            yield {"name": about.name, "hidden": hidden, "hides_rows": hides_rows}
            if (sheet := workbook.get_sheet_by_name(about.name)).start is not None:
                yield from _rows(sheet)


def read(path: str, limits: dict[str, int]) -> Iterator[Any]:
    """Yields the sheets, or why they cannot be read."""
    from python_calamine import CalamineError, PasswordError

    try:
        yield from _sheets(path, limits["unpacked_bytes"])
    except PasswordError:
        yield {"error": "The workbook is protected by a password.", "hint": "Save it without one."}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        yield {"error": "The workbook is damaged or cut off.", "hint": _AGAIN}
    except (CalamineError, OSError, ValueError, OverflowError) as error:
        yield _TOO_MANY_CELLS if "limit exceeded" in str(error) else _UNREADABLE
    except BaseException as error:
        # A panic in Rust is no Exception, and has no class to import.
        if type(error).__name__ != "PanicException" or "capacity" in str(error):
            raise
        yield _UNREADABLE
