"""Holds what a conversion works with, apart from the table and the options."""

from collections.abc import Callable
from dataclasses import dataclass, field

from builder.convert.finder import Finder
from builder.convert.options import Options
from validator.core.phrasing import AS_FLAGS, Phrasing
from validator.core.settings import Limits
from validator.genes.files import Genes


@dataclass(frozen=True)
class Earlier:
    """What is recorded of the conversion that is to be repeated."""

    options: Options
    headings: tuple[str, ...] | None
    """None if the record is too old to have them."""
    is_same_table: bool


@dataclass(frozen=True)
class Context:
    """The genes that a table may hold, and how to speak of it."""

    genes_of: Callable[[str | None], list[Genes]]
    """Gives the genes of one species, or of all."""
    limits: Limits
    name: str
    """What to call a set that nothing else names."""
    say: Phrasing = AS_FLAGS
    explain: bool = False
    earlier: Earlier | None = None
    is_for_lists: bool = False
    """Lists to search for keep their unknown genes, and are converted even from a GMT file."""
    _finders: dict[str | None, Finder] = field(default_factory=dict)

    def in_force(self, given: Options) -> Options:
        """Returns the user's options, over those that are recorded."""
        return given.over(self.earlier.options) if self.earlier else given

    def finder(self, species: str | None) -> Finder:
        """Returns what looks cells up in every type of identifier of one species, or of all."""
        if species not in self._finders:
            self._finders[species] = Finder(self.genes_of(species))
        return self._finders[species]
