"""Chooses the fields of an answer's JSON."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from builder.query.records import Answer, FoundSet
from builder.query.summary import advice


def json_fields(answer: Answer) -> dict[str, Any]:
    """Returns the answer as plain data, without the optional fields that have nothing to say."""
    fields = asdict(replace(answer, sets=[]))
    fields["sets"] = list(map(row_of, answer.sets))
    del fields["wanted_file"]
    if answer.universe:
        fields["notes"] += advice(answer.universe)
        _drop_if_none(fields["universe"], "types", "collections")
    for optional in ("read_as", "candidates", "notes"):
        if not fields[optional]:
            del fields[optional]
    _drop_if_none(fields, "significant", "tested", "universe", "release")
    return fields


def json_of_lists(answers: Mapping[str, Answer], notes: list[str]) -> dict[str, Any]:
    """Returns all rows as one list, and beside them what each answer says of its own list."""
    each: list[dict[str, Any]] = [
        {"list": name} | json_fields(answer) for name, answer in answers.items()
    ]
    shared = {key: each[0][key] for key in ("species", "release") if key in each[0]}
    return shared | {
        "total": sum(one["total"] for one in each),
        "sets": [row | {"list": one["list"]} for one in each for row in one["sets"]],
        "lists": [{key: one[key] for key in one if key not in (*shared, "sets")} for one in each],
        "notes": notes,
    }


def row_of(found: FoundSet) -> dict[str, Any]:
    """Returns one set's fields."""
    return {
        name: value
        for name, value in vars(found).items()
        if name != "logs" and (value is not None or name == "overlap")
    }


def _drop_if_none(fields: dict[str, Any], *names: str) -> None:
    for name in names:
        if fields[name] is None:
            del fields[name]
