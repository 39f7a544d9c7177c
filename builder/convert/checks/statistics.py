"""Checks the sets against what the table's own statistics say about their genes."""

from collections.abc import Iterator

import numpy as np

from builder.convert.beside import Beside, columns_with_role
from builder.convert.checks.declaring import Problem, Result, result_check
from builder.convert.conditions import Condition, numbers_in
from builder.convert.select import Directions
from validator.core.quoting import count, listing, quote
from validator.tables import odd_sets
from validator.tables.choices import Flag, Option
from validator.tables.headings import Role

USUAL_LIMIT = 0.05
_LONG_LIST = 500


def tests_of(result: Result) -> list[str]:
    """Returns the columns of p-values, the adjusted ones first."""
    return columns_with_role(result.reading, Role.ADJUSTED_P_VALUE, Role.P_VALUE)


def usual_selection(result: Result) -> Option | None:
    """Returns the selection that is usual for a table of tests, such as Seurat's or DESeq2's."""
    reading, tests = result.reading, tests_of(result)
    changes = columns_with_role(reading, Role.FOLD_CHANGE)
    if not (tests and changes) or reading.layout.name == "rows":
        return None
    significant, change = ("keep", f"{tests[0]}<{USUAL_LIMIT}"), changes[0]
    if len(result.taken.names) == 1:
        is_ratio = Beside.of(reading, result.taken, change).is_ratio
        doubled = () if is_ratio else (("keep", f"abs({change})>1"),)
        flags: tuple[Flag, ...] = (significant, *doubled, ("split", change))
        return Option(flags, "the significant genes, as an up and a down set")
    only_up = Directions.of(reading, result.taken, change).only_up
    flags = (significant, ("keep", only_up), ("top", 50), ("by", change))
    if all(map(str.isdigit, result.taken.names)) and not result.choices.set_prefix:
        flags += (("set_prefix", "Cluster "),)
    return Option(flags, "the 50 strongest up markers of each set")


def selections(result: Result) -> tuple[Option, ...]:
    """Returns the ways to select from a table that has p-values."""
    significant = Option(
        (("keep", f"{tests_of(result)[0]}<{USUAL_LIMIT}"),), "all that are significant"
    )
    return (usual, significant) if (usual := usual_selection(result)) else (significant,)


@result_check(
    "insignificant-rows",
    what="The table's own p-values are above 0.05 for some genes. If they are for most of a long "
    "table, `add` asks",
    remedy="Add the `--keep` in the hint. `--layout` confirms all rows",
)
def _insignificant_rows(result: Result) -> Iterator[Problem]:
    tests, reading, members = tests_of(result), result.reading, result.members
    # A line for each set has the p-value of the set. A user who selects by one has chosen a limit.
    if not tests or reading.layout.name == "rows" or _selects_by(result, tests):
        return
    beside = Beside.of(reading, members, tests[0])
    above = int((numbers_in(beside.texts) > USUAL_LIMIT)[beside.which].sum())
    if not above:
        return
    message = f"The sets include {count(above, 'row')} above {USUAL_LIMIT} in {quote(tests[0])}."
    is_unfiltered = above * 2 > len(members.rows) >= _LONG_LIST
    if not is_unfiltered or result.choices.selects or result.choices.layout:
        flag = result.say.setting("keep", f"{tests[0]}<{USUAL_LIMIT}")
        yield Problem(message, f"To leave such genes out, add {flag}.")
    elif not odd_sets.giant_sets(members.names, members.sizes, result.table.finder.genome):
        everything = Option((("layout", reading.layout.name),), "all rows")
        options = (*selections(result), everything)
        yield Problem(f"{message} That is most of them.", options=options, stops=True)


def _selects_by(result: Result, names: list[str]) -> bool:
    def columns(name: str) -> list[int]:
        return list(Beside.of(result.reading, result.taken.take(np.arange(1)), name).columns)

    header = result.table.header
    used = [Condition.parse(text, header, result.say).column for text in result.choices.keep]
    return any(columns(name) == columns(other) for name in used for other in names)


@result_check(
    "up-and-down-together",
    what="A fold change has both signs within one set, or a column says both up and down",
    remedy="Give `--split`, or the `--keep` in the hint for the up genes alone",
)
def _up_and_down(result: Result) -> Iterator[Problem]:
    members = result.members
    if result.reading.layout.name == "rows" or result.choices.split:
        return
    # Of several fold changes, the one that was selected by is the one that counts.
    names = columns_with_role(result.reading, Role.FOLD_CHANGE, Role.DIRECTION)
    for name in [one for one in names if _selects_by(result, [one])] or names:
        ways = Directions.of(result.reading, members, name)
        both = np.intersect1d(members.owners[ways.up], members.owners[ways.down]).tolist()
        if both:
            shown = listing(sorted(quote(members.names[owner]) for owner in both), 3)
            yield Problem(
                f"Up and down genes are together in {count(len(both), 'set')}, by "
                f"{quote(name)}: {shown}.",
                f"For a set of each, give {result.say.setting('split', name)}. For the up genes "
                f"alone, add {result.say.setting('keep', ways.only_up)}.",
            )
            return
