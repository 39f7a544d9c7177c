"""Makes the one decision on how to read a table. No score breaks a tie: a tie is a question."""

from dataclasses import dataclass

import numpy as np

from validator.core.errors import InputError
from validator.tables.choices import Choices
from validator.tables.layouts import LAYOUTS
from validator.tables.profile import Profile
from validator.tables.reading import Candidate, Effect, Layout, Reading

_OF_SOME_LAYOUTS = ("set_column", "gene_column", "description_column", "keep")


@dataclass(frozen=True)
class Decision:
    """The candidates for one table, sorted out by their evidence and by the flags."""

    table: Profile
    choices: Choices
    candidates: list[Candidate]
    rivals: list[Candidate]
    """Those that may well be meant."""
    second_choices: list[Candidate]
    """Those that are not absurd either."""

    @property
    def doubts(self) -> list[str]:
        """What must be confirmed about the first rival."""
        return [] if self.choices.layout else list(self.rivals[0].facts(Effect.DOUBTS))

    def reading(self) -> Reading | None:
        """Returns the reading to take, or None if a question comes first."""
        first, *others = (candidate.reading for candidate in self.rivals)
        is_settled = not self.doubts and all(_give_the_same_sets(first, one) for one in others)
        return first if is_settled else None


def decide(table: Profile, choices: Choices) -> Decision:
    """Asks each layout that the flags allow for its candidates, and sorts them out."""
    layouts = [one for one in named_layouts(choices) if not spare_flag(one, choices)]
    candidates = [c for one in layouts if len(table.body) for c in one.propose(table, choices)]
    vetoes = {candidate: len(list(candidate.facts(Effect.VETOES))) for candidate in candidates}
    allowed = min(vetoes.values(), default=0) if choices.layout or choices.set_column else 0
    survivors = [candidate for candidate in candidates if vetoes[candidate] <= allowed]
    strong = [candidate for candidate in survivors if not candidate.has(Effect.YIELDS)]
    claimants = {candidate.reading.layout for candidate in strong if candidate.has(Effect.CLAIMS)}
    rivals = [c for c in strong if c.reading.layout in claimants] or strong or survivors
    rivals.sort(key=lambda one: (LAYOUTS.index(one.reading.layout), one.reading.set_columns))
    return Decision(table, choices, candidates, rivals, [c for c in survivors if c not in rivals])


def named_layouts(choices: Choices) -> list[Layout]:
    """Returns the layout that was chosen, or else all."""
    return [layout for layout in LAYOUTS if choices.layout in (None, layout.name)]


def spare_flag(layout: Layout, choices: Choices) -> str | None:
    """Returns a given flag that the layout would ignore."""
    spare = (name for name in _OF_SOME_LAYOUTS if name not in layout.takes)
    return next((name for name in spare if getattr(choices, name)), None)


def _give_the_same_sets(first: Reading, second: Reading) -> bool:
    if first.set_columns != second.set_columns or first.names != second.names:
        return False
    try:
        one, other = first.members, second.members
    except InputError:
        return False
    return np.array_equal(one.owners, other.owners) and one.genes.equals(other.genes)
