"""Holds what the rules on a file's contents have to judge by."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from validator.core.phrasing import Phrasing
from validator.genes.files import Genes
from validator.genes.index import GeneIndex
from validator.gmt.reader import ParsedGmt

REQUIRED_PERCENT = 95


@dataclass(frozen=True)
class ReadFile:
    """One entry's GMT file as it was read, with the fields that it was read by."""

    gmt: ParsedGmt
    genes: Genes
    id_type: str
    has_descriptions: bool | None
    path_or_url: str
    other_genes: Callable[[], Iterable[Genes]]
    """Gives the species to try when the match is poor, this one first."""
    phrasing: Phrasing
    is_converted: bool = False
    """Whether a conversion wrote these very bytes, so that their layout is known."""

    @property
    def index(self) -> GeneIndex:
        """The identifiers that the file was matched with."""
        return self.genes.index(self.id_type)

    @property
    def matches_too_little(self) -> bool:
        """Whether too few of its identifiers are known genes."""
        return self.gmt.matched * 100 < self.gmt.identifiers * REQUIRED_PERCENT
