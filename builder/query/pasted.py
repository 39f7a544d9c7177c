"""Finds the genes in a pasted list or table. docs/query.md states the rules.

The page has pasted.js. Both must pass tests/builder/site/gene_lists.json.
"""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest

from builder.query.asked_genes import WORD, GeneReader, combined, is_date, is_missing
from builder.query.list_doubts import (
    ENSEMBL_GENE,
    bare_heading,
    doubts_about_genes,
    doubts_about_rows,
    is_accession,
)
from builder.query.wildcards import is_wild
from validator.core.errors import InputError
from validator.core.quoting import count, listing, quote

_COMMENT = re.compile(r"(?:#(?!N/A|[A-Z/0]+[?!])| // ).*|(?<=[A-Za-z0-9]) +\([^()]*\)")
_NUMBER = re.compile(
    r"[-+−<>]?(?:\d+(?:[.,]\d*)*|\.\d+)(?:[eE][-+]?\d+)?[%)]?|\[\d+\]"
    r"|NA|NaN|-?Inf|#N/A|n\.s\.",
    re.ASCII,
)
_GENE_HEADING = re.compile(
    "(hgnc|mgi|ncbi|entrez|ensembl|external|official|gene)+(symbol|name|id)?s?|symbols?"
)
_MEASURE_HEADING = re.compile(
    r"(base|raw|read)?(count|mean|read|rank|score|length|total)s?|n|row|index"
)
_BACKGROUND = "the background"
_FEWEST_ROW_NUMBERS = 5
"""With nothing beside them. A few may be Entrez IDs."""
_SEPARATORS = ("\t", ";", ",", " | ", " ")
_CELLS_JUDGED = 1000

_Cells = list[str]


@dataclass(frozen=True)
class PastedList:
    """The texts to read as genes, and a sentence on each kind of thing that was skipped."""

    values: list[str]
    notes: list[str]


def uncommented_lines(text: str) -> tuple[list[str], int]:
    """Returns the lines that hold something but a comment, and how many of them had one."""
    pairs = [(line, _COMMENT.sub("", line)) for line in text.splitlines()]
    pairs = [(line, bare) for line, bare in pairs if WORD.search(bare)]
    return [bare for _, bare in pairs], sum(line != bare for line, bare in pairs)


def find_genes(text: str, reader: GeneReader, what: str = "the list") -> PastedList:
    """Returns the genes of a text, which messages call `what`. Refuses to guess among numbers."""

    @cache
    def is_gene(cell: str) -> bool:
        if is_wild(cell):
            return False
        found = reader.read(cell)
        return bool(found.terms) and not found.unknown

    lines, comments = uncommented_lines(text)
    notes = [f"Skipped the comments on {count(comments, 'line')} of {what}."] if comments else []
    found = PastedList(lines, []) if len(lines) < 2 else _from_table(lines, is_gene, what)
    words = WORD.findall(" ".join(found.values))
    if len(words) >= _FEWEST_ROW_NUMBERS and _counts_up(words):
        raise InputError(
            f"There are only row numbers in {what}.", "Give the column that has the genes."
        )
    asked = combined([reader.read(value) for value in found.values])
    notes += [*found.notes, *doubts_about_genes(asked, reader.species, what)]
    return PastedList(found.values, notes)


def _from_table(lines: list[str], is_gene: Callable[[str], bool], what: str) -> PastedList:
    rows, notes = _rows(lines), []
    header = _header(rows, is_gene)
    if header:
        notes.append(f"Skipped the header of {what}, {quote(lines[0].strip())}.")
        lines, rows = lines[1:], rows[1:]
    columns = _columns(rows)
    is_wrapped_list_of_ids = (
        len({len(row) for row in rows}) > 1
        and all(cell.isdecimal() for row in rows for cell in row)
        and not (len(header) > 1 or _counts_up(columns[0]))
    )
    is_one_column = len(columns) < 2 and len(header) < 2
    is_measure = bool(header and _MEASURE_HEADING.fullmatch(bare_heading(header[0])))
    if (is_one_column and not is_measure) or is_wrapped_list_of_ids or not columns:
        return PastedList(lines, notes)
    columns = [_without_missing(cells, is_gene) for cells in columns]
    taken = _gene_columns(columns, header, is_gene, what)
    if left_out := [at for at, cells in enumerate(columns) if at not in taken and any(cells)]:
        notes.append(
            f"Took the genes of {what} from {_described(taken, columns)}, "
            f"and skipped {_described(left_out, columns)}."
        )
    genes = zip(*(columns[at] for at in taken), strict=True)
    values = [" ".join(filter(None, cells)) for cells in genes]
    gaps = values.count("")
    for at in left_out if gaps else []:
        is_headed = at < len(header) and _is_gene_heading(header[at], is_gene)
        if any(map(ENSEMBL_GENE.match, columns[at])) or (is_headed and not _counts_up(columns[at])):
            values = [value or cell for value, cell in zip(values, columns[at], strict=True)]
    empty = values.count("")
    if replaced := gaps - empty:
        notes.append(f"Used another column's ID in {count(replaced, 'row')} of {what} with a gap.")
    if empty:
        notes.append(f"Skipped {count(empty, 'row')} of {what} with no gene.")
    if what != _BACKGROUND:
        notes += doubts_about_rows(header, columns)
    return PastedList(list(filter(None, values)), notes)


def _rows(lines: list[str]) -> list[_Cells]:
    for separator in _SEPARATORS:
        rows = [_cells(line, separator) for line in lines]
        if 2 * sum(len(row) > 1 for row in rows) > len(rows):
            return rows
    # A table whose last column is mostly empty.
    for separator in _SEPARATORS[:3]:
        if all(separator in line for line in lines):
            return [_cells(line, separator) for line in lines]
    return [[line.strip().strip('",;')] for line in lines]


def _cells(line: str, separator: str) -> _Cells:
    if separator == " " and is_date(line.strip()):
        cells = [line]
    elif separator == " | ":
        cells = line.strip().strip("|").split(separator)
    else:
        line = " ".join(line.split()) if separator == " " else line
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = line.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _columns(rows: list[_Cells]) -> list[_Cells]:
    return [list(cells) for cells in zip_longest(*rows, fillvalue="")]


def _without_missing(cells: _Cells, is_gene: Callable[[str], bool]) -> _Cells:
    """Empties the cells like NA, unless a gene has that name."""
    missing = {cell for cell in set(cells) if is_missing(cell) and not is_gene(cell)}
    return ["" if cell in missing else cell for cell in cells]


def _header(rows: list[_Cells], is_gene: Callable[[str], bool]) -> _Cells:
    """Returns the heading of each column, or nothing if the first row is data."""
    first, *body = rows
    if all(len(row) == len(first) + 1 for row in body):
        first = ["", *first]
    if any(map(_is_number, first)):
        return []
    if any(_is_gene_heading(cell, is_gene) for cell in first):
        return first
    filled = {at for at, cell in enumerate(first) if cell}
    names = {at for at in filled if _is_name(first[at], is_gene)}
    numeric = {at for at, cells in enumerate(_columns(body)) if _mostly_numbers(cells)}
    return first if filled & numeric and names <= numeric and names != filled else []


def _gene_columns(
    columns: list[_Cells], header: _Cells, is_gene: Callable[[str], bool], what: str
) -> list[int]:
    filled = {
        at: [cell for cell in cells if cell][:_CELLS_JUDGED]
        for at, cells in enumerate(columns)
        if any(cells) and not _counts_up(cells)
    }
    names = {at: sum(_is_name(cell, is_gene) for cell in cells) for at, cells in filled.items()}
    headed = [
        at
        for at, heading in enumerate(header)
        if at in filled and _is_gene_heading(heading, is_gene) and any(map(is_gene, filled[at]))
    ]
    if headed:
        return [max(headed, key=names.__getitem__)]
    if named := [at for at, cells in filled.items() if 2 * names[at] >= len(cells)]:
        return named
    numeric = [at for at in filled if _mostly_numbers(columns[at])]
    texts = [at for at in filled if at not in numeric]
    for at in texts:
        is_headed = at < len(header) and _is_gene_heading(header[at], is_gene)
        if is_headed or 2 * sum(map(is_accession, filled[at])) > len(filled[at]):
            return [at]
    ids = [
        at
        for at in numeric
        if 2 * sum(cell.isdecimal() and is_gene(cell) for cell in filled[at]) > len(filled[at])
    ]
    rivals = [
        at
        for at, cells in filled.items()
        if at in ids or names[at] or (at in texts and _could_be_unknown_ids(cells))
    ]
    headings = [heading.lower() for at, heading in enumerate(header) if at in ids]
    is_in_doubt = len(rivals) > 1 or any(heading not in ("", "id", "x") for heading in headings)
    if (ids and is_in_doubt) or not (ids or texts):
        raise InputError(
            f"It is not clear whether the genes of {what} are in "
            f"{_described(rivals or list(range(len(columns))), columns, 'or')}.",
            'Add a first line that heads the right column "gene", or give one gene on each line.',
        )
    return ids or texts


def _could_be_unknown_ids(cells: _Cells) -> bool:
    """Tells whether most cells are single words that differ or have a digit, unlike "up"."""
    words = [cell for cell in cells if WORD.fullmatch(cell)]
    with_digits = sum(bool(re.search("[0-9]", word)) for word in words)
    return 2 * max(len(set(words)), with_digits) > max(len(cells), 2)


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _mostly_numbers(cells: _Cells) -> bool:
    """Allows for a few other cells, such as a title or a total."""
    filled = [cell for cell in cells if cell]
    return 2 * sum(map(_is_number, filled)) > len(filled)


def _is_name(cell: str, is_gene: Callable[[str], bool]) -> bool:
    return not _is_number(cell) and is_gene(cell)


def _is_gene_heading(cell: str, is_gene: Callable[[str], bool]) -> bool:
    return bool(_GENE_HEADING.fullmatch(bare_heading(cell))) and not is_gene(cell)


def _counts_up(cells: _Cells) -> bool:
    """Tells whether the cells are row numbers."""
    return len(cells) > 1 and any(
        all(cell.strip("[].)") == str(number) for number, cell in enumerate(cells, start))
        for start in (0, 1)
    )


def _described(positions: list[int], columns: list[_Cells], last: str = "and") -> str:
    """Names columns by number and first cell, as in 'column 2 ("TP53")'."""
    firsts = {at: next(filter(None, columns[at]), "") for at in positions}
    return listing((f"column {at + 1} ({quote(firsts[at], 20)})" for at in positions), 5, last)
