"""Tells a file's format by its content, and reads a zip of files as the sheets of a workbook."""

import posixpath
import re
from collections.abc import Iterator
from typing import IO

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.sources.found import Found
from builder.convert.sources.r import r_sheets
from builder.convert.sources.text import text_sheets
from builder.convert.sources.workbook import workbook_sheets
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.core.rule import RuleError
from validator.io.unpack import SEVERAL_FILES_IN_ZIP, files_in_zip, r_data_in, workbook_in
from validator.manifest.entry import stem
from validator.tables.sheet import Sheet

_SUFFIX = re.compile(r"(?i)(?<=.)\.(csv|tab|xls[xmb]?|ods|json|gmx|grp|gs|rds|rda|rdata|ya?ml)$")


def without_suffix(path_or_url: str) -> str:
    """Returns what to call a file's one set."""
    return _SUFFIX.sub("", stem(path_or_url))


def sheets_of(file: IO[bytes], options: Options, context: Context) -> list[Found]:
    """Returns a file's sheets. There are none if it is to be checked as a GMT file, as it is."""
    try:
        return _of_file(file, options, context, may_stay=not context.is_for_lists)
    except RuleError as error:
        file.seek(0)
        if not error.breaks(SEVERAL_FILES_IN_ZIP) or file.read(2) != b"PK":
            raise
    files: dict[str, list[Found]] = {}
    for path, member in files_in_zip(file, context.limits):
        if path in files:
            raise InputError(f"The zip has {quote(path)} twice.", "Pack the files again.") from None
        try:
            files[path] = _of_file(member, options, context, may_stay=False)
        except InputError as error:
            error.message = f"In {quote(path)}: {error.message}"
            raise
    return list(_named_after_files(files))


def _named_after_files(files: dict[str, list[Found]]) -> Iterator[Found]:
    """Leaves out the folders that all share, and the suffixes unless they tell two apart."""
    start = len(posixpath.commonpath([posixpath.dirname(path.lstrip("/")) for path in files]))
    parts = [path[start:].lstrip("/").rpartition("/") for path in files]
    names = [folder + slash + without_suffix(name) for folder, slash, name in parts]
    for name, path in zip(names if len(set(names)) == len(names) else files, files, strict=True):
        for one in files[path] or [Found(Sheet.of([], 0), is_hidden=True)]:
            yield one.named(f"{name} - {one.sheet.name}" if files[path][1:] else name)


def _of_file(file: IO[bytes], options: Options, context: Context, may_stay: bool) -> list[Found]:
    for opened, read in ((workbook_in, workbook_sheets), (r_data_in, r_sheets)):
        with opened(file, context.limits) as data:
            if data:
                return read(data, options, context) or [Found(Sheet.of([], 0))]
        file.seek(0)
    return text_sheets(file, options, context, may_stay)
