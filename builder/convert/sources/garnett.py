"""Reads Garnett's marker files. A cell type's set is the genes that it lists as expressed.

>CD8 T cells
expressed: CD8A, CD8B
not expressed: CD4
subtype of: T cells
"""

import re
from collections.abc import Iterable, Iterator

from builder.convert.questions import Problem, warning
from builder.convert.sources.found import Found
from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.io.lines import Block
from validator.tables.delimited import lines_of
from validator.tables.sheet import NumberedRow, Sheet

MARKER_RULES_LEFT_OUT = warning(
    "marker-rules-left-out",
    what="A Garnett file has rules that a set cannot hold, such as `not expressed` or a threshold",
    remedy="List a gene under `expressed:` if it belongs in the set",
)
_NO_RULES = ("references", "subtype of")
_SHAPE = "Write >T cells on one line, and expressed: CD3D, CD3E on the next."


def garnett_sheet(blocks: Iterable[Block], most_cells: int) -> Found:
    """Returns a row for each expressed gene. A subtype has its own genes only."""
    starts: dict[str, int] = {}
    rows: list[NumberedRow] = []
    other_rules: dict[str, list[str]] = {}
    name, key, goes_on = "", "", False
    for number, line in enumerate(lines_of(blocks), 1):
        # A name may hold a #, as in ">Cluster #2".
        comment = r"\s#\s" if line.lstrip().startswith(">") else "#"
        if not (line := re.split(comment, line, maxsplit=1)[0].strip()):
            continue
        if line.startswith(">"):
            name, key, goes_on = line[1:].strip(), "", False
            if not name:
                raise InputError(f"Line {number} has no name after its >.", _SHAPE)
            if starts.setdefault(name, number) != number:
                message = f"Lines {starts[name]} and {number} both start {quote(name)}."
                raise InputError(message, "Rename one, or put their genes together.")
            continue
        if ":" in line and not re.match(r"https?:", line):
            key, line = line.split(":", 1)
            key = " ".join(key.lower().split())
        elif not key or not (goes_on or key == "references"):
            raise InputError(f"Line {number} is neither a cell type nor a rule.", _SHAPE)
        goes_on = line.endswith(",") or not line
        if key == "expressed":
            rows += [(number, [name, gene]) for gene in re.findall(r'[^\s,;"]+', line)]
        else:
            other_rules.setdefault(key, []).append(name)
    if not rows:
        raise InputError("No cell type of the marker file lists expressed genes.", _SHAPE)
    holds = "Garnett's markers, with a set of each cell type's expressed genes"
    if "subtype of" in other_rules:
        holds += ". A subtype has its own genes only, not those of the type above it"
    with_genes = {name for _, (name, _) in rows}
    problems = list(_left_out(other_rules, [name for name in starts if name not in with_genes]))
    sheet = Sheet.of([(0, ["cell type", "gene"]), *rows], most_cells)
    settled = {"layout": "long", "set_column": "cell type", "gene_column": "gene"}
    return Found(sheet, settled, "long", holds, problems)


def _left_out(rules: dict[str, list[str]], empty: list[str]) -> Iterator[Problem]:
    parts = [
        f"{quote(key)} of {listing(map(quote, dict.fromkeys(names)), 3)}"
        for key, names in rules.items()
        if key not in _NO_RULES
    ]
    if empty:
        parts.append(f"all of {listing(map(quote, empty), 3)}, with no expressed gene")
    if parts:
        more = f"; and {len(parts) - 8:,} more" if parts[8:] else ""
        yield Problem(
            f"Left out what a set cannot hold: {'; '.join(parts[:8])}{more}.",
            "If one of those genes belongs in its set, list it after expressed: too.",
            about=MARKER_RULES_LEFT_OUT,
        )
