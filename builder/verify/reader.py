"""Reads a database's files strictly. Whatever breaks the format raises DamageError."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# isal has no wheel for Windows on ARM.
try:
    from isal import igzip, isal_zlib
except ImportError:
    import gzip as igzip
    import zlib as isal_zlib

Numbers = NDArray[np.int64]
_CHUNK_BYTES = 1 << 19
_MOST_DIGITS = 10
_TAB, _NEWLINE, _CARRIAGE_RETURN = b"\t\n\r"


@dataclass(frozen=True)
class Damage:
    """Something wrong with one file. The message goes on from the file's name."""

    file: str
    message: str


class DamageError(Exception):
    """Carries damage out of a check that had to stop."""

    def __init__(self, file: str, message: str) -> None:
        super().__init__(file, message)
        self.damage = Damage(file, message)


def read_text(path: Path) -> bytes:
    """Returns the file's text, unpacked if its name says so."""
    try:
        data = path.read_bytes()
        if path.suffix == ".gz":
            if not data:
                raise EOFError
            data = igzip.decompress(data)
    except FileNotFoundError:
        raise DamageError(path.name, "is missing") from None
    except (OSError, EOFError, isal_zlib.error) as error:
        raise DamageError(
            path.name, getattr(error, "strerror", None) or "is not a whole gzip file"
        ) from None
    if data and not data.endswith(b"\n"):
        raise DamageError(path.name, "does not end with a newline")
    if b"\r" in data:
        raise DamageError(
            path.name, f"line {line_at(data, data.index(_CARRIAGE_RETURN))} holds a carriage return"
        )
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError as error:
        raise DamageError(path.name, f"line {line_at(data, error.start)} is not UTF-8") from None
    return data


def line_at(data: bytes, offset: int) -> int:
    """Returns the number of the line that holds this offset, from 1."""
    return data.count(b"\n", 0, offset) + 1


def lines_of(data: bytes) -> list[bytes]:
    """Splits a text that ends with a newline into its lines."""
    return data.split(b"\n")[:-1]


def columns_of(name: str, data: bytes, width: int) -> list[list[bytes]]:
    """Splits the text of the file called `name` into exactly `width` columns."""
    for number, line in enumerate(lines_of(data), 1):
        if (fields := line.count(b"\t") + 1) != width:
            raise DamageError(name, f"line {number} has {fields} fields, not {width}")
    cells = lines_of(data.replace(b"\t", b"\n"))
    return [cells[column::width] for column in range(width)]


def numbers_of(name: str, column: list[bytes]) -> Numbers:
    """Reads a column of whole numbers, which have no sign and no leading zero."""
    for number, cell in enumerate(column, 1):
        if not cell.isdigit() or len(cell) > 18 or (cell[0] == ord("0") and len(cell) > 1):
            raise DamageError(name, f"line {number} has something else where a number must be")
    return np.array(list(map(int, column)), np.int64)


def _chunks(data: bytes) -> Iterator[NDArray[np.uint8]]:
    start = 0
    while start < len(data):
        end = data.find(b"\n", start + _CHUNK_BYTES) + 1 or len(data)
        yield np.frombuffer(data, np.uint8, end - start, start)
        start = end


def line_lengths(data: bytes) -> Numbers:
    """Returns the length of each line in bytes, without its newline."""
    lengths = [
        np.diff(np.flatnonzero(chunk == _NEWLINE), prepend=-1) - 1 for chunk in _chunks(data)
    ]
    return np.concatenate([np.zeros(0, np.int64), *lengths])


def pairs_of(name: str, data: bytes, bound: int | None) -> Numbers:
    """Decodes delta-encoded lists into `line << 32 | value`, ascending.

    Values must be below `bound`.
    """
    pairs = np.empty(data.count(b"\t") + data.count(b"\n"), np.int64)
    filled = first_line = 0
    for chunk in _chunks(data):
        lines, values, height = _decode(
            name, chunk, first_line, 1 << 31 if bound is None else bound
        )
        pairs[filled : filled + len(values)] = (lines + first_line) << 32 | values
        filled += len(values)
        first_line += height
    return pairs[:filled]


def _decode(
    name: str, chunk: NDArray[np.uint8], first_line: int, bound: int
) -> tuple[Numbers, Numbers, int]:
    def refuse(is_wrong: NDArray[np.bool_], lines: Numbers, what: str) -> None:
        if is_wrong.any():
            raise DamageError(name, f"line {first_line + lines[is_wrong.argmax()] + 1} {what}")

    digits = chunk - ord("0")
    ends = np.flatnonzero(digits > 9)
    closes_line = chunk[ends] == _NEWLINE
    lines = np.cumsum(closes_line) - closes_line
    opens_line = np.append(True, closes_line[:-1])
    sizes = np.diff(ends, prepend=-1) - 1
    refuse(
        ~closes_line & (chunk[ends] != _TAB), lines, "holds something other than digits and tabs"
    )
    refuse((sizes == 0) & ~(opens_line & closes_line), lines, "has an empty field")
    refuse(
        (sizes > _MOST_DIGITS) | ((sizes > 1) & (digits[ends - sizes] == 0)),
        lines,
        "has a malformed number",
    )

    height, present = int(lines[-1]) + 1, sizes > 0
    ends, sizes, lines, opens_line = (
        ends[present],
        sizes[present],
        lines[present],
        opens_line[present],
    )
    steps = np.zeros(len(ends), np.int64)
    for place in range(sizes.max(initial=0)):
        steps += digits.take(ends - 1 - place, mode="clip") * (sizes > place) * np.int64(10**place)
    refuse((steps == 0) & ~opens_line, lines, "lists an index twice")
    totals = np.cumsum(steps)
    values = totals - np.maximum.accumulate((totals - steps) * opens_line)
    refuse(values >= bound, lines, f"lists an index past the last one, {bound - 1}")
    return lines, values, height
