"""Checks whether the sets need a selection, by their sizes and by the table's own statistics."""

from collections.abc import Iterator

import numpy as np

from builder.convert import advice
from builder.convert.advice import USUAL_LIMIT, group_of, selections, tests_in
from builder.convert.conditions import numbers_in
from builder.convert.questions import Problem
from builder.convert.result import Result, result_check
from builder.convert.select import directions
from validator.core.quoting import count, listing, quote
from validator.tables import odd_sets
from validator.tables.headings import Role

_LONG_LIST = 500


def _needs_a_selection(result: Result, message: str, hint: str, stops: bool) -> Problem:
    offers = selections(result)
    if stops:
        offers.append(({"layout": result.reading.layout.name}, "all rows"))
    # A selection that still leaves too much raises a new question.
    about = "selected" if result.options.keep or result.options.top else ""
    return Problem(message, "" if stops else hint, offers, stops, about)


@result_check(
    "most-of-the-genome",
    what="A set has 10,000 genes or half of the genome, as a table of all results does",
    remedy="Select rows with `--keep`. Without a column of p-values, `--layout` confirms the set",
)
def _giant_sets(result: Result) -> Iterator[Problem]:
    members, options, say = result.members, result.options, result.say
    if message := odd_sets.giant_sets(members.names, members.sizes, result.table.finder.genome):
        roles = {column.role for column in result.spare.values()}
        is_tested = bool(roles & {Role.P_VALUE, Role.ADJUSTED_P_VALUE})
        stops = not result.is_confirmed or (is_tested and not (options.keep or options.top))
        hint = f"If only some rows belong in it, give {say.field('keep')} or {say.field('top')}."
        yield _needs_a_selection(result, message, hint, stops)


@result_check(
    "insignificant-rows",
    what="The table's own p-values are above 0.05 for some genes. `add` asks if they are for most "
    "of a long table, or if several columns may hold them",
    remedy="Add the `--keep` in the hint. `--layout` confirms all rows",
)
def _insignificant_rows(result: Result) -> Iterator[Problem]:
    tests, spare, rows = tests_in(result.spare), result.spare, len(result.members.rows)
    # A line for each set has the p-value of the set. A user who selects by one has chosen a limit.
    chosen = [n for n in spare if result.options.keep and spare[n].position in result.selected_by]
    has_a_limit = any(name in tests or spare[name].role is Role.P_VALUE for name in chosen)
    if result.reading.layout.name == "rows" or has_a_limit:
        return
    for test in tests[:10]:
        beside = result.beside(test)
        if above := int((numbers_in(beside.texts) > USUAL_LIMIT)[beside.which].sum()):
            message = f"The sets include {count(above, 'row')} above {USUAL_LIMIT} in {quote(test)}"
            message += f", of {rows:,}."
            if tests[1:]:
                message += f" The p-values may be in {listing(map(quote, tests), last='or')}."
            flag = result.say.setting("keep", f"{group_of(result, tests) or test}<{USUAL_LIMIT}")
            hint = f"To leave such genes out, add {flag}."
            hint = hint if above < rows else "None is significant."
            is_open = not (result.options.selects or result.is_confirmed)
            stops = is_open and (len(tests) > 1 or above * 2 > rows >= _LONG_LIST)
            yield _needs_a_selection(result, message, hint, stops)
            return


@result_check(
    "other-tests-unused",
    what="The rows were selected by one of several tests that stand side by side",
    remedy="For a set of each, write `{}` for the part of their headings that differs",
)
def _other_tests(result: Result) -> Iterator[Problem]:
    tests = tests_in(result.spare)
    used = [name for name in tests if result.spare[name].position in result.selected_by]
    others = [name for name in tests if name not in used]
    if used and (group := group_of(result, [used[0], *others])):
        yield Problem(
            f"Selected by {quote(used[0])}, and not by {listing(map(quote, others), 3)}.",
            f"For a set of each, select by {quote(group)} instead.",
        )


@result_check(
    "scores-unused",
    what="One list has several scores for each gene, as loadings do, and nothing selects by them",
    remedy='Give `--top` with `--by "{}"`. `--layout` confirms all rows',
)
def _unused_scores(result: Result) -> Iterator[Problem]:
    spare, scores = result.spare, advice.scores_in(result.spare)
    if result.reading.names != ("",) or result.options.selects or len(scores) < 2:
        return
    is_a_result = any(column.is_measure for column in spare.values())
    if not tests_in(spare) and (not is_a_result or group_of(result, scores)):
        message = "It has several numbers for each gene, and nothing says which rows make a set."
        hint = f"For a set of each column, add {result.say.settings([('top', 50), ('by', '{}')])}."
        yield _needs_a_selection(result, message, hint, stops=not result.is_confirmed)


@result_check(
    "up-and-down-together",
    what="A fold change has both signs within one set, or a column says both up and down",
    remedy="Give `--split`, or the `--keep` in the hint for the up genes alone",
)
def _up_and_down(result: Result) -> Iterator[Problem]:
    members, spare, say = result.members, result.spare, result.say
    if result.reading.layout.name == "rows" or result.options.split:
        return
    # Of several fold changes, the one that was selected by is the one that counts.
    names = advice.directions_in(spare)
    chosen = [name for name in names if spare[name].position in result.selected_by]
    if not chosen and (group := group_of(result, names)):
        # Another contrast's fold change would split these genes wrongly.
        parts = result.table.matches(group)
        headings = [result.table.columns[at].heading for at in result.selected_by]
        names = [result.table.flag_value(parts[p]) for p in parts if any(p in h for h in headings)]
    for name in chosen or names:
        up, down, comparison = directions(result.beside(name))
        if both := np.intersect1d(members.owners[up], members.owners[down]).tolist():
            shown = listing(sorted(quote(members.names[owner]) for owner in both), 3)
            yield Problem(
                f"Up and down genes are together in {count(len(both), 'set')}, by "
                f"{quote(name)}: {shown}.",
                f"For a set of each, give {say.setting('split', name)}. For the up genes "
                f"alone, add {say.setting('keep', name + comparison)}.",
                [({"split": name}, "up and down genes apart")],
            )
            return
