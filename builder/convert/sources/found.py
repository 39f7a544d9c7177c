"""Defines what a source yields."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from builder.convert.options import Arguments
from builder.convert.questions import Problem
from validator.tables.sheet import Sheet


@dataclass(frozen=True, eq=False)
class Found:
    """One sheet, and what its format says about it."""

    sheet: Sheet
    settled: Arguments = field(default_factory=dict)
    """The options that follow from the format, in place of the user's."""
    recorded_layout: str | None = None
    holds: str = ""
    """What follows the words "The file has", in place of the layout."""
    problems: Sequence[Problem] = ()
    is_hidden: bool = False
    may_be_gmt: bool = False
    """Whether the file stays as it is, if it turns out to have a line for each set."""

    def named(self, name: str) -> "Found":
        """Returns it with another name for its sheet."""
        return replace(self, sheet=replace(self.sheet, name=name))

    @property
    def is_made_up(self) -> bool:
        """Whether its columns are ours and not the user's, so that no option names them."""
        return {"set_column", "gene_column"} <= self.settled.keys()
