"""Reads small files whole: manifests, settings and alias files."""

from pathlib import Path
from typing import IO

from validator.core.location import Location
from validator.core.quoting import quote_path
from validator.core.rule import Rule
from validator.io.marks import marked_encoding


def read_document(path: Path, most: int, rule: Rule) -> bytes:
    """Reads a file. Raises an error of `rule` if it is unreadable or over `most` bytes."""
    data = read_start(path, most, rule)
    if len(data) > most:
        raise rule.error(
            f"{quote_path(path)} is over {most:,} bytes.", "Check that this is the right file."
        )
    return data


def read_start(path: Path, most: int, rule: Rule) -> bytes:
    """Reads up to one byte more than `most`, so the caller can tell if the file is too large."""
    try:
        with path.open("rb") as file:
            return read_up_to(file, most + 1)
    except OSError as error:
        message = f"{quote_path(path)} cannot be read: {error.strerror}."
        raise rule.error(
            message, "Check the path, and run the command in the feedstock's folder."
        ) from None


def read_up_to(file: IO[bytes], size: int) -> bytes:
    """Reads at most `size` bytes.

    `file.read(size)` would reserve that much memory even for a tiny file.
    """
    chunks = []
    while size > 0 and (chunk := file.read(min(size, 1 << 20))):
        chunks.append(chunk)
        size -= len(chunk)
    return b"".join(chunks)


def decode_document(data: bytes, rule: Rule) -> str:
    """Returns the text with LF line ends. Raises an error of `rule` if it cannot be decoded."""
    encoding = marked_encoding(data) or "utf-8"
    try:
        return _with_lf(data.decode(encoding))
    except UnicodeDecodeError as error:
        # The codec has already taken a UTF-8 mark off `error.object`.
        before = _with_lf(error.object[: error.start].decode(encoding, "replace"))
        text = _with_lf(data.decode(encoding, "replace"))
        likely = (
            "Windows-1252 (Latin-1) or Mac Roman"
            if encoding.startswith("utf-8")
            else f"damaged {encoding}"
        )
        raise rule.error(
            f"The file is not UTF-8 text. Its encoding looks like {likely}.",
            "Open it in your editor, check the character shown as \ufffd, and save it as UTF-8.",
            Location.at_offset(text, len(before)),
        ) from None


def _with_lf(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
