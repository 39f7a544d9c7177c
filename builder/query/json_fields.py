"""Chooses the fields of an answer's JSON."""

from dataclasses import asdict
from typing import Any

from builder.query.records import Answer
from builder.query.summary import advice


def json_fields(answer: Answer) -> dict[str, Any]:
    """Returns the answer as plain data, without the optional fields that have nothing to say."""
    fields = asdict(answer)
    del fields["wanted_file"]
    if answer.universe:
        fields["notes"] += advice(answer.universe)
    for optional in ("read_as", "candidates", "notes"):
        if not fields[optional]:
            del fields[optional]
    _drop_if_none(fields, "significant", "tested", "universe", "release")
    if answer.universe:
        _drop_if_none(fields["universe"], "types", "collections")
    for found in fields["sets"]:
        _drop_if_none(found, "members", "pvalue", "fdr", "size_in_universe")
    return fields


def _drop_if_none(fields: dict[str, Any], *names: str) -> None:
    for name in names:
        if fields[name] is None:
            del fields[name]
