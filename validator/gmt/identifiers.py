"""From cells to genes.

Each repair is tried only on what is still unknown, and on a whole array at once.
"""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from validator.core.ragged import Ints, Mask, offsets_of
from validator.genes.index import UNKNOWN, GeneIndex, Names
from validator.gmt import spellings
from validator.gmt.spellings import EVERY_REPAIR, USUAL_REPAIRS, Mark
from validator.io.cells import Texts, lengths, matching, subset, tidy


@dataclass(frozen=True)
class Identifiers:
    """What some cells hold: nothing if blank, and several identifiers if split."""

    cells: Ints
    """The cell that each came from, ascending."""
    texts: Texts
    codes: Ints
    marks: Ints

    @property
    def known(self) -> Mask:
        """Which of them are genes."""
        return self.codes != UNKNOWN

    @property
    def counted(self) -> Mask:
        """Which of them count towards the match rate. A missing value is no identifier."""
        return ~self.marked(Mark.MISSING)

    def marked(self, marks: Mark) -> Mask:
        """Tells which of them bear any of these marks."""
        return self.marks & marks.value != 0

    def take(self, chosen: Ints) -> "Identifiers":
        """Returns those at the chosen positions."""
        return Identifiers(
            self.cells[chosen], self.texts.take(chosen), self.codes[chosen], self.marks[chosen]
        )

    def offsets(self, cells: int) -> Ints:
        """Returns where the identifiers of each cell start, and where the last ones end."""
        return offsets_of(np.bincount(self.cells, minlength=cells))


def is_mostly_known(known: int | np.intp, cells: int | np.intp) -> bool:
    """Tells whether so many cells are genes as they stand that a file needs no unusual repair."""
    return bool(known * 2 >= cells)


def repairs_for(cells: Texts, index: GeneIndex) -> Mark:
    """Returns the repairs that a file calls for, judged by a sample of its gene cells."""
    cells = cells.filter(lengths(cells) > 0)
    if is_mostly_known(np.count_nonzero(index.names.find(cells) != UNKNOWN), len(cells)):
        return USUAL_REPAIRS
    repairs, cells = USUAL_REPAIRS, tidy(cells)
    weighted = matching(cells, spellings.ANY_WEIGHT)
    could_be_two_genes = matching(cells, r"\d, ?(?:[2-9]|\d\d+)$")
    if weighted.sum() * 2 > len(cells) and (weighted & ~could_be_two_genes).any():
        repairs |= Mark.WHOLE_WEIGHT
    found = resolve(cells, index, repairs)
    if found.marked(Mark.CASE).sum() * 2 > found.known.sum():
        repairs |= Mark.CASE_OF_SYNONYM
    return repairs


def resolve(
    cells: Texts,
    index: GeneIndex,
    repairs: Mark = EVERY_REPAIR,
    separators: tuple[str, ...] = spellings.SEPARATORS,
) -> Identifiers:
    """Returns the identifiers in `cells`, each with its gene and with what it took to find that."""
    texts = tidy(cells)
    sizes = lengths(texts)
    filled = np.flatnonzero(sizes)
    untidy_sizes = sizes if texts is cells else lengths(cells)
    marks = np.where(sizes != untidy_sizes, Mark.PADDING.value, 0)[filled]
    search = _Search(index, subset(texts, filled), marks)
    if search.has_odd_spellings():
        search.rewrite(repairs)
        search.set_aside_non_genes()
        search.guess(repairs)
        search.set_aside_unclear_cells()
    else:
        search.guess(repairs)
    whole = Identifiers(filled, search.texts, search.codes, search.final_marks())
    if Mark.SPLIT not in repairs or not separators or not search.undecided.any():
        return whole
    joined = search.undecided & matching(whole.texts, "|".join(separators))
    return _split(whole, np.flatnonzero(joined), index, repairs, separators)


class _Search:
    """Identifiers on their way to genes.

    Each step settles some of those that are still undecided.
    """

    def __init__(self, index: GeneIndex, texts: Texts, marks: Ints) -> None:
        self.index, self.texts, self.marks = index, texts, marks
        self.codes = index.names.find(texts)
        self.undecided = self.codes == UNKNOWN
        self.reasons = np.zeros(len(marks), marks.dtype)
        """Why an identifier was set aside."""

    def has_odd_spellings(self) -> bool:
        """Tells with one pattern whether there is anything to rewrite or to set aside."""
        if not self.undecided.any():
            return False
        odd = matching(self.texts, spellings.any_odd_spelling(self.index.id_type))
        return bool((self.undecided & odd).any())

    def rewrite(self, repairs: Mark) -> None:
        for mark, pattern, replacement in spellings.REWRITES[self.index.id_type]:
            if mark is Mark.WHOLE_WEIGHT and mark not in repairs:
                continue
            changed = self.undecided & matching(self.texts, pattern)
            if not changed.any():
                continue
            rewritten = pc.replace_substring_regex(self.texts, pattern, replacement)
            self.codes[changed] = self.index.names.find(rewritten.filter(changed))
            self.marks[changed] |= Mark.WEIGHT if mark is Mark.WHOLE_WEIGHT else mark
            self.texts = pc.if_else(changed, rewritten, self.texts)
            self.undecided &= self.codes == UNKNOWN

    def set_aside_non_genes(self) -> None:
        self._set_aside(matching(self.texts, spellings.DATE), Mark.DATE)
        self._set_aside(matching(self.texts, spellings.MISSING_VALUE), Mark.MISSING)

    def guess(self, repairs: Mark) -> None:
        index, texts = self.index, self.texts
        if not self.undecided.any():
            return
        if index.id_type == "entrez":
            if Mark.REPLACED in repairs and index.replaced:
                self._accept(index.replaced, texts, Mark.REPLACED)
            return
        if Mark.CASE in repairs:
            self._accept(index.names.caseless, pc.ascii_upper(texts), Mark.CASE)
        if Mark.DOTS in repairs and (self.undecided & matching(texts, r"\.")).any():
            # R's make.names turns hyphens into dots. In GS1.24F4.2 only the first was one.
            for most in (None, 1):
                self._accept(
                    index.names,
                    pc.replace_substring(texts, ".", "-", max_replacements=most),
                    Mark.DOTS,
                )
        if Mark.SYNONYM in repairs and self.undecided.any() and index.synonyms:
            self._accept(index.synonyms, texts, Mark.SYNONYM)
            if Mark.CASE_OF_SYNONYM in repairs:
                self._accept(index.synonyms.caseless, pc.ascii_upper(texts), Mark.SYNONYM)

    def set_aside_unclear_cells(self) -> None:
        signed = self.undecided & matching(self.texts, spellings.SIGN)
        if signed.any():
            stems = pc.replace_substring_regex(self.texts.filter(signed), spellings.SIGN, "")
            signed[signed] = self.index.names.find(stems) != UNKNOWN
            self._set_aside(signed, Mark.SIGN)
        if self.index.id_type == "symbol":
            self._set_aside(matching(self.texts, spellings.SHORTHAND), Mark.SHORTHAND)
        if self.index.id_type == "entrez":
            self._set_aside(matching(self.texts, spellings.UNCLEAR_COMMA), Mark.COMMA)

    def final_marks(self) -> Ints:
        return np.where(self.codes == UNKNOWN, self.reasons, self.marks)

    def _accept(self, names: Names, spelling: Texts, mark: Mark) -> None:
        """Accepts each spelling that fits one gene. One that fits several gets no further guess."""
        if not self.undecided.any():
            return
        found = np.where(self.undecided, names.find(spelling), UNKNOWN)
        shared = found >= self.index.height
        unique = (found != UNKNOWN) & ~shared
        self.codes[unique] = found[unique]
        self.marks[unique] |= mark.value
        if mark is Mark.SYNONYM:
            self.reasons[shared] = Mark.AMBIGUOUS.value
        self.undecided &= found == UNKNOWN

    def _set_aside(self, chosen: Mask, reason: Mark) -> None:
        self.reasons[chosen & self.undecided] = reason.value
        self.undecided &= ~chosen


def _split(
    whole: Identifiers,
    candidates: Ints,
    index: GeneIndex,
    repairs: Mark,
    separators: tuple[str, ...],
) -> Identifiers:
    """Replaces each candidate by its parts, where most of them are known."""
    if not len(candidates):
        return whole
    pieces = pc.split_pattern_regex(whole.texts.take(candidates), separators[0])
    parts = resolve(pieces.values, index, repairs, separators[1:])
    owners = np.repeat(candidates, np.diff(np.asarray(pieces.offsets)))[parts.cells]
    size = len(whole.codes)
    accepted = 2 * np.bincount(owners[parts.known], minlength=size) > np.bincount(
        owners, minlength=size
    )
    both = Identifiers(
        np.concatenate([whole.cells, whole.cells[owners]]),
        pa.concat_arrays([whole.texts, parts.texts]),
        np.concatenate([whole.codes, parts.codes]),
        np.concatenate([whole.marks, parts.marks | Mark.SPLIT]),
    )
    kept = np.flatnonzero(np.concatenate([~accepted, accepted[owners]]))
    return both.take(kept[np.argsort(both.cells[kept], kind="stable")])
