"""Defines the ontology and the annotations, whichever format they were read from."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Term(NamedTuple):
    """A term that is in use."""

    name: str
    branch: str
    """One of "process", "function" and "component"."""


@dataclass
class Ontology:
    """One release of the Gene Ontology, by GO ID."""

    version: str
    terms: dict[str, Term] = field(default_factory=dict)
    obsolete: set[str] = field(default_factory=set)
    merged_into: dict[str, str] = field(default_factory=dict)
    """The term that each alternative ID now stands for."""
    edges: list[tuple[str, str]] = field(default_factory=list)
    """Pairs of child and parent, over is_a and part_of. Other relations do not pass genes on."""


@dataclass(frozen=True)
class Annotations:
    """One species' direct annotations, without those that are negated."""

    version: str
    id_type: str
    rows: list[tuple[str, str, str]]
    """A GO ID, a gene and an evidence code."""


def by_checksum(kind: str, sha256: str) -> str:
    """Returns the version of a file that states none."""
    return f"{kind} whose SHA-256 starts {sha256[:12]}"


def is_negated(qualifier: str) -> bool:
    """Tells a row that says what a gene does not do: "NOT", "NOT|enables" or "NOT enables"."""
    return "NOT" in qualifier.upper().replace("|", " ").replace("_", " ").split()
