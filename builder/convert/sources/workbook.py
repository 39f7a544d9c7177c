"""Reads xlsx, xls and ods workbooks, within the same limits as other input."""

from io import RawIOBase

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.questions import Problem, warning
from builder.convert.sandbox import read_parts
from builder.convert.sources.found import Found

HIDDEN_ROWS = warning(
    "hidden-rows",
    what="Rows are hidden or filtered out, and were read like the others. It is known only of "
    "xlsx and ods",
    remedy="Give `--keep`, or copy the rows that you see into a new workbook",
)


def workbook_sheets(data: RawIOBase, _options: Options, context: Context) -> list[Found]:
    """Returns the sheets of the workbook that `data` holds."""
    message = "Rows are hidden or filtered out. They are read like the others."
    hint = f"To leave them out, use {context.say.field('keep')}, or delete them."
    hidden = Problem(message, hint, about=HIDDEN_ROWS)
    return [
        Found(sheet, problems=[hidden] if about["hides_rows"] else [], is_hidden=about["hidden"])
        for about, sheet in read_parts("workbook_reader.py", data, context.limits, "workbook")
    ]
