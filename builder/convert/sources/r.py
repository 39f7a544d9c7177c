"""Converts R's .rds and .rda files: a data frame like a sheet, and a list like JSON."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from io import RawIOBase
from pathlib import Path
from tempfile import TemporaryDirectory

from builder.convert.context import ConversionContext
from builder.convert.conversion import Conversion
from builder.convert.nested import convert_nested
from builder.convert.sheets import convert_workbook, sheet_named, skipped_sheets
from builder.convert.sources import json as json_sets
from builder.convert.sources import r_reader
from builder.convert.sources.workbook import Workbook
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.quoting import quote
from validator.core.settings import Limits
from validator.tables.choices import ChoiceNeeded, Choices, Option, Question
from validator.tables.layouts import SHEETS

_SAVE_AGAIN = "In R, save only a data frame or a named list of genes, with saveRDS."
_MOST_OFFERED_OBJECTS = 12
# Idle threads and Arrow's own allocator would use up the reader's address space.
_FRUGAL = {"OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}


@dataclass(frozen=True)
class _Object:
    """An R object that has been written out."""

    kind: str
    file: Path


def convert_r_data(data: RawIOBase, choices: Choices, context: ConversionContext) -> Conversion:
    """Converts the object that is named, or else the only one. Tables go together like sheets."""
    with TemporaryDirectory() as folder:
        copy = Path(folder, "data")
        with copy.open("wb") as file:
            shutil.copyfileobj(data, file)
        return _of_objects(_written_out(copy, context.limits), choices, context)


def _of_objects(
    objects: dict[str, _Object], choices: Choices, context: ConversionContext
) -> Conversion:
    names = [sheet_named(list(objects), choices.sheet, context)] if choices.sheet else objects
    usable = {name: objects[name] for name in names if objects[name].kind != r_reader.OTHER}
    if not usable:
        raise InputError("The R data is no data frame, matrix, vector or list.", _SAVE_AGAIN)
    if all(one.kind == r_reader.TABLE for one in usable.values()):
        files = {name or context.name: one.file for name, one in objects.items()}
        # What is no table is skipped with a warning, as a hidden sheet is.
        others = {name for name, one in objects.items() if one.kind != r_reader.TABLE}
        return convert_workbook(Workbook(files, others), choices, context)
    if len(usable) > 1 or choices.layout == SHEETS:
        raise _which_object(usable, choices, context)
    (only,) = usable.values()
    value = json_sets.parse_json(only.file.read_bytes(), context.limits)
    conversion = convert_nested(value, choices, context, "an R list")
    if choices.sheet or len(objects) == 1:
        return conversion
    skipped = skipped_sheets([name for name in objects if name not in usable], "no table or list")
    return replace(conversion, findings=[skipped, *conversion.findings])


def _which_object(
    objects: dict[str, _Object], choices: Choices, context: ConversionContext
) -> InputError:
    if choices.layout == SHEETS:
        hint = f"Leave out {context.say.field('layout')}."
        return InputError("The R data holds a list, which is no sheet with one set.", hint)
    options = [Option((("sheet", name),), f"a {one.kind}") for name, one in objects.items()]
    more = len(options) - _MOST_OFFERED_OBJECTS
    hint = f"There are {more:,} more objects." if more > 0 else ""
    offered = tuple(options[:_MOST_OFFERED_OBJECTS])
    return ChoiceNeeded([Question("The R data holds several objects.", offered, hint)], context.say)


def _written_out(path: Path, limits: Limits) -> dict[str, _Object]:
    # With -P, the modules beside the reader cannot take the place of Python's own.
    command = [sys.executable, "-P", r_reader.__file__, str(path), limits.model_dump_json()]
    try:
        reader = subprocess.run(
            command, capture_output=True, timeout=limits.workbook_seconds, env=os.environ | _FRUGAL
        )
    except subprocess.TimeoutExpired:
        what = "Reading the R data takes too long"
        raise over_limit(what, "workbook_seconds", limits.workbook_seconds) from None
    if reader.returncode:
        raise _failure(reader.returncode, limits)
    objects = {}
    for name, kind, file in json.loads(reader.stdout):
        if name in objects:
            raise InputError(f"The R data has the name {quote(name)} twice.", "Rename one.")
        objects[name] = _Object(kind, path.with_name(file))
    return objects


def _failure(status: int, limits: Limits) -> Exception:
    if status == r_reader.NO_RDATA:
        return InputError(
            "The file is R data, and reading that needs the extra r, which is not installed.",
            'In your clone of gesel-feedstock, run uv tool install ".[r]", or the same with pipx '
            "or pip. Or write the data out from R, with write.csv.",
        )
    if status == r_reader.UNREADABLE:
        message = "The R data is damaged or cut off, or holds an object that cannot be read."
        return InputError(message, _SAVE_AGAIN)
    if status == r_reader.TOO_DEEP:
        return InputError("The R data is nested too deeply, or has too many objects.", _SAVE_AGAIN)
    by_status = {number: name for name, number in r_reader.OVER_LIMIT.items()}
    limit = by_status.get(status, "workbook_memory_bytes")
    return over_limit("The R data is too large", limit, getattr(limits, limit))
