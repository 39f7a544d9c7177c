"""Finds the facts about each column. They come from all of its rows, whatever their order."""

import re
import zlib
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from validator.core.ragged import Ints, Mask
from validator.gmt.spellings import OTHER_KINDS
from validator.tables import values
from validator.tables.gene_cells import LEAST_GENE_SHARE, GeneCell, GeneFinder
from validator.tables.headings import MEASURES, Role, is_heading, role_of
from validator.tables.sheet import Row, Sheet
from validator.tables.values import NO, YES, is_counting, is_number, is_whole_number

_LEAST_JOINED_SHARE = 0.2
_JUDGED_TEXTS, _MOST_OF_A_COLUMN, _FEWEST_OF_A_COLUMN = 100_000, 1000, 20
_RATIO = re.compile(r"(\d{1,6}) ?/ ?(\d{1,6})")
_ABOUT_A_GENE = re.compile(r"(?i)chr\w{1,2}|[-+]|protein[_ -]coding")


class Content(Enum):
    """What most cells of a column are."""

    NOTHING = auto()
    GENES = auto()
    JOINED_GENES = auto()
    OTHER_IDENTIFIERS = auto()
    FLAGS = auto()
    WHOLE_NUMBERS = auto()
    NUMBERS = auto()
    TEXT = auto()


@dataclass(frozen=True)
class Column:
    """One column below a table's header. Blank cells count for nothing."""

    position: int
    heading: str
    filled: int
    distinct: int
    repeated: int
    """How many cells share their text with another."""
    sample: dict[str, int]
    """Different texts, and how often each occurs. In a long column they are a part of all."""
    role: Role = Role.UNKNOWN
    """What its heading suggests, or else its contents."""
    content: Content = Content.NOTHING
    id_type: str | None = None
    """For other identifiers, what they are called."""

    @property
    def has_genes(self) -> bool:
        """Whether it holds known genes, one or several to a cell."""
        return self.content in (Content.GENES, Content.JOINED_GENES)

    @property
    def is_joined(self) -> bool:
        """Whether it holds several genes to a cell."""
        return self.content is Content.JOINED_GENES

    @property
    def is_numeric(self) -> bool:
        """Whether it holds numbers that are not genes, or yes and no."""
        return self.content in (Content.FLAGS, Content.WHOLE_NUMBERS, Content.NUMBERS)

    @property
    def is_measure(self) -> bool:
        """Whether it is headed like a statistic, and holds numbers."""
        return self.role in MEASURES and (self.is_numeric or self.id_type == "entrez")

    @property
    def repeats(self) -> bool:
        """Whether at least half of its cells share their text, as the names of groups do."""
        return self.repeated > 0 and self.repeated * 2 >= self.filled

    @property
    def could_number_rows(self) -> bool:
        """Whether its cells are whole numbers that all differ, in any order."""
        return self.distinct == self.filled > 0 and all(map(is_whole_number, self.sample))

    def share(self, test: Callable[[str], object]) -> float:
        """Returns the share of its cells that pass a test."""
        passing = sum(times for text, times in self.sample.items() if test(text))
        return passing / max(1, sum(self.sample.values()))


def columns_of(body: Sheet, header: Row, blanks: Mask, finder: GeneFinder) -> list[Column]:
    """Judges every column. `blanks` tells for each of the sheet's texts whether it is one."""
    headings = [*header, *[""] * (body.width - len(header))]
    most = min(_MOST_OF_A_COLUMN, max(_FEWEST_OF_A_COLUMN, _JUDGED_TEXTS // max(1, len(headings))))
    cells = body.each_column()
    nothing = np.zeros(0, np.int32)
    columns = [
        _counted(position, heading, next(cells, nothing), body, blanks, most)
        for position, heading in enumerate(headings)
    ]
    genes = finder.find(text for column in columns for text in column.sample)
    return [judged(column, genes) for column in columns]


def _counted(
    position: int, heading: str, codes: Ints, body: Sheet, blanks: Mask, most: int
) -> Column:
    used, times = np.unique(codes[~blanks[codes]], return_counts=True)
    filled, distinct, repeated = int(times.sum()), len(used), int(times[times > 1].sum())
    if distinct > _JUDGED_TEXTS:
        # The sum of its bytes is a quick first checksum of a text.
        _, offsets, data = body.texts.take(used).buffers()
        starts = np.frombuffer(offsets, np.int32, distinct + 1)
        is_kept = (
            np.add.reduceat(np.frombuffer(data, np.uint8, starts[-1]), starts[:-1], 0, np.uint8)
            % 16
            == 0
        )
        used, times = (used[is_kept], times[is_kept]) if is_kept.sum() > most else (used, times)
    texts = body.texts_of(used)
    chosen = range(len(texts))
    if len(texts) > most:
        # A checksum picks the same texts wherever they stand.
        sums = np.fromiter(map(zlib.crc32, map(str.encode, texts)), np.uint32, len(texts))
        chosen = np.sort(np.argpartition(sums, most)[:most]).tolist()
    sample = {texts[at]: int(times[at]) for at in chosen}
    return Column(position, heading, filled, distinct, repeated, sample)


def column_of_cells(position: int, cells: list[str], genes: Mapping[str, GeneCell]) -> Column:
    """Judges a few cells, none of which is blank, as a column without a heading."""
    sample = Counter(cells)
    repeated = sum(times for times in sample.values() if times > 1)
    return judged(Column(position, "", len(cells), len(sample), repeated, sample), genes)


def judged(column: Column, genes: Mapping[str, GeneCell]) -> Column:
    """Returns a counted column with its role and its content."""
    role = role_of(column.heading)
    if role is Role.UNKNOWN and column.repeats:
        role = _role_of_values(column)
    content, id_type = _content(column, role, genes)
    if id_type and role is Role.SET and not (column.repeats or is_heading(column.heading)):
        # "T cell" over a list of genes is the name of one set.
        role = Role.UNKNOWN
    return replace(column, role=role, content=content, id_type=id_type)


def _role_of_values(column: Column) -> Role:
    if column.share(_ABOUT_A_GENE.fullmatch) >= 0.5:
        return Role.ABOUT_A_GENE
    # The built-in table lacks rare organisms.
    if column.share(lambda text: not is_number(text) and values.species_in(text)) >= 0.7:
        return Role.SPECIES
    if any(map(values.is_up, column.sample)) and any(map(values.is_down, column.sample)):
        return Role.DIRECTION if column.distinct <= 4 else Role.UNKNOWN
    return Role.UNKNOWN


def _content(
    column: Column, role: Role, genes: Mapping[str, GeneCell]
) -> tuple[Content, str | None]:
    texts = column.sample
    if not texts:
        return Content.NOTHING, None
    if {text.lower() for text in texts} <= YES | NO:
        return Content.FLAGS, None
    least_ratios = 0.5 if role in MEASURES else 1
    is_ratio = role is not Role.GENE and column.share(_is_a_ratio) >= least_ratios
    if not is_ratio and _holds_genes(column, genes):
        found = {text: times for text, times in texts.items() if text in genes}
        types: Counter[str] = Counter()
        for text, times in found.items():
            types[genes[text].id_type] += times
        joined = sum(times for text, times in found.items() if genes[text].joined)
        is_joined = joined >= _LEAST_JOINED_SHARE * types.total()
        id_type = max(sorted(types), key=types.__getitem__)
        return Content.JOINED_GENES if is_joined else Content.GENES, id_type
    if all(map(is_whole_number, texts)):
        return Content.WHOLE_NUMBERS, None
    # A heading makes up for remarks such as "n.d." among the numbers.
    is_measured = is_ratio or (role in MEASURES and column.share(is_number) >= 0.5)
    if is_measured or column.share(is_number) == 1:
        return Content.NUMBERS, None
    for kind, pattern in OTHER_KINDS.items():
        if column.share(re.compile(pattern).fullmatch) >= LEAST_GENE_SHARE:
            return Content.OTHER_IDENTIFIERS, kind
    return Content.TEXT, None


def _is_a_ratio(text: str) -> bool:
    found = _RATIO.fullmatch(text)
    return found is not None and int(found[1]) <= int(found[2])


def _holds_genes(column: Column, genes: Mapping[str, GeneCell]) -> bool:
    texts = column.sample
    if column.share(genes.__contains__) < LEAST_GENE_SHARE or is_counting(texts, column.distinct):
        return False
    # A few words that repeat, such as T, B and NK, name groups even if they are old symbols too.
    are_few_words = column.distinct <= min(5, column.filled / 2) and all(map(str.isalpha, texts))
    return not (are_few_words and all(genes[text].guessed for text in texts if text in genes))
