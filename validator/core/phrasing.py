"""Words a hint about an entry's fields, for someone who edits the entry or for someone who gives flags."""

import json


class Phrasing:
    """Speaks of fields as they stand in the manifest."""

    holder = "the entry"
    """What the fields are in."""
    json_report = "run validate with --format json"
    """How to get the long lists."""

    def field(self, name: str) -> str:
        """Returns what to call a field."""
        return f'"{name}"'

    def setting(self, name: str, value: str | bool) -> str:
        """Returns what to type to give a field this value."""
        return f'"{name}": {json.dumps(value)}'


class FlagPhrasing(Phrasing):
    """Speaks of fields as the flags of `feedstock add`, whose entry is not written yet."""

    holder = "the command"
    json_report = "add the entry and run validate with --format json"

    def field(self, name: str) -> str:
        """Returns the field's flag."""
        return "--no-descriptions" if name == "has_descriptions" else f"--{name}"

    def setting(self, name: str, value: str | bool) -> str:
        """Returns the flag with its value."""
        if name == "has_descriptions":
            return "--has-descriptions" if value else "--no-descriptions"
        return f"--{name} {value}"


AS_FIELDS, AS_FLAGS = Phrasing(), FlagPhrasing()
