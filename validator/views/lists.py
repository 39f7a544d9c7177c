"""Reads the files that GILIST and OIDLIST name."""

import io
import re

import numpy as np

from validator.core.location import Location
from validator.core.quoting import quote
from validator.core.ragged import Mask
from validator.core.rule import Rule, Topic
from validator.core.settings import Limits
from validator.core.tally import Tally
from validator.io.lines import read_blocks

INVALID_VIEW_LIST = Rule(
    "invalid-view-list",
    "error",
    Topic.VIEWS,
    what="The file of `GILIST` or `OIDLIST` is malformed",
    remedy="`TP53` → `7157`",
)

_BINARY_MARK = b"\xff\xff\xff\xff"
_ENTREZ_ID = re.compile(r'"?0*([0-9]+)(?:\.0+)?"?')


def entrez_ids(data: bytes, limits: Limits) -> list[str]:
    """Returns the distinct IDs in a gene list, which is text or BLAST's binary format."""
    if data.startswith(_BINARY_MARK):
        stated = int.from_bytes(data[4:8], "big")
        if len(data) != 8 + 4 * stated:
            message = (
                f"The binary list says that it has {stated:,} IDs, "
                f"but it is {len(data):,} bytes long."
            )
            raise INVALID_VIEW_LIST.error(
                message, "Write it again, or use a text file with one ID a line."
            )
        return list(map(str, np.unique(np.frombuffer(data, ">u4", offset=8)).tolist()))
    ids: dict[str, None] = {}
    for block in read_blocks(io.BytesIO(data), limits, guessed=Tally()):
        for number, line in enumerate(block.data.decode().split("\n"), block.first_line):
            for word in re.finditer(r"[^\s,;]+", line.partition("#")[0]):
                if not (found := _ENTREZ_ID.fullmatch(word[0])):
                    raise INVALID_VIEW_LIST.error(
                        f"{quote(word[0])} is not an Entrez ID.",
                        "List one Entrez ID a line, such as 7157 for TP53. "
                        "Start any heading with #.",
                        Location.within(line, number, word.start() + 1),
                    )
                ids[found[1]] = None
    return list(ids)


def bitmap(data: bytes) -> Mask:
    """Returns whether each set is selected, by position."""
    length = int.from_bytes(data[:4], "big") + 1
    if len(data) < 4 + (length + 7) // 8:
        raise INVALID_VIEW_LIST.error(
            "The file is not a bitmap of sets, or is cut off: "
            f"{len(data):,} bytes cannot hold {length:,} positions.",
            "It must start with the highest position as a big-endian 32-bit number, "
            "followed by a bit for each set.",
        )
    return np.unpackbits(np.frombuffer(data, np.uint8, offset=4), count=length).astype(np.bool_)
