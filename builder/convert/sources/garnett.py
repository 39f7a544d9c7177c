"""Reads Garnett's marker files. A cell type's set is the genes that it lists as expressed.

>CD8 T cells
expressed: CD8A, CD8B
not expressed: CD4
subtype of: T cells
"""

import re
from collections.abc import Iterable, Iterator

from validator.core.errors import InputError
from validator.core.finding import Finding
from validator.core.quoting import listing, quote
from validator.core.rule import Rule, Topic
from validator.io.lines import Block
from validator.tables.sheet import NumberedRow

MARKER_RULES_LEFT_OUT = Rule(
    "marker-rules-left-out",
    "warning",
    Topic.CONVERTING,
    what="A Garnett file has rules that a set cannot hold, such as `not expressed` or a threshold",
    remedy="List a gene under `expressed:` if it belongs in the set",
)
_NO_RULES = ("references", "subtype of")
_SHAPE = "Write >T cells on one line, and expressed: CD3D, CD3E on the next."


class MarkerFile:
    """The cell types of a marker file."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        self._starts: dict[str, int] = {}
        """By cell type: its line."""
        self._expressed: list[NumberedRow] = []
        self._other_rules: dict[str, list[str]] = {}
        """By what stands before the colon: the cell types that have it."""
        name = key = ""
        goes_on = False
        for number, line in _lines(blocks):
            if line.startswith(">"):
                name, key, goes_on = self._new_type(number, line), "", False
                continue
            if ":" in line and not re.match(r"https?:", line):
                key, line = line.split(":", 1)
                key = " ".join(key.lower().split())
            elif not key or not (goes_on or key == "references"):
                raise InputError(f"Line {number} is neither a cell type nor a rule.", _SHAPE)
            goes_on = line.endswith(",") or not line
            if key != "expressed":
                self._other_rules.setdefault(key, []).append(name)
            elif genes := re.findall(r'[^\s,;"]+', line):
                self._expressed += [(number, [name, gene]) for gene in genes]

    def _new_type(self, number: int, line: str) -> str:
        name = line[1:].strip()
        if not name:
            raise InputError(f"Line {number} has no name after its >.", _SHAPE)
        if name in self._starts:
            message = f"Lines {self._starts[name]} and {number} both start {quote(name)}."
            raise InputError(message, "Rename one, or put their genes together.")
        self._starts[name] = number
        return name

    def rows(self) -> list[NumberedRow]:
        """Returns a header, and a row for each expressed gene."""
        if not self._expressed:
            raise InputError("No cell type of the marker file lists expressed genes.", _SHAPE)
        return [(0, ["cell type", "gene"]), *self._expressed]

    def understood(self) -> Iterator[str]:
        """Says how the file was read."""
        yield "The file has Garnett's markers. Took a set from each cell type's expressed genes."
        if "subtype of" in self._other_rules:
            yield "A subtype has its own genes only, not those of the type above it."

    def findings(self) -> Iterator[Finding]:
        """Warns of the rules and the cell types that are in no set."""
        parts = [
            f"{quote(key)} of {listing(map(quote, dict.fromkeys(names)), 3)}"
            for key, names in self._other_rules.items()
            if key not in _NO_RULES
        ]
        with_genes = {name for _, (name, _) in self._expressed}
        if empty := [name for name in self._starts if name not in with_genes]:
            parts.append(f"all of {listing(map(quote, empty), 3)}, with no expressed gene")
        if parts:
            more = f"; and {len(parts) - 8:,} more" if parts[8:] else ""
            yield MARKER_RULES_LEFT_OUT.finding(
                f"Left out what a set cannot hold: {'; '.join(parts[:8])}{more}.",
                "If one of those genes belongs in its set, list it after expressed: too.",
            )


def _lines(blocks: Iterable[Block]) -> Iterator[tuple[int, str]]:
    """Yields the lines that hold more than a comment."""
    for block in blocks:
        for number, line in enumerate(block.data.decode().split("\n"), block.first_line):
            # A name may hold a #, as in ">Cluster #2".
            comment = r"\s#\s" if line.lstrip().startswith(">") else "#"
            if text := re.split(comment, line, maxsplit=1)[0].strip():
                yield number, text
