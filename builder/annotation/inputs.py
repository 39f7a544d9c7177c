"""Opens a published source by path or link, and reads text that may be larger than memory."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import IO

from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.core.settings import Limits
from validator.core.tally import Tally
from validator.core.terms import is_remote
from validator.io.folder import sha256_of
from validator.io.lines import Block, read_blocks
from validator.io.sources import Network, Source

# NCBI's files are far larger than any contribution may be.
SOURCE_LIMITS = Limits(
    download_bytes=1 << 36, download_seconds=6 * 3600, unpacked_bytes=1 << 40, lines=2_000_000_000
)


@contextmanager
def naming(path_or_url: object) -> Iterator[None]:
    """Puts a file's name before the message of an InputError in the block."""
    try:
        yield
    except InputError as error:
        message = f"{quote_path(path_or_url)} cannot be used. {error.message}"
        raise InputError(message, error.hint) from None


@contextmanager
def opened(path_or_url: str, network: Network) -> Iterator[Source]:
    """Opens a file that a maintainer names. An InputError in the block gets the file's name."""
    with naming(path_or_url):
        if is_remote(path_or_url):
            with replace(network, limits=SOURCE_LIMITS).open(path_or_url) as source:
                yield source
        elif os.path.isfile(path_or_url):
            with open(path_or_url, "rb") as file:
                yield Source(file, sha256_of(file))
        else:
            raise InputError("There is no such file.", "Give a path or an http(s) link.")


def blocks_of(file: IO[bytes]) -> tuple[str, Iterator[Block]]:
    """Returns the start of a file's text, by which to tell its format, and all of its blocks."""
    blocks = read_blocks(file, SOURCE_LIMITS, guessed=Tally())
    first = next(blocks, Block(1, b"\n"))
    return first.data[: 1 << 16].decode(errors="ignore"), chain([first], blocks)


def numbered_lines(block: Block) -> Iterator[tuple[int, str]]:
    """Yields each line of a block with its number."""
    return enumerate(block.data[:-1].decode().split("\n"), block.first_line)
