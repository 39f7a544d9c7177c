"""JSON for standard output."""

import json


def as_json(value: object) -> str:
    """Safe in a runner's log too, which obeys ##[ anywhere. That can occur only inside a string."""
    return json.dumps(value, indent=2).replace("##[", "##\\u005b")
