"""Finds a table's statistics, and the selections that they suggest."""

from collections.abc import Mapping

import pyarrow as pa

from builder.convert.conditions import is_ratio, numbers_in
from builder.convert.groups import common_name, in_groups
from builder.convert.options import Arguments
from builder.convert.questions import Offer
from builder.convert.result import Result, spare_columns
from validator.core.quoting import quote
from validator.tables.columns import Column, Content
from validator.tables.headings import Role, mentions_p, role_of

USUAL_LIMIT, USUAL_SIZE = 0.05, 50
_MOST_COLUMNS = 3
Spare = Mapping[str, Column]


def tests_in(spare: Spare) -> list[str]:
    """Returns the columns that may hold the p-values to go by: the adjusted ones, if it has any.

    Beside a raw p-value, any other numbers from 0 to 1 may be its adjusted one.
    """
    if adjusted := [name for name, column in spare.items() if column.role is Role.ADJUSTED_P_VALUE]:
        return adjusted
    raw = [name for name, c in spare.items() if c.role is Role.P_VALUE]
    raw += [name for name, c in spare.items() if mentions_p(c.heading) and _is_from_0_to_1(c)]
    unknown = [n for n, c in spare.items() if c.role is Role.UNKNOWN and _is_from_0_to_1(c)]
    return list(dict.fromkeys([*unknown, *raw])) if raw else []


def _is_from_0_to_1(column: Column) -> bool:
    numbers = numbers_in(pa.array(list(column.sample), pa.string()))
    return bool((numbers % 1 > 0).any() and not ((numbers < 0) | (numbers > 1)).any())


def changes_in(spare: Spare) -> list[str]:
    """Returns the columns of fold changes. scanpy heads its own with an l."""
    return [n for n, c in spare.items() if c.role is Role.FOLD_CHANGE or n in ("{}_l", "{}.l")]


def directions_in(spare: Spare) -> list[str]:
    """Returns the columns that tell up from down: fold changes, and then words."""
    return [*changes_in(spare), *(n for n, c in spare.items() if c.role is Role.DIRECTION)]


def group_of(result: Result, names: list[str]) -> str | None:
    """Returns the name with {} for several of these columns, unless the sets are groups already."""
    if result.members.groups is not None or len(names) < 2:
        return None
    return common_name([result.spare[name].heading for name in names])


def selections(result: Result) -> list[Offer]:
    """Returns the ways to select by the table's tests, or else by its scores."""
    spare, tests = result.spare, tests_in(result.spare)
    if not tests:
        return _rankings(result)
    offers = []
    if group := group_of(result, tests):
        grouped = in_groups(result.reading, result.taken.take(result.taken.rows[:0]), [group])
        own = {n: c for n, c in spare_columns(result.reading, grouped).items() if "{}" in n}
        offers = _by_test(result, own, group, "the significant genes of each test")
    for test in tests[:_MOST_COLUMNS]:
        meaning = "the significant genes" + f" by {quote(test)}" * bool(tests[1:])
        offers += _by_test(result, {} if group else spare, test, meaning)
    return offers if tests[1:] else [*offers, *filter(None, [usual_selection(result)])]


def _by_test(result: Result, spare: Spare, test: str, meaning: str) -> list[Offer]:
    keep: Arguments = {"keep": [f"{test}<{USUAL_LIMIT}"]}
    # Where most rows lack a fold change, a tested effect such as a beta may tell up from down.
    full = {n: column for n, column in spare.items() if column.filled * 2 > len(result.table.body)}
    signed = [n for n, c in full.items() if c.is_measure and any(t[0] == "-" for t in c.sample)]
    ways = directions_in(full)[:1] or [*signed[:2], *directions_in(spare)[:1]]
    split = [(keep | {"split": way}, f"{meaning}, as up and down sets") for way in ways]
    return [*split * (not result.options.split), (keep, meaning)]


def usual_selection(result: Result) -> Offer | None:
    """Returns the selection that is usual for a table of tests, such as Seurat's or DESeq2's."""
    tests, changes = tests_in(result.spare), changes_in(result.spare)
    if len(tests) != 1 or not changes or result.reading.layout.name == "rows":
        return None
    significant, change = f"{tests[0]}<{USUAL_LIMIT}", changes[0]
    middle = int(is_ratio(result.table, result.spare[change].position))
    if len(result.taken.names) == 1:
        keep = [significant, *[f"abs({change})>1"] * (not middle)]
        return {"keep": keep, "split": change}, "the strong changes, as an up and a down set"
    keep = [significant, f"{change}>{middle}"]
    usual: Arguments = {"keep": keep, "top": USUAL_SIZE, "by": change}
    if all(map(str.isdigit, result.taken.names)) and not result.options.set_prefix:
        usual["set_prefix"] = "Cluster "
    return usual, f"the {USUAL_SIZE} strongest up markers of each set"


def scores_in(spare: Spare) -> list[str]:
    """Returns the columns of numbers that genes can be ranked by."""
    return [name for name, column in spare.items() if column.content is Content.NUMBERS]


def _rankings(result: Result) -> list[Offer]:
    scores, rows = scores_in(result.spare), int(result.members.sizes.max())
    top = max(1, min(USUAL_SIZE, rows // max(2, min(len(scores), 10))))
    offers: list[Offer] = [
        ({"top": top, "by": name}, f"the {top} genes with the largest {quote(name)}")
        for name in scores[:_MOST_COLUMNS]
    ]
    if scores[1:] and result.members.groups is None:
        is_a_measure = role_of(result.spare[scores[0]].heading) is not Role.UNKNOWN
        group = (group_of(result, scores) if is_a_measure else None) or "{}"
        offers.insert(0, ({"top": top, "by": group}, f"a set for each column, of its top {top}"))
    as_they_stand: Offer = {"top": top}, f"the first {top} genes, if they are ranked"
    return offers if result.spare else [as_they_stand]
