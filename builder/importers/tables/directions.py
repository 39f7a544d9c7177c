"""Warns where a table's up and down genes end in one set."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from builder.importers.tables.body import Account, Body
from builder.importers.tables.keep import as_number
from validator.core.quoting import count, listing, quote
from validator.core.ragged import Mask
from validator.io.cells import Texts, lengths, mask, matching

_DOWN = re.compile(
    r"(?i)[-\u2212↓▼⬇]|down([\W_]?regulated)?|dn|neg(ative)?|decreased?|lower|repressed"
    r"|reduced|depleted|under[\W_]?expressed"
)
_UP = re.compile(
    r"(?i)[+↑▲⬆]|up([\W_]?regulated)?|pos(itive)?|increased?|higher|induced|activated"
    r"|enriched|over[\W_]?expressed"
)
_LOG_OF_A_P_VALUE = re.compile(r"(?i)log.*(\bp|_p|pval|fdr|\bq)")
_NOT_ZERO = r"(?:[0-9.,]*[1-9][0-9.,]*(?:[eE][-+]?[0-9]+)?|[Ii]nf)$"
_RATIO = re.compile(r"(?i)(avg[\W_]?)?(fold[\W_]?change|fc|ratio)")


def is_direction(cell: str) -> bool:
    """Tells whether a cell says up or down."""
    return bool(_UP.fullmatch(cell) or _DOWN.fullmatch(cell))


@dataclass(frozen=True)
class Mixed:
    """Sets that have both up and down genes, by one column."""

    names: list[str]
    position: int
    only_up: str
    """What follows the column in the --keep that selects the up genes."""


def find_mixed(body: Body, positions: Sequence[int], names: Sequence[str]) -> Mixed | None:
    """Looks in these columns for both signs within one set. `names` has the set of each row."""
    for position in positions:
        if _LOG_OF_A_P_VALUE.search(body.heading(position)):
            continue
        up, down, only_up = _directions(body.column(position), body.heading(position))
        if not down.any():
            continue
        if both := set(compress(names, up.tolist())) & set(compress(names, down.tolist())) - {""}:
            return Mixed(sorted(both), position, only_up)
    return None


def warn_of_directions(
    body: Body, positions: Sequence[int], names: Sequence[str], account: Account
) -> None:
    """Warns of what `find_mixed` finds."""
    if mixed := find_mixed(body, positions, names):
        flag = shlex.quote(body.flag_value(mixed.position) + mixed.only_up)
        account.warnings.append(
            f"Up and down genes are together in {count(len(mixed.names), 'set')}, by "
            f"{body.label(mixed.position)}: {listing(map(quote, mixed.names), 3)}. "
            f"For the up genes alone, add --keep {flag}."
        )


def _directions(cells: Texts, heading: str) -> tuple[Mask, Mask, str]:
    """Returns which rows are up, which are down, and how to select the first."""
    negative = matching(cells, f"^[-\u2212]{_NOT_ZERO}")
    if negative.any():
        return matching(cells, rf"^\+?{_NOT_ZERO}"), negative, ">0"
    if _RATIO.fullmatch(heading):
        ratios = np.array([as_number(cell) or 1 for cell in cells.to_pylist()])
        return ratios > 1, ratios < 1, ">1"
    words = pc.unique(cells.filter(lengths(cells) <= len("under-expressed"))).to_pylist()
    ups, downs = list(filter(_UP.fullmatch, words)), list(filter(_DOWN.fullmatch, words))
    if not (ups and downs) or "strand" in heading.lower():
        return negative, negative, ""
    up, down = (mask(pc.is_in(cells, pa.array(chosen))) for chosen in (ups, downs))
    return up, down, f"={min(ups)}"
