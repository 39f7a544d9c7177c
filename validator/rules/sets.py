"""Checks the sets of one file: their names and their sizes."""

import re
from collections.abc import Iterator

import numpy as np

from validator.core.finding import Finding
from validator.core.quoting import count, listing, quote
from validator.core.rule import Rule, Topic
from validator.core.tally import EXAMPLES, Tally
from validator.io.cells import Texts
from validator.rules.layout import LAYOUT
from validator.rules.read_file import ReadFile

REPEATED_SET_NAME = Rule(
    "repeated-set-name",
    "warning",
    Topic.READING,
    what="Two sets share a name. Both are kept",
    remedy="Rename or delete one",
)
EMPTY_SETS = Rule(
    "empty-sets",
    "warning",
    Topic.GENES,
    what="Some sets have no known gene. They are kept",
    remedy="Add genes, or delete the sets",
)
MOSTLY_EMPTY_SETS = Rule(
    "mostly-empty-sets",
    "error",
    Topic.GENES,
    what="More than half of the sets have no known gene",
    remedy="Check the file's layout",
)


def _repeated_names(file: ReadFile) -> Iterator[Finding]:
    gmt = file.gmt
    names: Texts = gmt.sets.names
    encoded = names.dictionary_encode()
    if len(encoded.dictionary) == len(names):
        return
    codes = np.asarray(encoded.indices)
    first_use = np.unique(codes, return_index=True)[1][codes]
    repeats = np.flatnonzero(first_use != np.arange(len(codes)))
    cases = [
        f"{quote(names[at].as_py())} ({_both_places(file, first_use[at], at)})"
        for at in repeats[:EXAMPLES]
    ]
    yield REPEATED_SET_NAME.finding(
        f"Kept {count(len(repeats), 'set')} with a name that was already used: {listing(cases)}.",
        "Rename sets that differ, so that users can tell them apart, and delete true repeats.",
        gmt.location(repeats[0]),
    )


def _both_places(file: ReadFile, first: int, second: int) -> str:
    one, other = (file.phrasing.place(file.gmt.location(at)) for at in (first, second))
    return re.sub(r"^line (\d+) and line (\d+)$", r"lines \1 and \2", f"{one} and {other}")


def _empty_sets(file: ReadFile) -> Iterator[Finding]:
    gmt = file.gmt
    empty = np.flatnonzero(gmt.sets.members.sizes == 0)
    if not len(empty) or file.matches_too_little:
        return
    tally = Tally()
    tally.add(len(empty), ((gmt.location(at), quote(gmt.sets.names[at].as_py())) for at in empty))
    message = (
        f"No known gene in {len(empty):,} of {count(len(gmt.sets), 'set')}: "
        f"{tally.examples(file.phrasing)}."
    )
    if len(empty) * 2 > len(gmt.sets):
        yield MOSTLY_EMPTY_SETS.finding(
            f"{message} At most half may be empty.", LAYOUT, tally.location
        )
    else:
        yield EMPTY_SETS.finding(
            message, "They are kept as empty sets. Add genes, or delete them.", tally.location
        )


CHECKS = [_repeated_names, _empty_sets]
