"""Checks that a file's first two columns hold names and descriptions."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.finding import Finding
from validator.core.quoting import count, percent, quote
from validator.core.ragged import Ints, Mask
from validator.core.rule import Rule, Topic
from validator.core.tally import Tally
from validator.genes.index import UNKNOWN, GeneIndex
from validator.gmt.identifiers import resolve
from validator.gmt.spellings import EVERY_REPAIR, MISSING_VALUE, Mark
from validator.io.cells import Grid, Texts, lengths, mask, matching, subset
from validator.io.lines import Block
from validator.rules.read_file import ReadFile

NO_DESCRIPTION_COLUMN = Rule(
    "no-description-column",
    "error",
    Topic.READING,
    what="Column 2 is a known gene in 80% of the sets or more",
    remedy="Set `has_descriptions`",
)
GENES_AS_DESCRIPTIONS = Rule(
    "genes-as-descriptions",
    "warning",
    Topic.READING,
    what="Column 2 is a known gene in fewer sets, and was read as their description",
    remedy="Add the missing descriptions, or set `has_descriptions`",
)
NUMBERED_ROWS = Rule(
    "numbered-rows",
    "warning",
    Topic.READING,
    what="Column 1 seems only to number the rows, which shifts the rest",
    remedy="Delete that column",
)

_PROBED_SETS = 500
_MARKS = {mark.kind: mark for mark in Mark}


def _filled(texts: Texts) -> Mask:
    return (lengths(texts) > 0) & ~matching(texts, MISSING_VALUE)


def _are_genes(texts: Texts, index: GeneIndex, repairs: Mark = EVERY_REPAIR) -> Mask:
    found = resolve(texts.cast(pa.string()), index, repairs)
    return np.bincount(found.cells[found.known], minlength=len(texts)) > 0


def check_descriptions(file: ReadFile) -> Iterator[Finding]:
    """Finds genes in column 2, unless the entry says what that column is."""
    if file.has_descriptions is None and (finding := _genes_in_column_two(file)):
        yield finding


def check_row_numbers(file: ReadFile) -> Iterator[Finding]:
    """Finds a first column that only numbers the rows, and so shifts the descriptions among the
    genes.
    """
    gmt = file.gmt
    sets = len(gmt.sets)
    if sets >= 3 and gmt.identifiers - gmt.matched >= sets:
        names = gmt.sets.names[:_PROBED_SETS].to_pylist()
        is_numbered = any(names == [str(n + at) for at in range(len(names))] for n in (0, 1))
        if is_numbered and _start_with_no_gene(file):
            message = (
                "The sets are named by row numbers, and their first gene is unknown, so it may be "
                "their description."
            )
            hint = (
                "If column 1 only numbers the rows, delete it: row.names=FALSE in R, "
                "index=False in pandas."
            )
            yield NUMBERED_ROWS.finding(message, hint, gmt.location(0))


def _start_with_no_gene(file: ReadFile) -> bool:
    """Tells whether most lines have a name in column 2, and no gene where the genes start."""
    head = Grid.cut(Block(1, file.gmt.head))
    first_genes = head.column(2 if file.gmt.described else 1)
    is_shifted = _filled(head.column(1)) & ~_are_genes(first_genes, file.index)
    return bool(is_shifted.mean() >= 0.8)


def _genes_in_column_two(file: ReadFile) -> Finding | None:
    gmt, index, say = file.gmt, file.index, file.phrasing
    names, second = gmt.sets.names, gmt.sets.descriptions
    genes = index.names.find(second.cast(pa.string())) != UNKNOWN
    # Repairs cost more, so a sample gets them. Only those that this file's genes needed are tried:
    # "set" and "Kit" are ordinary words.
    needed = Mark(sum(mark for kind, mark in _MARKS.items() if gmt.count(kind)))
    probes = _scattered(len(names))
    probed = subset(second, probes)
    repaired = _are_genes(probed, index, needed if gmt.identifiers else EVERY_REPAIR)
    if not genes.any() and not repaired.any():
        return None
    described, undescribed = (
        say.setting("has_descriptions", True),
        say.setting("has_descriptions", False),
    )
    candidates = mask(pc.not_equal(names, second)) & _filled(second)
    genes &= candidates
    repaired &= candidates[probes]
    judged = np.count_nonzero((lengths(probed) > 0) | (gmt.sets.members.sizes[probes] > 0))
    if repaired.any() and repaired.sum() * 2 >= judged:
        first = probes[repaired.argmax()]
        hint = (
            f"If the genes start in column 2, add {undescribed} to {say.holder}. If column 2 is "
            "a description, "
            f"add {described}."
        )
        numbered = matching(names.take(probes), r"^\d+$").all()
        if numbered or _are_genes(names.take(probes), index).mean() >= 0.8:
            convert = say.conversion(file.path_or_url, "wide")
            hint = f"If each column is a set, use {convert}. Otherwise: {hint}"
        rule = NO_DESCRIPTION_COLUMN if repaired.sum() >= 0.8 * judged else GENES_AS_DESCRIPTIONS
        return rule.finding(
            "Column 2 should describe the set, but in "
            f"{percent(int(repaired.sum()), int(judged))} of sets it is a "
            f"known gene, such as {quote(second[first].as_py())}. A wrong guess would add or "
            "lose a gene in each.",
            hint,
            gmt.location(first),
        )
    if not genes.any():
        return None
    tally, rows = Tally(), np.flatnonzero(genes)
    tally.add(len(rows), ((gmt.location(row), quote(second[row].as_py())) for row in rows))
    return GENES_AS_DESCRIPTIONS.finding(
        f"A known gene in column 2 was read as the description of {count(tally.count, 'set')}: "
        f"{tally.examples()}.",
        "If it belongs to the set, put a description or a second tab before it. If it is a "
        "description, add "
        f"{described} to {say.holder}.",
        tally.location,
    )


def _scattered(size: int) -> Ints:
    """Picks positions all over the file. Evenly spaced ones could meet only every second line."""
    if size <= _PROBED_SETS:
        return np.arange(size)
    golden_ratio = (5**0.5 - 1) / 2
    return np.unique((np.arange(_PROBED_SETS) * golden_ratio % 1 * size).astype(np.int64))
