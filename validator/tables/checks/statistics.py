"""Checks the sets against what the table's own statistics say about their genes."""

from collections.abc import Iterator

import numpy as np

from validator.core.quoting import count, listing, quote
from validator.core.ragged import Mask
from validator.tables import odd_sets
from validator.tables.checks.declaring import Problem, Result, result_check
from validator.tables.choices import Option
from validator.tables.conditions import Condition, numbers_in
from validator.tables.headings import Role, is_logarithm, role_of
from validator.tables.selection import Beside, columns_with_role
from validator.tables.values import is_down, is_up

USUAL_LIMIT = 0.05
_LONG_LIST = 500


def tests_of(result: Result) -> list[str]:
    """Returns the columns of p-values, the adjusted ones first."""
    return columns_with_role(result.reading, Role.ADJUSTED_P_VALUE, Role.P_VALUE)


def selections(result: Result) -> tuple[Option, ...]:
    """Returns the usual ways to select from a table that has p-values."""
    significant = ("keep", f"{tests_of(result)[0]}<{USUAL_LIMIT}")
    options = [Option((significant,), "the significant genes")]
    for name in columns_with_role(result.reading, Role.FOLD_CHANGE)[:1]:
        _, _, only_up = _directions(result, name)
        options.insert(0, Option((significant, ("keep", only_up)), "the significant up genes"))
    return tuple(options)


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
    if not is_unfiltered or result.choices.keep or result.choices.layout:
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
    remedy="Add the `--keep` in the hint for the up genes alone",
)
def _up_and_down(result: Result) -> Iterator[Problem]:
    members = result.members
    if result.reading.layout.name == "rows":
        return
    # Of several fold changes, the one that was selected by is the one that counts.
    names = columns_with_role(result.reading, Role.FOLD_CHANGE, Role.DIRECTION)
    for name in [one for one in names if _selects_by(result, [one])] or names:
        up, down, only_up = _directions(result, name)
        both = np.intersect1d(members.owners[up], members.owners[down]).tolist()
        if both:
            shown = listing(sorted(quote(members.names[owner]) for owner in both), 3)
            yield Problem(
                f"Up and down genes are together in {count(len(both), 'set')}, by "
                f"{quote(name)}: {shown}.",
                f"For the up genes alone, add {result.say.setting('keep', only_up)}.",
            )
            return


def _directions(result: Result, name: str) -> tuple[Mask, Mask, str]:
    """Returns which genes are up, which are down, and the condition that keeps the first."""
    everywhere = Beside.of(result.reading, result.taken, name)
    is_selected = result.members is not result.taken
    beside = Beside.of(result.reading, result.members, name) if is_selected else everywhere
    numbers = numbers_in(beside.texts)
    if not np.isnan(numbers).all():
        heading = result.table.columns[int(beside.columns[0])].heading
        is_ratio = role_of(heading) is Role.FOLD_CHANGE and not is_logarithm(heading)
        middle = 1 if is_ratio and not (numbers_in(everywhere.texts) < 0).any() else 0
        return (
            (numbers > middle)[beside.which],
            (numbers < middle)[beside.which],
            f"{name}>{middle}",
        )
    words = beside.texts.to_pylist()
    up, down = (np.array(list(map(test, words)), np.bool_) for test in (is_up, is_down))
    word = min(filter(is_up, words), default="up")
    return up[beside.which], down[beside.which], f"{name}={word}"
