"""Reads xlsx, xls and ods workbooks, within the same limits as other input."""

import re
import zipfile
import zlib
from dataclasses import dataclass
from io import RawIOBase
from pathlib import Path

from builder.convert.sandbox import read_parts
from builder.convert.sources.workbook_reader import SAVE_AGAIN
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.settings import Limits
from validator.tables.sheet import Sheet

_PART_WITH_ROWS = re.compile(r"xl/worksheets/[^/]+\.xml|content\.xml")
_HIDDEN = re.compile(rb'hidden="(?:1|true)"|visibility="(?:collapse|filter)"')
_START_OF_A_ROW = re.compile(rb"<(?:\w+:)?(?:row|table-row) [^>]*")
_LONGEST_TAG = 500


@dataclass(frozen=True)
class Workbook:
    """The sheets of a workbook."""

    sheets: dict[str, Sheet]
    hidden: set[str]
    has_hidden_rows: bool = False


def read_workbook(data: RawIOBase, limits: Limits) -> Workbook:
    """Returns the workbook that `data` holds."""
    has_hidden_rows = False

    def look_first(path: Path) -> None:
        nonlocal has_hidden_rows
        if zipfile.is_zipfile(path):
            _require_no_bomb(path, limits)
            has_hidden_rows = _has_hidden_rows(path)

    parts = read_parts("workbook_reader.py", data, limits, "workbook", look_first)
    hidden = {about["name"] for about, _ in parts if about["hidden"]}
    return Workbook({about["name"]: sheet for about, sheet in parts}, hidden, has_hidden_rows)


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
