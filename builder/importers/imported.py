"""Defines a collection that is made from a published source, with what its entry will say."""

from dataclasses import dataclass

from builder.importers.named_sets import NamedSet


@dataclass(frozen=True)
class ImportedCollection:
    """The sets of one collection, and where they come from."""

    name: str
    """The handle by which a later import finds the entry again."""
    species: str
    id_type: str
    sets: list[NamedSet]
    title: str
    description: str
    """What holds of every version. A maintainer may reword it, as they may the title."""
    source: str
    origin: str
    """What holds of this version: the source's release, its licence, and how sets were chosen."""
    license: str | None = None
    """As an SPDX identifier."""


@dataclass(frozen=True)
class SizeBounds:
    """How many distinct identifiers a set may have."""

    least: int = 1
    most: int | None = None

    def kept(self, sets: list[NamedSet]) -> list[NamedSet]:
        """Returns the sets that are within the bounds."""
        return [one for one in sets if self._admits(len(set(one.genes)))]

    def flags(self) -> list[str]:
        """Returns the flags that set these bounds."""
        least = [f"--min-size={self.least}"] if self.least > 1 else []
        return least + ([] if self.most is None else [f"--max-size={self.most}"])

    def sentences(self) -> list[str]:
        """Returns what an entry says of the bounds, which is nothing if they keep every set."""
        if self.most is not None:
            return [f"Sets of {self.least:,} to {self.most:,} identifiers."]
        return [f"Sets of at least {self.least:,} identifiers."] if self.least > 1 else []

    def _admits(self, size: int) -> bool:
        return size >= self.least and (self.most is None or size <= self.most)
