"""Defines a layout, a way to read a table in it, and the evidence for and against that way."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from validator.tables.choices import Choices, Flag
from validator.tables.members import Members
from validator.tables.profile import Profile

Places = tuple[int, ...]


@dataclass(frozen=True)
class Layout:
    """One way to hold gene sets in a table. Each module of `layouts` declares one."""

    name: str
    """As `--layout` spells it."""
    takes: tuple[str, ...]
    """The fields of Choices that mean something for it, beside the layout, sheet and header."""
    propose: "Callable[[Profile, Choices], Iterable[Candidate]]"
    """Yields each reading that fits the choices, with the evidence for and against it."""
    read: "Callable[[Reading], Members]"
    """Takes the genes as a reading says. It never guesses."""


@dataclass(frozen=True, eq=False)
class Reading:
    """All that must be known to read a table. Columns count from 0."""

    layout: Layout
    table: Profile
    """The sheet, with its header where this reading has it."""
    gene_columns: Places
    set_columns: Places = ()
    description_column: int | None = None
    filled_down: Places = ()
    """The set columns whose blank cells take the name above them."""
    names: tuple[str, ...] = ()
    """The names of the sets, where no column holds them."""
    flags: tuple[Flag, ...] = ()
    """Those that give this reading again, beside its layout."""

    @property
    def has_joined_genes(self) -> bool:
        """Whether a column of genes holds several to a cell."""
        return any(self.table.columns[at].is_joined for at in self.gene_columns)

    @cached_property
    def members(self) -> Members:
        """The genes that it takes."""
        return self.layout.read(self)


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
