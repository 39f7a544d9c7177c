"""Checks the names of the sets."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from builder.convert.checks.declaring import Problem, Result, doubt_about_reading, result_check
from validator.core.quoting import count, listing, quote
from validator.tables import odd_sets
from validator.tables.choices import Option

_BEFORE_A_GENE = re.compile(r".*(?::(?!\d)|=| [-\u2013\u2014] )")


def _used_names(result: Result) -> list[str]:
    members = result.taken if result.choices.split or result.choices.set_name else result.members
    return [name for name, size in zip(members.names, members.sizes, strict=True) if size]


@result_check(
    "named-like-headings",
    what="A third of the sets are named like the headings of a table, such as `Gene` or `TF`",
    remedy="Choose another reading. `--layout` or `--set-column` confirms this one",
)
def _named_like_headings(result: Result) -> Iterator[Problem]:
    is_from_cells = result.reading.names != ("",)
    if is_from_cells and (message := odd_sets.names_like_headings(_used_names(result))):
        yield doubt_about_reading(result, message, "Check that those are sets, and no header.")


@result_check(
    "name-spelled-twice",
    what="Two names differ only in case, spacing or a full stop",
    remedy="Spell them alike. `--layout` together with `--set-column` keeps them as two sets",
)
def _spelled_twice(result: Result) -> Iterator[Problem]:
    if result.reading.layout.name != "long":
        return
    spellings: dict[str, list[str]] = {}
    for name in sorted(_used_names(result)):
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        spellings.setdefault(plain, []).append(name)
    pairs = [listing(map(quote, names)) for names in spellings.values() if len(names) > 1]
    if not pairs:
        return
    more = f" So do {len(pairs) - 1:,} more." if pairs[1:] else ""
    message = f"The names {pairs[0]} look like one, spelled two ways.{more}"
    if result.choices.layout and result.choices.set_column:
        yield Problem(f"{message} They are kept as two sets.", "If they are one, spell them alike.")
    else:
        columns = result.reading.flags_for("set_column")
        option = Option((("layout", "long"), *columns), "they are two sets")
        yield Problem(message, "If they are one, spell them alike.", (option,), stops=True)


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
    suspects = [name for name, end in ends.items() if end in known and end != name]
    if len(suspects) * 2 > len(names):
        yield Problem(
            f"Names end in a gene that was not taken as one: {listing(map(quote, suspects), 3)}.",
            "If it is one, give it a cell of its own.",
        )


@result_check(
    "lines-united",
    what="Lines that each list the genes of a set have one name, and became one set",
    remedy="If they differ, give `--set-column` for a second column too",
)
def _lines_united(result: Result) -> Iterator[Problem]:
    reading, members = result.reading, result.members
    if reading.layout.name == "long" and result.table.columns[reading.gene_columns[0]].is_joined:
        lines, sets = len(np.unique(members.rows)), np.count_nonzero(members.sizes)
        if lines > sets:
            yield Problem(
                f"United {lines:,} lines of genes into {count(int(sets), 'set')}, by their names.",
                f"If a second column tells them apart, {result.say.repeat('set_column')}.",
            )
