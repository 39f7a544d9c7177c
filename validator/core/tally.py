"""Counts of what a reader repaired or guessed, each with its first few cases."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from validator.core.location import NOWHERE, Location
from validator.core.phrasing import AS_FIELDS, Phrasing
from validator.core.quoting import listing

EXAMPLES = 5


@dataclass
class Tally:
    """How often one kind of thing happened, with its first few cases."""

    count: int = 0
    cases: list[tuple[Location, str]] = field(default_factory=list)
    """Where, and what in words that are ready for a message."""

    def add(self, count: int, cases: Iterable[tuple[Location, str]]) -> None:
        """Counts `count` more, and reads `cases` only as far as examples are needed."""
        self.count += count
        self.cases += islice(cases, EXAMPLES - len(self.cases))

    def add_distinct(self, count: int, cases: Iterable[tuple[Location, str]]) -> None:
        """Counts like `add`, but keeps only the first case of each wording."""
        self.count += count
        for location, words in cases:
            if len(self.cases) == EXAMPLES:
                break
            if all(words != known for _, known in self.cases):
                self.cases.append((location, words))

    @property
    def location(self) -> Location:
        """Where it first happened."""
        return self.cases[0][0] if self.cases else NOWHERE

    def examples(self, say: Phrasing = AS_FIELDS) -> str:
        """Lists the cases with their places, for a message."""
        shown = [
            f"{text} ({say.place(location)})" if text else say.place(location)
            for location, text in self.cases[: say.most_examples]
        ]
        return listing([*shown, "more"] if self.count > len(shown) else shown, EXAMPLES + 1)


Tallies = defaultdict[str, Tally]


def new_tallies() -> Tallies:
    """Returns tallies by kind, in which every kind starts at zero."""
    return defaultdict(Tally)
