"""Reads groups of columns. In a column's name, {} stands for the part that differs.

With "A.padj" and "B.padj", "{}.padj" gives every gene once to a set A and once to a set B. The
selection then judges each by its own column.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.tables.headings import role_of
from validator.tables.members import Members
from validator.tables.profile import Profile
from validator.tables.reading import Reading

_SEPARATOR = r"[\W_]"


def positions_of(table: Profile, members: Members, name: str) -> list[int]:
    """Returns each group's column of this name, or the one column that all genes share."""
    # In scanpy's wide table, "l" is short for "{}_l".
    for key in (name, *(f"{{}}{mark}{name.lstrip('_')}" for mark in "_.")):
        if members.own_columns and all(key in own for own in members.own_columns):
            return [own[key] for own in members.own_columns]
    return [table.position_of(name)]


def in_groups(reading: Reading, members: Members, names: Sequence[str]) -> Members:
    """Returns the genes once for each group that these names of columns stand for, if any."""
    table = reading.table
    matches = {n: _matches(reading, n) for n in names if "{}" in n and n not in table.header}
    if not matches or members.groups is not None:
        return members
    first, *others = matches.values()
    groups = [part for part in first if all(part in found for found in others)]
    if not groups:
        message = f"The table has no columns like {' and '.join(map(quote, matches))}."
        raise InputError(message, "Write {} for the part of their headings that differs.")
    own = [
        _columns_with(table, part) | {name: found[part] for name, found in matches.items()}
        for part in groups
    ]
    size, is_one_list = len(members.rows), reading.names == ("",)
    which = np.repeat(np.arange(len(groups)), size)
    many = members.take(np.tile(np.arange(size), len(groups)))
    old = zip(members.names, members.descriptions, strict=True)
    sets = [(g if is_one_list else f"{name} - {g}", text) for name, text in old for g in groups]
    many = many.regrouped(sets, many.owners * len(groups) + which)
    return replace(many, groups=which, own_columns=own)


def _matches(reading: Reading, name: str) -> dict[str, int]:
    """A bare {} stands for the columns of numbers."""
    used, columns = {*reading.gene_columns, *reading.set_columns}, reading.table.columns
    return {
        part: at
        for part, at in reading.table.matches(name).items()
        if at not in used
        if name != "{}" or (columns[at].is_numeric and (at or not columns[0].could_number_rows))
    }


def _columns_with(table: Profile, part: str) -> dict[str, int]:
    """Returns the columns whose headings start or end with a group's name."""
    pattern = re.compile(f"^{re.escape(part)}(?={_SEPARATOR})|(?<={_SEPARATOR}){re.escape(part)}$")
    return {
        pattern.sub("{}", heading, 1): at
        for at, heading in enumerate(table.header)
        if part in heading and pattern.search(heading)
    }


def common_name(headings: Sequence[str]) -> str | None:
    """Returns the name with {} that fits most of these headings, if one fits several.

    What they share must say what they are, as in "{}|fdr", and unlike in "A.{}".
    """
    first, best = headings[0][:100], (1, 0, "")
    for cut in re.finditer(_SEPARATOR, first):
        for before, after in (("", first[cut.start() :]), (first[: cut.end()], "")):
            fixed = before + after
            fits = sum(h.startswith(before) and h.endswith(after) and h != fixed for h in headings)
            if role_of(fixed) is role_of(first):
                best = max(best, (fits, len(fixed), f"{before}{{}}{after}"))
    return best[2] if best[0] > 1 else None
