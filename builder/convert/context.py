"""Holds what a conversion works with, apart from the file and the choices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from validator.core.phrasing import Phrasing
from validator.core.settings import Limits
from validator.genes.files import Genes
from validator.tables.gene_cells import GeneFinder


@dataclass(frozen=True)
class ConversionContext:
    """What a conversion works with, apart from the file and the choices."""

    species: Sequence[Genes]
    """Those whose genes the file may hold."""
    has_species: bool
    """Whether the user has said which."""
    limits: Limits
    name: str
    """What to call a set that nothing else names."""
    say: Phrasing
    explain: bool = False
    others: Sequence[Genes] = ()
    """All species of the feedstock, if the unknown genes must be shown to be no other's."""
    is_repeated: bool = False
    """Whether the layout was recorded for another table, so that it may not fit this one."""
    converts_gmt: bool = False
    """Whether even a true GMT file is converted, since its identifiers must change."""

    @cached_property
    def finder(self) -> GeneFinder:
        """Looks cells up in every type of identifier of every species."""
        return GeneFinder.of(self.species)
