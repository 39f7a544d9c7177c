"""Holds what came of reading one sheet, for the checks to judge."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from builder.convert.conditions import Beside
from builder.convert.groups import positions_of
from builder.convert.options import Options
from builder.convert.questions import Problem, warning
from builder.convert.readings import Readings
from builder.convert.select import selecting_columns
from builder.convert.sources.found import Found
from validator.core.phrasing import Phrasing
from validator.tables.columns import Column
from validator.tables.members import Members
from validator.tables.profile import Profile
from validator.tables.reading import Reading


@dataclass(frozen=True)
class Result:
    """The sets of one sheet, and how they were made."""

    found: Found
    readings: Readings
    options: Options
    is_confirmed: bool
    """Whether a layout was named. That settles most questions, which become warnings."""
    taken: Members
    """Before any selection."""
    members: Members
    """After it."""
    counts: Counter[str]
    say: Phrasing

    @property
    def reading(self) -> Reading:
        """The reading that was taken."""
        return self.readings.decision.rivals[0].reading

    @property
    def table(self) -> Profile:
        """The table that was read."""
        return self.reading.table

    def beside(self, name: str) -> Beside:
        """Returns what a column says about each gene of the sets."""
        return Beside(self.table, self.members, name)

    @property
    def filled_from(self) -> list[int]:
        """The columns that give a gene to the rows without one."""
        return list(map(self.table.position_of, self.options.fill_from))

    @cached_property
    def selected_by(self) -> set[int]:
        """The columns that the selection used."""
        names = selecting_columns(self.table, self.options, self.say)
        return {at for name in names for at in positions_of(self.table, self.members, name)}

    @cached_property
    def spare(self) -> dict[str, Column]:
        """The columns beside the sets and genes, by what an option calls them."""
        return spare_columns(self.reading, self.members)


_Check = Callable[[Result], Iterator[Problem]]
CHECKS: dict[str, _Check] = {}


def result_check(name: str, *, what: str, remedy: str) -> Callable[[_Check], _Check]:
    """Declares the function as the check of a rule, which docs/rules.md then lists."""
    return partial(CHECKS.setdefault, warning(name, what=what, remedy=remedy))


def spare_columns(reading: Reading, members: Members) -> dict[str, Column]:
    """Returns the filled columns that a reading does not take. Of a group, it gives the first."""
    table = reading.table
    used = {*reading.gene_columns, *reading.set_columns, reading.description_column}
    used.update(at for own in members.own_columns for at in own.values())
    first, *others = members.own_columns or [{}]
    shared = {n: table.columns[at] for n, at in first.items() if all(n in own for own in others)}
    rest = [column for column in table.columns if column.position not in used and column.filled]
    return shared | {table.flag_value(column.position): column for column in rest[:200]}
