"""Defines a layout's proposal of a reading, and the evidence for and against it."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from validator.tables.reading import Reading


class Effect(Enum):
    """What a fact about the table does to a candidate."""

    CLAIMS = "strongly for"
    """It makes second choices of the layouts that have no such claim."""
    YIELDS = "second choice"
    """It is offered if there is a question, but is no reason to ask one."""
    DOUBTS = "doubt"
    """It is taken only if --layout names it."""
    VETOES = "against"
    """It is not even offered. Only flags that leave no other can bring it back."""

    def __call__(self, fact: str) -> "Evidence":
        """Returns a sentence as evidence with this effect."""
        return self, fact


Evidence = tuple[Effect, str]
claims, yields, doubts, vetoes = Effect


@dataclass(frozen=True, eq=False)
class Candidate:
    """A reading that a layout proposes."""

    reading: Reading
    evidence: tuple[Evidence, ...]

    def facts(self, effect: Effect) -> Iterator[str]:
        """Yields the facts that have this effect."""
        return (fact for its_effect, fact in self.evidence if its_effect is effect)

    def has(self, effect: Effect) -> bool:
        """Tells whether any evidence has this effect."""
        return any(self.facts(effect))
