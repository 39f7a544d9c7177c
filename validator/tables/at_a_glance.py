"""Recognises JSON, YAML, Garnett's markers and the usual GMT file from their first lines."""

import re
from collections.abc import Sequence
from itertools import islice, zip_longest

import pyarrow as pa

from validator.genes.index import UNKNOWN, GeneIndex
from validator.tables.gene_cells import LEAST_GENE_SHARE
from validator.tables.sheet import Row
from validator.tables.values import NO, YES, is_blank, is_number

MOST_GENE_COLUMNS_OF_A_GENE = 3
"""A table about genes may give each by so many types of identifier."""
_JSON_START = re.compile(rb'\s*(\{\s*"|\[\s*["{[]|\[\s*\d+\s*,)')
_YAML_KEY = rb"""(?:"[^"\n]*"|'[^'\n]*'|[^\s"'](?:[^\n:]|:(?=\S)){0,300}) ?:"""
_YAML_START = re.compile(rb"%YAML |---(?: |$)|" + _YAML_KEY + rb"(?: |$)", re.MULTILINE)
# A name before a bracket or an anchor, or one above a dash or above an indented name.
_YAML_NESTING = re.compile(
    rb": +[\[{&!]|:(?: +#.{0,300})?\n(?:[ \t]*- |[ \t]+(?:\[|" + _YAML_KEY + rb"\s))"
)
_GARNETT_START = re.compile(
    rb"^>[^\t\n]*\n\s*+(?:[^>\n:]{1,100}:.*\n\s*+){0,10}?(?:not +)?expressed[a-z ]{0,10}:",
    re.IGNORECASE | re.MULTILINE,
)
_WORDY = re.compile(r"[ _:%]|.{25}")


def is_json(head: bytes) -> bool:
    """Tells whether a file's first bytes are those of JSON."""
    has_cells = re.match(rb"[^\n]*[^\s,:{[]\t\w", head)
    return bool(_JSON_START.match(head)) and not has_cells


def is_yaml(head: bytes) -> bool:
    """Tells whether a file starts with a name and a colon, and has lists as YAML writes them.

    Typed lines such as "T cell: CD3D, CD3E" do not count, and nor does anything with cells.
    """
    # YAML that was copied from a page may still have Markdown's fence above it.
    text = re.sub(rb"\A```\w*\n", b"", _without_comments(head))
    if re.search(rb"\S *\t", text) or not _YAML_START.match(text.lstrip()):
        return False
    return bool(_YAML_NESTING.search(text) or re.match(rb"---\n *- ", text))


def is_garnett(head: bytes) -> bool:
    """Tells whether a file starts with ">" and a cell type, and says which genes are expressed."""
    text = _without_comments(head).lstrip()
    return text.startswith(b">") and bool(_GARNETT_START.search(text))


def _without_comments(head: bytes) -> bytes:
    lines = (line.rstrip() for line in head.split(b"\n"))
    return b"".join(line + b"\n" for line in lines if line and not line.lstrip().startswith(b"#"))


def is_plainly_gmt(lines: Sequence[str]) -> bool:
    """Recognises the usual GMT file quickly, with no look-up of genes.

    Its lines differ in length and have no gaps. Their names differ too, and the names or the
    descriptions are too wordy to be genes.
    """
    rows = [[*line.rstrip().split("\t", 2), "", ""][:3] for line in lines]
    widths = {members.count("\t") for _, _, members in rows}
    if len(widths) <= 3 or any("\t\t" in members for _, _, members in rows):
        return False
    names = {name for name, _, _ in rows if not name.strip('"').isdigit()}
    wordy = sum(bool(_WORDY.search(name) or _WORDY.search(text)) for name, text, _ in rows)
    return min(len(names), wordy) * 10 >= len(rows) * 9


def is_surely_gmt(rows: list[Row], index: GeneIndex) -> bool:
    """Recognises a short GMT file with one look-up, where `gmt_faults` would find no fault.

    Most cells of its first row head columns of genes, and are genes themselves. So that row is no
    header, and there are too many such columns for any layout but one with a column for each set.
    """
    if not rows or has_columns_that_end(rows):
        return False
    cells = pa.array([cell for row in rows for cell in row], pa.string())
    known = cells.filter(index.names.find(cells) != UNKNOWN).to_pylist()
    most_counted = 2 * max(len(rows), len(rows[0]))
    genes = {cell for cell in known if _is_only_a_gene(cell, index.id_type, most_counted)}
    of_genes = 0
    for column in islice(zip_longest(*rows, fillvalue=""), 1, len(rows[0])):
        filled = len(column) - column.count("")
        if column[0] in genes and sum(map(genes.__contains__, column)) >= LEAST_GENE_SHARE * filled:
            of_genes += 1
    return of_genes > MOST_GENE_COLUMNS_OF_A_GENE and of_genes * 3 > len(rows[0]) * 2


def has_columns_that_end(body: list[Row]) -> bool:
    """Tells whether a list ends while one to its right goes on. GMT lines end on the right."""
    ended: set[int] = set()
    has_gap = False
    for row in body:
        filled = {position for position, cell in enumerate(row) if not is_blank(cell)}
        if filled & ended:
            return False
        has_gap |= len(filled) <= max(filled, default=0) and body[0] is not row
        ended |= set(range(len(body[0]))) - filled
    return has_gap and not any(map(is_blank, body[0]))


def _is_only_a_gene(identifier: str, id_type: str, most_counted: int) -> bool:
    """Tells whether a known identifier cannot pass for a count, a flag or a missing value."""
    if id_type == "entrez":
        is_whole = identifier.isascii() and identifier.isdecimal() and len(identifier) < 16
        return is_whole and int(identifier) > most_counted
    return not (is_blank(identifier) or is_number(identifier) or identifier.lower() in YES | NO)
