"""Reads xlsx, xls and ods workbooks, within the same limits as other input."""

import re
import zipfile
import zlib
from io import RawIOBase
from pathlib import Path

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.questions import Problem
from builder.convert.sandbox import read_parts
from builder.convert.sources.found import Found
from builder.convert.sources.workbook_reader import SAVE_AGAIN
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.rule import Rule, Topic
from validator.core.settings import Limits

HIDDEN_ROWS = Rule(
    "hidden-rows",
    "warning",
    Topic.CONVERTING,
    what="Rows are hidden or filtered out, and were read like the others. It is known only of "
    "xlsx and ods",
    remedy="Give `--keep`, or copy the rows that you see into a new workbook",
)
_PART_WITH_ROWS = re.compile(r"xl/worksheets/[^/]+\.xml|content\.xml")
_HIDDEN = re.compile(rb'hidden="(?:1|true)"|visibility="(?:collapse|filter)"')
_START_OF_A_ROW = re.compile(rb"<(?:\w+:)?(?:row|table-row) [^>]*")
_LONGEST_TAG = 500


def workbook_sheets(data: RawIOBase, _options: Options, context: Context) -> list[Found]:
    """Returns the sheets of the workbook that `data` holds."""
    problems = []

    def look_first(path: Path) -> None:
        if zipfile.is_zipfile(path):
            _require_no_bomb(path, context.limits)
            if _has_hidden_rows(path):
                message = "Rows are hidden or filtered out. They are read like the others."
                hint = f"To leave them out, use {context.say.field('keep')}, or delete them."
                problems.append(Problem(message, hint, about=HIDDEN_ROWS.name))

    parts = read_parts("workbook_reader.py", data, context.limits, "workbook", look_first)
    return [Found(sheet, problems=problems, is_hidden=about["hidden"]) for about, sheet in parts]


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
        raise InputError("The workbook is damaged or cut off.", SAVE_AGAIN) from None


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
