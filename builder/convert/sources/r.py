"""Reads R's .rds and .rda files: a data frame like a sheet, and a list like JSON."""

from dataclasses import replace
from io import RawIOBase

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.questions import Problem
from builder.convert.sandbox import read_parts
from builder.convert.sources.found import Found
from builder.convert.sources.json import nested_sheet, parse_json
from builder.convert.sources.r_reader import LIST, OTHER, SAVE_AGAIN
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.quoting import listing, quote


def r_sheets(data: RawIOBase, options: Options, context: Context) -> list[Found]:
    """Returns each object. What is no table or list is skipped, as a hidden sheet is."""
    limits, say, found = context.limits, context.say, []
    parts = read_parts("r_reader.py", data, limits, "R data")
    # A vector of flags is a list of genes, unless the options take it for a table.
    names_columns = options.selects or options.choices.named_columns
    for about, sheet in parts:
        one, name = Found(sheet, is_hidden=about["kind"] == OTHER), about["name"] or context.name
        if len(about["json"]) > limits.json_bytes:
            raise over_limit("The R list is too large", "json_bytes", limits.json_bytes)
        try:
            if about["kind"] == LIST or (about["json"] and not names_columns):
                value = parse_json(about["json"].encode(), limits)
                what = "an R list" if about["kind"] == LIST else "the TRUE genes of an R vector"
                one = nested_sheet(value, options, context, what)
        except InputError:
            if len(parts) == 1 or options.sheet == name:
                raise
            one = replace(one, is_hidden=True)
        if unread := about.get("unread"):
            message = f"The column {listing(map(quote, unread))} is of a kind that cannot be read."
            hint = f"In R, apply as.vector to it. To do without, give {say.field('layout')}."
            problem = Problem(message, hint, stops=not options.layout, about="column-left-out")
            one = replace(one, problems=[problem])
        found.append(one.named(name))
    if all(one.is_hidden for one in found):
        raise InputError("The R data is no data frame, matrix, vector or list.", SAVE_AGAIN)
    return found
