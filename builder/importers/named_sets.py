"""Defines what every importer makes, and writes it as a clean GMT file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from validator.core.quoting import CONTROL

_BREAKS = re.compile(f"[{CONTROL}\ud800-\udfff]+")


@dataclass(frozen=True)
class NamedSet:
    """One gene set, with its genes as its source spells them."""

    name: str
    description: str
    genes: list[str]


def as_gmt(sets: Iterable[NamedSet]) -> bytes:
    """Returns the text of a GMT file, in which each set has each of its genes once."""
    lines = []
    for one in sets:
        # A line that starts with # would be a comment.
        name = re.sub("^#", "No. ", one.name)
        cells = [name, one.description, *dict.fromkeys(one.genes)]
        text = "".join(cells)
        is_plain = text.isprintable() and '"' not in text
        lines.append("\t".join(cells if is_plain else map(_cell, cells)) + "\n")
    return "".join(lines).encode()


def _cell(text: str) -> str:
    if not text.isprintable():
        text = _BREAKS.sub(" ", text).strip()
    if text.startswith('"'):
        return '"' + text.replace('"', '""') + '"'
    return text
