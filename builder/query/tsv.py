"""Writes an answer as tab-separated text that is safe to open in a spreadsheet."""

import re
import sys
from collections.abc import Mapping
from typing import Any

from builder.query.enrichment import scientific
from builder.query.records import Answer, Question
from validator.core.quoting import printable

_COLUMNS = ("name", "description", "collection", "size")
# A spreadsheet runs what starts so, also behind a quote, or behind a comma that it splits at.
_FORMULA = re.compile(r"""(^\s*|[,;]\s*"*)(?=[-=+@＝＋－＠])|^(\s*)(?=")""")


def render(answers: Mapping[str | None, Answer], question: Question) -> str:
    """Returns a header and a line for each set. The one list of a plain query has no name."""
    tests, cut = question.enrich, any(a.universe and a.universe.cuts_sets for a in answers.values())
    optional = {"overlap": question.genes or tests, "pvalue": tests, "fdr": tests}
    optional |= {"members": question.members, "size_in_universe": cut, "genes": tests}
    optional |= {"fold": tests, "list": None not in answers}
    columns = [*_COLUMNS, *(name for name, is_wanted in optional.items() if is_wanted)]
    lines = ["\t".join(columns)]
    for name, answer in answers.items():
        for found in answer.sets:
            values: dict[str, Any] = vars(found) | {"list": name}
            values["genes"] = ",".join(found.genes or ())
            for column, log in zip(("pvalue", "fdr"), found.logs or (), strict=False):
                if values[column] < sys.float_info.min:
                    values[column] = scientific(log, 6)
            lines.append("\t".join(_cell(values[column]) for column in columns))
    return "\n".join(lines)


def _cell(value: str | float | list[str]) -> str:
    if isinstance(value, int | float):
        return repr(value)
    text = value if isinstance(value, str) else ", ".join(value)
    text = _FORMULA.sub(r"\g<0>'", printable(text))
    # R takes a bare quote for the start of a cell that runs on, so it is quoted as in CSV.
    return '"{}"'.format(text.replace('"', '""')) if '"' in text else text
