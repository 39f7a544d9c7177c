"""Warns where a table's up and down genes end in one set."""

import re
import shlex
from collections.abc import Sequence

from builder.importers.tables.body import Account, Body
from builder.importers.tables.keep import as_number
from validator.core.quoting import count, listing, quote

_DOWN = re.compile(r"(?i)-|down(\W?regulated)?|dn|neg(ative)?")
_UP = re.compile(r"(?i)\+|up(\W?regulated)?|pos(itive)?")
_LOG_OF_A_P_VALUE = re.compile(r"(?i)log.*(\bp|_p|pval|fdr|\bq)")
_RATIO = re.compile(r"(?i)(avg[\W_]?)?(fold[\W_]?change|fc|ratio)")


def warn_of_directions(
    body: Body, positions: Sequence[int], names: Sequence[str], account: Account
) -> None:
    """Looks in these columns for both signs within one set. `names` has the set of each row."""
    for position in positions:
        if _LOG_OF_A_P_VALUE.search(body.heading(position)):
            continue
        up, down, condition = _directions(body.cells(position), body.heading(position))
        both = {names[row] for row in up} & {names[row] for row in down} - {""}
        if both:
            flag = shlex.quote(body.flag_value(position) + condition)
            account.warnings.append(
                f"Up and down genes are together in {count(len(both), 'set')}, by "
                f"{body.label(position)}: {listing(map(quote, sorted(both)), 3)}. "
                f"For the up genes alone, add --keep {flag}."
            )
            return


def _directions(cells: list[str], heading: str) -> tuple[list[int], list[int], str]:
    """Returns the rows that are up, those that are down, and how to select the first."""
    middle = 1 if _RATIO.fullmatch(heading) else 0
    has_minus = any(cell[:1] in ("-", "\u2212") and as_number(cell) for cell in cells)
    if has_minus or middle:
        middle = 0 if has_minus else middle
        numbers = [as_number(cell) for cell in cells]
        up = [row for row, number in enumerate(numbers) if number and number > middle]
        down = [row for row, number in enumerate(numbers) if number and number < middle]
        return up, down, f">{middle}"
    words = set(cells[:100_000])
    ups, downs = set(filter(_UP.fullmatch, words)), set(filter(_DOWN.fullmatch, words))
    if not (ups and downs) or "strand" in heading.lower():
        return [], [], ""
    up = [row for row, cell in enumerate(cells) if cell in ups]
    return up, [row for row, cell in enumerate(cells) if cell in downs], f"={min(ups)}"
