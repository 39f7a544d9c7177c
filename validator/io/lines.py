"""Reads any text file as blocks of whole lines, in UTF-8 with LF line ends."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import IO

from validator.core.general_rules import over_limit
from validator.core.location import Location
from validator.core.quoting import quote
from validator.core.rule import Rule, RuleError, Topic
from validator.core.settings import Limits
from validator.core.tally import Tally
from validator.io.marks import marked_encoding
from validator.io.unpack import NOT_A_GMT, unpacked

WRONG_ENCODING = Rule(
    "wrong-encoding",
    "error",
    Topic.READING,
    what=(
        "It is not valid in the encoding that it or its entry states, "
        "or it is UTF-8 and the entry states another"
    ),
    remedy="Save it as UTF-8, and remove `encoding`",
)

BLOCK_BYTES = 8 << 20
HEAD_BYTES = 1 << 17

_WEB_PAGE = re.compile(
    rb"<(!--|(!doctype|html|head|body|script|meta|title|\?xml)[\s>])", re.IGNORECASE
)
_START_BYTES = 64
_LFS_POINTER = b"version https://git-lfs.github.com/spec/"
_STRAY = re.compile("[\udc80-\udcff]")
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}

# Leaves a byte that is never valid UTF-8, so that every decoding error is found, with its line, in
# one place.
codecs.register_error("feedstock-stray", lambda error: ("\udcff", error.end))


@dataclass(frozen=True)
class Block:
    """A run of whole lines, and the number of its first."""

    first_line: int
    data: bytes
    """Ends with LF."""


def read_blocks(
    file: IO[bytes], limits: Limits, encoding: str | None = None, guessed: Tally | None = None
) -> Iterator[Block]:
    """Unpacks and decodes a file, and yields its lines in blocks.

    Bytes that are not UTF-8 are read as Windows-1252 and counted in `guessed`. Without `guessed`
    they are an error.
    """
    with unpacked(file, limits) as layer:
        marked = marked_encoding(layer.head)
        if marked == "utf-8-sig":
            layer.read(len(codecs.BOM_UTF8))
            marked = "utf-8"
        if encoding and codecs.lookup(encoding).name == "utf-8-sig":
            encoding = "utf-8"
        known = marked or encoding
        chunks: Iterator[bytes] = iter(lambda: layer.read(BLOCK_BYTES), b"")
        watched: Iterator[bytes] = iter(())
        if known and codecs.lookup(known).name != "utf-8":
            if not marked:
                chunks = watched = _unless_utf8(chunks, known)
            chunks = _transcoded(chunks, known)
        may_guess = known is None or (marked, encoding) == ("utf-8", None)
        try:
            for block in _whole_lines(_unless_another_file(chunks), limits):
                _refuse_binary(block)
                yield _as_utf8(block, known or "UTF-8", guessed if may_guess else None)
        except RuleError as error:
            if error.breaks(WRONG_ENCODING):
                # The rest of the file may show the better reason: that it is UTF-8.
                for _ in watched:
                    pass
            raise


def with_head(blocks: Iterator[Block]) -> tuple[bytes, Iterator[Block]]:
    """Returns the file's first lines, the same for any size of block, and all of its blocks."""
    seen, head = [], b""
    for block in blocks:
        seen.append(block)
        head += block.data[: HEAD_BYTES + 1 - len(head)]
        if len(head) > HEAD_BYTES:
            # A first line that fills the head is cut, perhaps inside a character.
            head = head[: head.rfind(b"\n") + 1] or head.decode(errors="ignore").encode() + b"\n"
            break

    def released() -> Iterator[Block]:
        while seen:
            yield seen.pop(0)

    return head, chain(released(), blocks)


def _unless_utf8(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    """Passes the chunks on, but refuses UTF-8 that is stated to be something else.

    Text in a code page is hardly ever valid UTF-8 too: if it is, the file was saved anew.
    """
    decoder, is_ascii = codecs.getincrementaldecoder("utf-8")(), True
    for chunk in chunks:
        yield chunk
        try:
            is_ascii &= decoder.decode(chunk).isascii()
        except UnicodeDecodeError:
            yield from chunks
            return
    if not is_ascii:
        message = f"The file is UTF-8, and reading it as {quote(encoding)} would garble its text."
        raise WRONG_ENCODING.error(
            message, "Leave the encoding out: UTF-8 need not be stated.", field="encoding"
        )


def _transcoded(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)("feedstock-stray")
    try:
        for chunk in chunks:
            yield decoder.decode(chunk).encode(errors="surrogateescape")
        yield decoder.decode(b"", final=True).encode(errors="surrogateescape")
    except UnicodeError:
        raise _wrong_encoding(encoding, Location()) from None


def _whole_lines(chunks: Iterator[bytes], limits: Limits) -> Iterator[Block]:
    line, rest, after_cr = 1, b"", False
    for chunk in filter(None, chunks):
        data = rest + (chunk.removeprefix(b"\n") if after_cr else chunk)
        after_cr = chunk.endswith(b"\r")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        end = 0
        while (found := data.rfind(b"\n", end, end + limits.line_bytes + 1)) >= 0:
            end = found + 1
        next_line = line + data.count(b"\n", 0, end)
        if len(data) - end > limits.line_bytes:
            raise over_limit(
                "A line is too long", "line_bytes", limits.line_bytes, Location(next_line)
            )
        lines_begun = next_line if end < len(data) else next_line - 1
        if lines_begun > limits.lines:
            raise over_limit("The file has too many lines", "lines", limits.lines)
        if end:
            yield Block(line, data[:end])
        line, rest = next_line, data[end:]
    if rest:
        yield Block(line, rest + b"\n")


def _unless_another_file(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Passes the chunks on, but refuses a file whose first words show that it holds no data."""
    start = b""
    for chunk in chunks:
        start = (start + chunk).lstrip()[:_START_BYTES]
        if _WEB_PAGE.match(start):
            raise NOT_A_GMT.error(
                "The file is a web page (HTML or XML), not tab-separated text.",
                'Use the link behind the "Raw" or "Download" button, '
                "and check that it needs no login.",
            )
        if start.startswith(_LFS_POINTER):
            raise NOT_A_GMT.error(
                "The file is a Git LFS pointer, not the data that it stands for.",
                "Commit the file without LFS (gzip makes it small), or link to a release asset.",
            )
        yield chunk
        if len(start) == _START_BYTES:
            break
    yield from chunks


def _refuse_binary(block: Block) -> None:
    if (zero := block.data.find(b"\0")) >= 0:
        raise NOT_A_GMT.error(
            "The file is binary data, not text: it holds a zero byte.",
            "Save it again as plain, tab-separated text in UTF-8.",
            Location(block.first_line + block.data.count(b"\n", 0, zero)),
        )


def _as_utf8(block: Block, encoding: str, guessed: Tally | None) -> Block:
    if block.data.isascii():
        return block
    text = block.data.decode(errors="surrogateescape")
    if not _STRAY.search(text):
        return block
    # Only the stray bytes are reinterpreted, so one of them does not garble the UTF-8 around it.
    lines = text.split("\n")
    for number, line in enumerate(lines):
        if stray := _STRAY.search(line):
            lines[number] = line.translate(_WINDOWS_1252)
            location = Location.within(lines[number], block.first_line + number, stray.start() + 1)
            if guessed is None:
                raise _wrong_encoding(encoding, location)
            before = lines[number][: stray.start()][-15:].rpartition("\t")[2]
            after = lines[number][stray.start() :][:15].partition("\t")[0]
            guessed.add(1, [(location, quote(before + after))])
    return Block(block.first_line, "\n".join(lines).encode())


def _wrong_encoding(encoding: str, location: Location) -> RuleError:
    hint = "Save the file again as UTF-8. If you stated an encoding, correct it or leave it out."
    return WRONG_ENCODING.error(
        f"The file is not valid in the encoding {quote(encoding)}.", hint, location
    )
