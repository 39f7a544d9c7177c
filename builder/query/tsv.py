"""Writes an answer as tab-separated text that is safe to open in a spreadsheet."""

import re

from builder.query.records import Answer
from validator.core.quoting import printable

_COLUMNS = ("name", "description", "collection", "size")
_OPTIONAL_COLUMNS = ("overlap", "pvalue", "fdr", "members", "size_in_universe")
# A spreadsheet runs what starts so, also behind a quote, or behind a comma that it splits at.
_FORMULA = re.compile(r"""(^\s*|[,;]\s*"*)(?=[-=+@＝＋－＠])|^(\s*)(?=")""")


def render(answer: Answer, asked_for: set[str]) -> str:
    """Returns a header and a line for each set. `asked_for` names the optional columns to add."""
    columns = [*_COLUMNS, *(name for name in _OPTIONAL_COLUMNS if name in asked_for)]
    rows = [[_cell(getattr(found, name)) for name in columns] for found in answer.sets]
    return "\n".join("\t".join(row) for row in [columns, *rows])


def _cell(value: str | float | list[str]) -> str:
    if isinstance(value, int | float):
        return repr(value)
    text = value if isinstance(value, str) else ", ".join(value)
    return _FORMULA.sub(r"\g<0>'", printable(text))
