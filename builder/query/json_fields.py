"""Chooses the fields of an answer's JSON."""

from dataclasses import asdict
from typing import Any

from builder.query.search import Answer


def json_fields(answer: Answer) -> dict[str, Any]:
    """Returns the answer as plain data, without the optional fields that have nothing to say."""
    fields = asdict(answer)
    del fields["wanted_file"]
    for optional in ("read_as", "candidates"):
        if not fields[optional]:
            del fields[optional]
    for found in fields["sets"]:
        for optional in ("members", "pvalue", "fdr"):
            if found[optional] is None:
                del found[optional]
    return fields
