"""Defines a sheet of rows, and reads delimited text as one."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from validator.core.errors import InputError
from validator.gmt.table import Row, has_padding, tidy_row
from validator.io.lines import Block

NumberedRow = tuple[int, Row]
_MOST_LINES_OF_A_CELL = 50


@dataclass(frozen=True)
class Sheet:
    """The rows of a workbook's sheet or of a text file. They can be gone through once."""

    name: str | None
    """None for a text file."""
    rows: Iterator[NumberedRow]
    """Those that are not blank, each with its number from 1."""


def delimited_rows(blocks: Iterable[Block], separator: str) -> Iterator[NumberedRow]:
    """Cuts text into rows. A cell in quotes may hold separators and line breaks."""
    blocks, number = iter(blocks), 1
    for block in blocks:
        text = block.data.decode()
        lines = text.split("\n")
        is_tidy = separator != " " and not has_padding(text, separator)
        reader, done = csv.reader(lines, delimiter=separator), 0
        # A quote that stays open takes the next line too, or the empty text after the last.
        for row in islice(reader, len(lines) - 1):
            if not is_tidy or reader.line_num > done + 1:
                rest = chain(lines[done:-1], chain.from_iterable(map(_lines_of, blocks)))
                yield from _line_by_line(enumerate(rest, number + done), separator)
                return
            if any(row):
                yield number + done, row
            done += 1
        number += done


def _line_by_line(lines: Iterator[tuple[int, str]], separator: str) -> Iterator[NumberedRow]:
    """Cuts text the slow way, which tidies cells and follows quotes from line to line."""
    ahead: deque[tuple[int, str]] = deque()
    while numbered := ahead.popleft() if ahead else next(lines, None):
        number, line = numbered
        cells = _cells(line, separator)
        if cells is None:
            ahead += islice(lines, _MOST_LINES_OF_A_CELL - len(ahead))
            cells = _cells_of_several_lines(number, line, ahead, separator)
        row = tidy_row(cells)
        if any(row):
            yield number, row


def _lines_of(block: Block) -> list[str]:
    return block.data.decode().split("\n")[:-1]


def _cells(text: str, separator: str) -> list[str] | None:
    """Returns None if a quote is left open."""
    if '"' not in text:
        return text.split(separator)
    # The reader goes on into the second line only from within quotes.
    reader = csv.reader([text, ""], delimiter=separator, skipinitialspace=separator != " ")
    cells = next(reader)
    return cells if reader.line_num == 1 else None


def _cells_of_several_lines(
    number: int, text: str, ahead: deque[tuple[int, str]], separator: str
) -> list[str]:
    """Closes an open quote with lines that it takes from `ahead`."""
    separators = text.count(separator)
    while ahead:
        _, line = ahead.popleft()
        text += " " + line
        cells = _cells(text, separator)
        # Two stray quotes must not swallow the rows between them.
        is_a_row_itself = line.count(separator) == separators and (
            cells is None or len(cells) == separators + 1
        )
        if is_a_row_itself and separator in line.partition('"')[0]:
            break
        if cells is not None:
            return cells
    raise InputError(
        f"Line {number} opens a quote that it does not close.", "Delete that quote, or close it."
    )
