"""Cuts delimited text, such as CSV, into rows."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from validator.core.errors import InputError
from validator.io.lines import Block
from validator.tables.sheet import NumberedRow, Row, starts_like_a_comment

_MOST_LINES_OF_A_CELL = 50
_DECLARED_SEPARATOR = re.compile(r'"?sep=([,;|\t])"?')
_PADDING = " \t\xa0\u202f\u3000\ufeff\u200b"
# The default of 128 KiB is less than a large set's genes in one cell. The limit line_bytes bounds a
# cell instead.
csv.field_size_limit((1 << 31) - 1)


def separator_of(lines: Sequence[str]) -> str:
    """Returns the character between the cells of these lines.

    A tab wins over any number of commas, which text has too. Excel's first line "sep=;" is obeyed.
    """
    if lines and (declared := _DECLARED_SEPARATOR.fullmatch(lines[0])):
        return declared[1]
    lines = [line for line in lines if line.strip() and not starts_like_a_comment(line)]
    have_tabs = ["\t" in line.strip() for line in lines]
    if sum(have_tabs) * 2 >= len(lines) or have_tabs[0]:
        return "\t"

    def steadiness(separator: str) -> tuple[bool, int]:
        widths = [len(row) for row in split_lines(lines, separator)]
        usual, times = Counter(widths).most_common(1)[0]
        splits_most = sum(width > 1 for width in widths) * 2 >= len(widths)
        return splits_most, times if usual > 1 else 0

    # With equal claims the semicolon wins, since the commas are then decimal commas or join genes.
    best = max(";,", key=steadiness)
    if steadiness(best)[0]:
        return best
    # R's write.table separates cells by spaces. So does prose, but not into lines of one length.
    splits_most, steady_lines = steadiness(" ")
    return " " if splits_most and steady_lines >= max(3, len(lines) - 1) else "\t"


def split_lines(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Cuts each line into tidy cells. A quote that stays open swallows no other line."""
    for line in lines:
        reader = csv.reader([line], delimiter=separator)
        yield tidy_row(next(reader) if '"' in line else line.split(separator))


def tidy_row(cells: Iterable[str]) -> Row:
    """Returns the cells without the spaces around them."""
    return [cell.strip(_PADDING) for cell in cells]


def _has_padding(text: str, separator: str) -> bool:
    """Tells whether `tidy_row` could change any cell of these lines, each of which is ended."""
    spaces = [space for space in _PADDING if space != separator and space in text]
    return any(
        text.startswith(space) or edge + space in text or space + edge in text
        for space in spaces
        for edge in (separator, "\n", '"')
    )


def delimited_rows(blocks: Iterable[Block], separator: str) -> Iterator[NumberedRow]:
    """Cuts text into rows. A cell in quotes may hold separators and line breaks."""
    blocks, number = iter(blocks), 1
    for block in blocks:
        text = block.data.decode()
        lines = text.split("\n")
        is_tidy = separator != " " and not _has_padding(text, separator)
        reader, done = csv.reader(lines, delimiter=separator), 0
        # A quote that stays open takes the next line too, or the empty text after the last.
        for row in islice(reader, len(lines) - 1):
            if not is_tidy or reader.line_num > done + 1:
                rest = chain(lines[done:-1], lines_of(blocks))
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
        if any(row := tidy_row(cells)):
            yield number, row


def lines_of(blocks: Iterable[Block]) -> Iterator[str]:
    """Yields the lines of all blocks, without their ends."""
    return chain.from_iterable(block.data.decode().split("\n")[:-1] for block in blocks)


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
