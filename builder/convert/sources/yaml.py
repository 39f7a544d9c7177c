"""Reads YAML into the same lists, objects and texts as JSON.

Only PyYAML's parser is used, so a file can make no Python object. Every value stays the text that
was written: NO, ON, 1.10 and 2021-09-02 are names here.
"""

import re
from typing import Any

import yaml

from builder.convert.sources.json import CELLS_OF_A_VALUE, MOST_LEVELS, once_each, too_many_values
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.quoting import quote
from validator.core.settings import Limits

_SHAPE = "Write a name and its genes on each line, as in T cell: [CD3D, CD3E]."
_PLAIN_TYPES = ("str", "int", "float", "bool", "null", "seq", "map", "python/tuple")
_PLAIN_TAGS = {None, "!", *(f"tag:yaml.org,2002:{name}" for name in _PLAIN_TYPES)}
_MARKDOWN_FENCE = re.compile(rb"^```\w*$", re.MULTILINE)
_NOTHING = ("", "~", "null")


def parse_yaml(text: bytes, limits: Limits) -> Any:
    """Parses one YAML document. An alias counts towards the limits each time it is used."""
    try:
        value = _Reader(_MARKDOWN_FENCE.sub(b"", text), limits).document()
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f" at line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        why = quote(getattr(error, "problem", None) or getattr(error, "reason", ""), 100)
        message = f"The file is not valid YAML{where}: {why}."
        raise InputError(message, f"Correct that, and indent with spaces. {_SHAPE}") from None
    if not isinstance(value, list | dict) or not value:
        raise InputError("The YAML holds no list of genes.", _SHAPE)
    return value


class _Reader:
    """Builds values from the parser's events, and counts them as they come.

    PyYAML's composer would build all of them first, and crash on deep nesting.
    """

    def __init__(self, text: bytes, limits: Limits) -> None:
        self._events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        self._limits, self._values, self._characters = limits, 0, 0
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        """What an alias repeats, and how many values and characters that has."""

    def document(self) -> Any:
        """Returns the value of the only document that holds anything."""
        found = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and (value := self._value(event, 0)):
                if found:
                    raise _fault(event, "starts a second document", "Delete the --- above it.")
                found = value
        return found

    def _value(self, event: Any, level: int) -> Any:
        if level > MOST_LEVELS:
            raise InputError("The YAML is nested too deeply.", _SHAPE)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                what = f"repeats {quote(event.anchor)}, which is not complete above it"
                raise _fault(event, what, "Mark that list with &, or write its genes out.")
            value, values, characters = self._anchors[event.anchor]
            self._count(values, characters)
            return value
        if event.tag not in _PLAIN_TAGS:
            raise _fault(event, f"has the tag {quote(event.tag)}, which is not read", _SHAPE)
        values, characters = self._values, self._characters
        self._count(1, len(getattr(event, "value", "")))
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NOTHING else event.value
        else:
            read = self._list if isinstance(event, yaml.SequenceStartEvent) else self._mapping
            value = read(level + 1)
        if name := event.anchor:
            self._anchors[name] = value, self._values - values, self._characters - characters
        return value

    def _list(self, level: int) -> Any:
        """Reads a list. In [*t_cell, CD4], the genes of the other list become its own.

        If each member has one name, as in "- T cell: [CD3D]", the dashes count for nothing.
        """
        members: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            value = self._value(event, level)
            is_repeated_list = isinstance(event, yaml.AliasEvent) and isinstance(value, list)
            members += value if is_repeated_list else [value]
        named = {k: m[k] for m in members if isinstance(m, dict) and len(m) == 1 for k in m}
        return named if named and len(named) == len(members) else members

    def _mapping(self, level: int) -> dict[str, Any]:
        """Reads a mapping. Its own keys win over those that << merges in, and earlier ones do."""
        pairs = []
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._value(event, level) or getattr(event, "value", None)
            if not isinstance(key, str) or not key.strip():
                raise _fault(event, "has no name before its colon", _SHAPE)
            value = self._value(next(self._events), level)
            if key != "<<":
                pairs.append((key, value))
                continue
            for other in value if isinstance(value, list) else [value]:
                if not isinstance(other, dict):
                    raise _fault(event, "merges something that has no names", _SHAPE)
                merged.update({name: other[name] for name in other if name not in merged})
        return merged | once_each(pairs)

    def _count(self, values: int, characters: int) -> None:
        self._values += values
        self._characters += characters
        if self._values * CELLS_OF_A_VALUE > self._limits.table_cells:
            raise too_many_values(self._limits)
        if self._characters > self._limits.json_bytes:
            what = "The YAML is too large with its aliases written out"
            raise over_limit(what, "json_bytes", self._limits.json_bytes)


def _fault(event: Any, what: str, hint: str) -> InputError:
    return InputError(f"Line {event.start_mark.line + 1} of the YAML {what}.", hint)
