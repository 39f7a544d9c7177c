"""Converts nested lists and records, whether JSON, YAML or R held them."""

from dataclasses import replace
from typing import Any

from builder.convert.context import ConversionContext
from builder.convert.conversion import Conversion
from builder.convert.one_table import convert_table, decision_on
from builder.convert.sources import json as json_sets
from validator.tables.choices import Choices
from validator.tables.layouts import DESCRIPTIONS, JSON
from validator.tables.sheet import Sheet


def convert_nested(
    value: Any, choices: Choices, context: ConversionContext, format_name: str
) -> Conversion:
    """Converts a value like parsed JSON's. The layout "json" stands for all such formats."""
    conversion = _of_value(value, choices, context)
    first, *others = conversion.understood
    first = first.replace(DESCRIPTIONS[JSON], f"its sets as {format_name}", 1)
    return replace(conversion, understood=[first, *others])


def _of_value(value: Any, choices: Choices, context: ConversionContext) -> Conversion:
    as_table = replace(choices, layout=None) if choices.layout == JSON else choices
    is_open = not (as_table.layout or as_table.named_columns or as_table.keep)
    if is_open and (rows := json_sets.rows_of_lists(value, context.finder)):
        fixed = replace(as_table, layout="long", set_column=(json_sets.KEY,), gene_column="gene")
        sheet = Sheet.of(rows, context.limits.table_cells, unit="key")
        table = convert_table(decision_on(sheet, fixed, context), fixed, context, context.name)
        table = replace(table, understood=["Took a set from each key."])
        return Conversion.of([table], replace(choices, layout=JSON))
    rows = json_sets.rows_of_json(value)
    if json_sets.keys_name_the_sets(rows) and not as_table.set_column:
        as_table = replace(as_table, set_column=(json_sets.KEY,))
    sheet = Sheet.of(rows, context.limits.table_cells, unit="record")
    table = convert_table(decision_on(sheet, as_table, context), as_table, context, context.name)
    used = table.choices_to_repeat()
    return Conversion.of([table], used if as_table.layout else replace(used, layout=JSON))
