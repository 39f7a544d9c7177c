"""Writes JSON for standard output."""

import json


def as_json(value: object) -> str:
    """Returns indented JSON that is safe in a runner's log too."""
    # A runner obeys ##[ anywhere. In JSON it can occur only inside a string, where it is escaped.
    return json.dumps(value, indent=2).replace("##[", "##\\u005b")
