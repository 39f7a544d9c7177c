"""From cells to genes. Each repair is tried only on what is still unknown, and on a whole array at once."""

from dataclasses import dataclass
from enum import IntFlag, auto

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.genes.index import UNKNOWN, GeneIndex, Names
from validator.ragged import Ints, Mask, offsets_of
from validator.reading.cells import Texts, lengths, mask, matching, tidy


class Mark(IntFlag):
    """What was done to an identifier, or why nothing could be."""

    PADDING = auto()
    DASH = auto()
    WEIGHT = auto()
    VERSION = auto()
    DECIMAL = auto()
    CASE = auto()
    SYNONYM = auto()
    SPLIT = auto()
    DATE = auto()
    AMBIGUOUS = auto()
    MISSING = auto()

    @property
    def kind(self) -> str:
        return str(self.name).lower()


EVERY_REPAIR = ~Mark(0)
# What R, pandas and Excel write for no value. Some are also old gene symbols: NA was once the name of XK.
MISSING_VALUE = "(?i)^(?:#?n/a|na|<na>|nan|null|none)$"

_DASH = (Mark.DASH, "[\u2010-\u2015\u2212\ufe58\ufe63\uff0d]", "-")
_EXPONENT = r"(?:[eE][-+]?\d+)?"
_WEIGHT = (Mark.WEIGHT, rf", ?[-+]?(?:\d+\.?\d*|\.\d+){_EXPONENT}$", "")
_REWRITES = {
    "symbol": [_DASH, _WEIGHT],
    "ensembl": [_DASH, _WEIGHT, (Mark.VERSION, r"\.\d+$", "")],
    # "7157,672" and "7157.0,672.0" are two genes, so here a weight must look unlike the number before it.
    "entrez": [
        _DASH,
        (Mark.WEIGHT, rf"^(?:(\d+), ?[-+]?\d*\.\d+|(\d+\.0), ?[-+]?\d\.\d+){_EXPONENT}$", r"\1\2"),
        (Mark.WEIGHT, r"^(\d+), ?[-+]?[01]$", r"\1"),
        (Mark.DECIMAL, r"^(\d+)\.0+$", r"\1"),
    ],
}
# Commas come last because they also set off weights.
_SEPARATORS = (r"\s*///\s*|,[\s\p{Z}]+|[\s\p{Z};]+", ",")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)"
_DATE = (
    rf"(?i)^(?:\d\d?[-/ ]{_MONTH}(?:[-/ ]\d{{2,4}})?|{_MONTH}[-/ ]\d\d"
    r"|\d{4}[-/]\d\d?[-/]\d\d?(?:[ T][\d:]+)?|\d\d?[/.]\d\d?[/.]\d{2,4})$"
)


@dataclass(frozen=True)
class Identifiers:
    """What some cells hold: nothing for a blank cell, several identifiers for one that was split."""

    cells: Ints
    """The cell that each came from, ascending."""
    texts: Texts
    codes: Ints
    marks: Ints

    @property
    def known(self) -> Mask:
        return self.codes != UNKNOWN

    @property
    def counted(self) -> Mask:
        """A missing value is no identifier."""
        return self.marks & Mark.MISSING == 0

    def take(self, chosen: Ints) -> "Identifiers":
        return Identifiers(self.cells[chosen], self.texts.take(chosen), self.codes[chosen], self.marks[chosen])

    def offsets(self, cells: int) -> Ints:
        return offsets_of(np.bincount(self.cells, minlength=cells))


def resolve(
    cells: Texts, index: GeneIndex, repairs: Mark = EVERY_REPAIR, separators: tuple[str, ...] = _SEPARATORS
) -> Identifiers:
    texts = tidy(cells)
    filled = np.flatnonzero(lengths(texts))
    marks = np.where(lengths(texts) != lengths(cells), Mark.PADDING, 0)[filled]
    texts = texts.take(filled)
    codes = index.names.find(texts)

    for mark, pattern, replacement in _REWRITES[index.id_type]:
        rewritten = pc.replace_substring_regex(texts, pattern, replacement)
        changed = (codes == UNKNOWN) & mask(pc.not_equal(rewritten, texts))
        codes[changed] = index.names.find(rewritten.filter(changed))
        marks[changed] |= mark
        texts = pc.if_else(changed, rewritten, texts)

    dates = (codes == UNKNOWN) & matching(texts, _DATE)
    missing = (codes == UNKNOWN) & matching(texts, MISSING_VALUE)
    undecided = (codes == UNKNOWN) & ~dates & ~missing

    def guess(names: Names, spelling: Texts, mark: Mark) -> Mask:
        """Accepts a name that fits one gene. One that fits several gets no further guess, and is returned."""
        found = np.full(len(codes), UNKNOWN)
        found[undecided] = names.find(spelling.filter(undecided))
        unique = (found != UNKNOWN) & (found < index.height)
        codes[unique] = found[unique]
        marks[unique] |= mark
        undecided[found != UNKNOWN] = False
        return found >= index.height

    ambiguous = np.zeros(len(codes), np.bool_)
    if Mark.CASE in repairs and index.id_type != "entrez" and undecided.any():
        guess(index.names.caseless, pc.ascii_upper(texts), Mark.CASE)
    if Mark.SYNONYM in repairs and undecided.any() and index.synonyms:
        ambiguous |= guess(index.synonyms, texts, Mark.SYNONYM)
        ambiguous |= guess(index.synonyms.caseless, pc.ascii_upper(texts), Mark.SYNONYM)

    marks[codes == UNKNOWN] = 0
    marks[dates] = Mark.DATE
    marks[missing] = Mark.MISSING
    marks[ambiguous] = Mark.AMBIGUOUS
    whole = Identifiers(filled, texts, codes, marks)
    if Mark.SPLIT not in repairs or not separators:
        return whole
    return _split(whole, np.flatnonzero(undecided & matching(texts, "|".join(separators))), index, repairs, separators)


def _split(
    whole: Identifiers, candidates: Ints, index: GeneIndex, repairs: Mark, separators: tuple[str, ...]
) -> Identifiers:
    """Replaces each candidate by its parts, where most of them are known."""
    if not len(candidates):
        return whole
    pieces = pc.split_pattern_regex(whole.texts.take(candidates), separators[0])
    parts = resolve(pieces.values, index, repairs, separators[1:])
    owners = np.repeat(candidates, np.diff(np.asarray(pieces.offsets)))[parts.cells]
    size = len(whole.codes)
    accepted = 2 * np.bincount(owners[parts.known], minlength=size) > np.bincount(owners, minlength=size)
    both = Identifiers(
        np.concatenate([whole.cells, whole.cells[owners]]),
        pa.concat_arrays([whole.texts, parts.texts]),
        np.concatenate([whole.codes, parts.codes]),
        np.concatenate([whole.marks, parts.marks | Mark.SPLIT]),
    )
    kept = np.flatnonzero(np.concatenate([~accepted, accepted[owners]]))
    return both.take(kept[np.argsort(both.cells[kept], kind="stable")])
