"""Yields a workbook's sheets, in the sandbox.

calamine holds a sheet as a full rectangle, so two cells far apart can use up all memory.
"""

import datetime
from collections.abc import Iterator
from typing import Any

SAVE_AGAIN = "Open it in a spreadsheet program, and save it again as .xlsx or as CSV."
_UNREADABLE = {
    "error": "The file is damaged, or is a document but no workbook.",
    "hint": SAVE_AGAIN,
}
_TOO_MANY_CELLS = {
    "error": "A sheet spans too many cells, perhaps through one stray cell far from the others.",
    "hint": "Copy the table into a new workbook, or save it as CSV.",
}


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


def _sheets(path: str) -> Iterator[Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_path(path)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        hidden = about.visible != SheetVisibleEnum.Visible
        yield {"name": about.name, "hidden": hidden}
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
                yield [number, cells]


def read(path: str, _limits: dict[str, int]) -> Iterator[Any]:
    """Yields the sheets, or why they cannot be read."""
    from python_calamine import CalamineError, PasswordError

    try:
        yield from _sheets(path)
    except PasswordError:
        yield {"error": "The workbook is protected by a password.", "hint": "Save it without one."}
    except (CalamineError, OSError, ValueError, OverflowError) as error:
        yield _TOO_MANY_CELLS if "limit exceeded" in str(error) else _UNREADABLE
    except BaseException as error:
        # A panic in Rust is no Exception, and has no class to import.
        if type(error).__name__ != "PanicException" or "capacity" in str(error):
            raise
        yield _UNREADABLE
