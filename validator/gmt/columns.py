"""What the columns of a table hold, judged by their contents."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
import pyarrow as pa

from validator.genes.index import GeneIndex
from validator.gmt.identifiers import resolve
from validator.gmt.rows import HEADING
from validator.gmt.spellings import DATE, MISSING_VALUE, Mark

YES = frozenset({"1", "1.0", "true", "yes", "x"})
NO = frozenset({"0", "0.0", "false", "no"})
_NUMBER = re.compile(r"(?i)[-+<]?(?:(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d+)?%?|inf)")
_WHOLE_NUMBER = re.compile(r"[0-9]{1,15}(?:\.0)?")
_MISSING = re.compile(MISSING_VALUE)
_DATE = re.compile(DATE)
LEAST_GENE_SHARE = 0.6
_LEAST_JOINED_SHARE = 0.2
_JUDGED_CHARACTERS = 300


def is_blank(cell: str) -> bool:
    """Tells whether a cell is empty, or holds what a program writes for no value."""
    return not cell or (len(cell) < 5 and bool(_MISSING.match(cell)))


def is_number(cell: str) -> bool:
    """Tells whether a cell is a number, with a decimal point or a decimal comma."""
    return bool(_NUMBER.fullmatch(cell))


def is_date(cell: str) -> bool:
    """Tells whether a cell reads as a date, as a gene does once a spreadsheet has changed it."""
    return bool(_DATE.match(cell))


def is_counting(cells: Iterable[str]) -> bool:
    """Tells whether the cells are the small whole numbers that count rows or clusters.

    Most are Entrez IDs too.
    """
    distinct = set(cells)
    if not distinct or not all(map(_WHOLE_NUMBER.fullmatch, distinct)):
        return False
    return max(map(float, distinct)) <= 2 * len(distinct)


@dataclass(frozen=True)
class GeneCell:
    """A cell that names one gene or several."""

    id_type: str
    joined: bool
    guessed: bool
    """It took another letter case or an outdated name, as many ordinary words and numbers do."""


def find_genes(cells: Iterable[str], indexes: Sequence[GeneIndex]) -> dict[str, GeneCell]:
    """Returns those of the cells that name genes in any of the indexes."""
    waiting = [cell for cell in dict.fromkeys(cells) if cell]
    genes: dict[str, GeneCell] = {}
    for index in indexes:
        # "0,5" could be split into Entrez IDs, and "12" may be somebody's synonym.
        asked = [
            c
            for c in waiting
            if not is_number(c) or (index.id_type == "entrez" and _could_be_entrez(c))
        ]
        found = resolve(pa.array([_start_of(cell) for cell in asked], pa.string()), index)
        known = np.bincount(found.cells[found.known], minlength=len(asked))
        guessed = np.bincount(
            found.cells[found.marked(Mark.CASE | Mark.SYNONYM | Mark.REPLACED)],
            minlength=len(asked),
        )
        for at in np.flatnonzero(known).tolist():
            cell = GeneCell(
                index.id_type, joined=bool(known[at] > 1), guessed=bool(guessed[at] == known[at])
            )
            if not (cell.guessed and HEADING.fullmatch(asked[at][:100])):
                genes[asked[at]] = cell
        waiting = [cell for cell in waiting if cell not in genes or genes[cell].guessed]
    return genes


def _could_be_entrez(number: str) -> bool:
    return bool(_WHOLE_NUMBER.fullmatch(number) or re.fullmatch(r"[1-9]\d\d+,[1-9]\d*", number))


def _start_of(cell: str) -> str:
    """Cuts a long list of genes to its start, without the bracket that would stay open."""
    return (
        cell
        if len(cell) <= _JUDGED_CHARACTERS
        else cell[:_JUDGED_CHARACTERS].removeprefix("c(").lstrip("[({")
    )


class Content(Enum):
    """What most cells of a column are."""

    NOTHING = auto()
    GENES = auto()
    JOINED_GENES = auto()
    FLAGS = auto()
    WHOLE_NUMBERS = auto()
    NUMBERS = auto()
    TEXT = auto()


@dataclass(frozen=True)
class TableColumn:
    """One column below a table's header."""

    position: int
    """From 0."""
    heading: str
    cells: list[str]
    """Those that are not blank."""
    content: Content
    id_type: str | None = None

    @classmethod
    def of(
        cls, position: int, heading: str, cells: Iterable[str], genes: dict[str, GeneCell]
    ) -> "TableColumn":
        """Judges a column by its cells. `genes` is what `find_genes` made of them."""
        filled = [cell for cell in cells if not is_blank(cell)]
        return cls(position, heading, filled, *_content(filled, genes))

    @property
    def has_genes(self) -> bool:
        """Whether it holds genes, one or several to a cell."""
        return self.content in (Content.GENES, Content.JOINED_GENES)

    @property
    def is_numeric(self) -> bool:
        """Whether it holds numbers that are not genes."""
        return self.content in (Content.FLAGS, Content.WHOLE_NUMBERS, Content.NUMBERS)

    @property
    def repeats(self) -> bool:
        """Whether half of its cells or more share their text with another, as the names of groups
        do.
        """
        repeated = sum(times for times in Counter(self.cells).values() if times > 1)
        return repeated > 0 and repeated * 2 >= len(self.cells)

    @property
    def could_number_rows(self) -> bool:
        """Whether its cells are whole numbers that all differ.

        Filtering and sorting leave them in no order.
        """
        return len(set(self.cells)) == len(self.cells) > 0 and all(
            map(_WHOLE_NUMBER.fullmatch, self.cells)
        )


def _content(cells: list[str], genes: dict[str, GeneCell]) -> tuple[Content, str | None]:
    if not cells:
        return Content.NOTHING, None
    distinct = set(cells)
    if {cell.lower() for cell in distinct} <= YES | NO:
        return Content.FLAGS, None
    found = [genes[cell] for cell in cells if cell in genes]
    # A few words that repeat, such as T, B and NK, name groups even if they are old symbols too.
    are_few_words = len(distinct) <= min(5, len(cells) / 2) and all(map(str.isalpha, distinct))
    if are_few_words and all(cell.guessed for cell in found):
        found = []
    if len(found) >= LEAST_GENE_SHARE * len(cells) and not is_counting(distinct):
        id_type = Counter(cell.id_type for cell in found).most_common(1)[0][0]
        joined = sum(cell.joined for cell in found) >= _LEAST_JOINED_SHARE * len(found)
        return Content.JOINED_GENES if joined else Content.GENES, id_type
    if all(map(_WHOLE_NUMBER.fullmatch, distinct)):
        return Content.WHOLE_NUMBERS, None
    return Content.NUMBERS if all(map(is_number, distinct)) else Content.TEXT, None
