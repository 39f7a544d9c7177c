"""Converts R's .rds and .rda files: a data frame like a sheet, and a list like JSON."""

from dataclasses import dataclass, replace
from io import RawIOBase

from builder.convert.context import ConversionContext
from builder.convert.conversion import Conversion
from builder.convert.nested import convert_nested
from builder.convert.sandbox import read_parts
from builder.convert.sheets import convert_workbook, sheet_named, skipped_sheets
from builder.convert.sources import json as json_sets
from builder.convert.sources import r_reader
from builder.convert.sources.workbook import Workbook
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.tables.choices import ChoiceNeeded, Choices, Option, Question
from validator.tables.layouts import SHEETS
from validator.tables.sheet import Sheet

_MOST_OFFERED_OBJECTS = 12


@dataclass(frozen=True)
class _Object:
    kind: str
    json: str
    sheet: Sheet


def convert_r_data(data: RawIOBase, choices: Choices, context: ConversionContext) -> Conversion:
    """Converts the object that is named, or else the only one. Tables go together like sheets."""
    objects = {}
    for about, sheet in read_parts("r_reader.py", data, context.limits, "R data"):
        if about["name"] in objects:
            raise InputError(
                f"The R data has the name {quote(about['name'])} twice.", "Rename one."
            )
        objects[about["name"]] = _Object(about["kind"], about["json"], sheet)
    return _of_objects(objects, choices, context)


def _of_objects(
    objects: dict[str, _Object], choices: Choices, context: ConversionContext
) -> Conversion:
    names = [sheet_named(list(objects), choices.sheet, context)] if choices.sheet else objects
    usable = {name: objects[name] for name in names if objects[name].kind != r_reader.OTHER}
    if not usable:
        raise InputError(
            "The R data is no data frame, matrix, vector or list.", r_reader.SAVE_AGAIN
        )
    if all(one.kind == r_reader.TABLE for one in usable.values()):
        files = {name or context.name: one.sheet for name, one in objects.items()}
        # What is no table is skipped with a warning, as a hidden sheet is.
        others = {name for name, one in objects.items() if one.kind != r_reader.TABLE}
        return convert_workbook(Workbook(files, others), choices, context)
    if len(usable) > 1 or choices.layout == SHEETS:
        raise _which_object(usable, choices, context)
    (only,) = usable.values()
    value = json_sets.parse_json(only.json.encode(), context.limits)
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
