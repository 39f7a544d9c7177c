"""Checks the names of the sets, and whether the right column gave them."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from builder.convert import names as naming
from builder.convert.questions import Offer, Problem
from builder.convert.result import Result, result_check
from validator.core.quoting import count, listing, quote
from validator.tables import odd_sets

_BEFORE_A_GENE = re.compile(r".*(?::(?!\d)|=| [-\u2013\u2014] )")


def _used_names(result: Result) -> list[str]:
    members = result.taken if result.options.split or result.options.set_name else result.members
    used = np.flatnonzero(np.bincount(members.owners)).tolist()
    return [members.names[owner] for owner in used]


def _doubt_about_reading(result: Result, message: str, hint: str) -> Problem:
    """Asks which reading is meant. If an option has confirmed this one, it warns with the hint."""
    if result.is_confirmed or result.options.set_column:
        return Problem(message, hint)
    return Problem(message, offers=result.readings.offers(with_layout=True), stops=True)


def _doubt_about_names(result: Result, message: str, change: Offer) -> Problem:
    """Offers a change to the names. A layout together with a set column keeps them as they are."""
    if result.is_confirmed and result.options.set_column:
        hint = f"If {change[1]}, add {result.say.settings(change[0].items())}."
        return Problem(f"{message} They are kept as they are.", hint, [change])
    columns = list(map(result.table.flag_value, result.reading.set_columns))
    as_they_are = ({"layout": "long", "set_column": columns}, "each name is a set of its own")
    return Problem(message, offers=[change, as_they_are], stops=True)


@result_check(
    "one-gene-sets",
    what="Nearly every set has one gene, as when a column of IDs names them",
    remedy="Choose another reading. `--layout` or `--set-column` confirms this one",
)
def _one_gene_sets(result: Result) -> Iterator[Problem]:
    if message := odd_sets.one_gene_sets(result.taken.sizes):
        yield _doubt_about_reading(result, message, "Check that the right column names them.")


@result_check(
    "named-like-headings",
    what="A third of the sets are named like the headings of a table, such as `Gene` or `TF`",
    remedy="Choose another reading. `--layout` or `--set-column` confirms this one",
)
def _named_like_headings(result: Result) -> Iterator[Problem]:
    is_from_cells = result.reading.names != ("",)
    if is_from_cells and (message := odd_sets.names_like_headings(_used_names(result))):
        yield _doubt_about_reading(result, message, "Check that those are sets, and no header.")


@result_check(
    "name-spelled-twice",
    what="Two names differ only in case, spacing or a full stop",
    remedy="Give `--merge-names`. `--layout` together with `--set-column` keeps them as two sets",
)
def _spelled_twice(result: Result) -> Iterator[Problem]:
    spellings: dict[str, list[str]] = {}
    for name in sorted(_used_names(result)) if result.reading.layout.name == "long" else ():
        spellings.setdefault(naming.plain(name), []).append(name)
    if pairs := [listing(map(quote, names)) for names in spellings.values() if len(names) > 1]:
        more = f" So do {len(pairs) - 1:,} more." if pairs[1:] else ""
        message = f"The names {pairs[0]} look like one, spelled two ways.{more}"
        yield _doubt_about_names(result, message, ({"merge_names": True}, "they are one set"))


@result_check(
    "name-lists-sets",
    what="A name such as `CD4 T; CD8 T` lists several sets. If all of them have rows of their own, "
    "they get its genes",
    remedy="Give `--name-separator`. `--layout` together with `--set-column` keeps the names whole",
)
def _names_list_sets(result: Result) -> Iterator[Problem]:
    if result.reading.layout.name != "long" or result.options.name_separator:
        return
    names = result.taken.names
    listed = naming.names_that_list_sets(result.reading.members.names)
    if handed_on := sorted(listed.keys() - names):
        message = f"Read {listing(map(quote, handed_on), 3)} as several sets, which got its genes."
        yield Problem(message, "If it is one set, rename it.")
    parts = {name: naming.parts_of(name) for name in names}
    times = Counter(part for found in parts.values() for part in found)
    if lists := [n for n in names if parts[n][1:] and any(times[part] > 1 for part in parts[n])]:
        mark = max(";|,", key=lambda mark: sum(mark in name for name in lists))
        message = f"Names such as {quote(min(lists))} may list several sets."
        # Many names hold a comma, as in "T cell, naive".
        if mark == "," and len(lists) * 2 <= len(names):
            yield Problem(message, f"If so, give {result.say.field('name_separator')}.")
        else:
            offer = {"name_separator": mark}, "each part is a set"
            yield _doubt_about_names(result, message, offer)


@result_check(
    "unassigned-genes",
    what="A set holds the genes that belong to none, as WGCNA's module `grey` does",
    remedy="Add the `--keep` in the hint",
)
def _unassigned(result: Result) -> Iterator[Problem]:
    names, reading = _used_names(result), result.reading
    are_colours = {"blue", "turquoise"} <= set(names)
    has_a_column = len(reading.set_columns) == 1 and not result.found.is_made_up
    for name in names if reading.layout.name == "long" and has_a_column else ():
        if name.lower() == "unassigned" or (are_colours and name in ("grey", "gray")):
            keep = f"{result.table.flag_value(reading.set_columns[0])}!={name}"
            if keep not in result.options.keep:
                message = f"{quote(name)} seems to hold the genes that belong to no set."
                hint = f"To leave them out, add {result.say.setting('keep', keep)}."
                yield Problem(message, hint, [({"keep": [keep]}, "without those of no set")])


@result_check(
    "gene-in-name",
    what="Most names end in a gene, as when `T cell: CD3D, CD3E` was cut at its commas",
    remedy="Give that gene a cell of its own",
)
def _genes_in_names(result: Result) -> Iterator[Problem]:
    if result.reading.layout.name != "gmt":
        return
    names = _used_names(result)
    ends = {name: _BEFORE_A_GENE.sub("", name).strip() for name in names}
    known = result.table.finder.exact(end for name, end in ends.items() if end != name)
    suspects = [quote(name) for name, end in ends.items() if end in known and end != name]
    if len(suspects) * 2 > len(names):
        message = f"Names end in a gene that was not taken as one: {listing(suspects, 3)}."
        yield Problem(message, "If it is one, give it a cell of its own.")


@result_check(
    "lines-united",
    what="Lines that each list the genes of a set have one name, and became one set",
    remedy="If they differ, give `--set-column` for a second column too",
)
def _lines_united(result: Result) -> Iterator[Problem]:
    reading, members = result.reading, result.members
    if reading.layout.name == "long" and result.table.columns[reading.gene_columns[0]].is_joined:
        lines, sets = len(np.unique(members.rows)), int(np.count_nonzero(members.sizes))
        hint = f"If a second column tells them apart, {result.say.repeat('set_column')}."
        message = f"United {lines:,} lines of genes into {count(sets, 'set')}, by their names."
        if lines > sets:
            yield Problem(message, hint)
