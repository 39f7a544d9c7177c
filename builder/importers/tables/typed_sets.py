"""Reads sets as a person types them, such as "T cell: CD3D, CD3E".

Cut at their commas, such lines would give a set "T cell: CD3D" that lacks that gene.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from builder.importers.tables.body import Account
from builder.importers.tables.joined import split_genes
from builder.importers.tables.sheet import NumberedRow
from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.genes.index import GeneIndex
from validator.gmt.columns import LEAST_GENE_SHARE, find_genes
from validator.io.lines import Block

# In GO:0006915 the colon is part of an identifier.
_COLON = re.compile(r":(?!\d)|=")
_DASH = re.compile(r" [-\u2013\u2014] ")
_BULLET = re.compile(r"^\s*[-*\u2022]\s+")
_HEADER = (0, ["Set", "Genes"])


def are_typed_sets(lines: Sequence[str], indexes: Sequence[GeneIndex]) -> bool:
    """Tells whether a file's first lines are a name, a colon, and straight away genes.

    A table whose names end in a gene, such as "Targets: MYC", differs by its header, its quotes or
    its repeated names.
    """
    lines = list(filter(_has_data, lines))
    named = list(filter(None, map(_name_and_genes, lines)))
    has_a_header = bool(lines) and not _name_and_genes(lines[0]) and "," in lines[0]
    if has_a_header or len(dict(named)) < len(named):
        return False
    if len(named) * 2 < len(lines):
        # Long sets may go on over several lines. Below a title, a table has other lines.
        others = [line for line in lines[1:] if not _name_and_genes(line)]
        if not named or _share_that_starts_with_a_gene(others, indexes) < 1:
            return False
    lists = [genes for _, genes in named if len(split_genes(genes, None)) > 1]
    return _share_that_starts_with_a_gene(lists, indexes) >= LEAST_GENE_SHARE


def typed_rows(blocks: Iterable[Block], indexes: Sequence[GeneIndex]) -> Iterator[NumberedRow]:
    """Yields a header, and each line as its name and its genes. The first line may be a title."""
    yield _HEADER
    lines = (line for block in blocks for line in block.data.decode().split("\n")[:-1])
    with_data = ((number, line) for number, line in enumerate(lines, 1) if _has_data(line))
    for at, (number, line) in enumerate(with_data):
        if cut := _name_and_genes(line):
            yield number, list(cut)
        elif at or find_genes(split_genes(line, None), indexes):
            raise InputError(
                f"Line {number} is not a name followed by its genes, as other lines are.",
                "Write each set on one line, as in T cell: CD3D, CD3E. Use one colon, no quotes, "
                "and no comma in the name.",
            )


def warn_of_genes_in_names(
    names: Sequence[str], indexes: Sequence[GeneIndex], account: Account
) -> None:
    """Notices typed lines that have been cut at their commas already."""
    ends = {name: _DASH.split(_COLON.split(name)[-1])[-1].strip() for name in names}
    ends = {name: end for name, end in ends.items() if end != name}
    known = find_genes(ends.values(), indexes)
    suspects = [name for name, end in ends.items() if end in known and not known[end].guessed]
    if len(suspects) * 2 > len(names):
        shown = listing(map(quote, suspects), 3)
        account.warnings.append(
            f"Names end in a gene that was not taken as one: {shown}. "
            "If it is one, give it a cell of its own."
        )


def _name_and_genes(line: str) -> tuple[str, str] | None:
    """Cuts a line where its name ends, if it may have one."""
    line = _BULLET.sub("", line)
    parts = _COLON.split(line)
    # Many names hold a dash. It ends one only where commas have spaces, as no program writes them.
    if len(parts) == 1 and not re.search(r"[,;]\S", line):
        parts = _DASH.split(line)
    if len(parts) != 2 or '"' in line or re.search("[,;]", parts[0]):
        return None
    name, genes = parts[0].strip(), parts[1].strip()
    return (name, genes) if name and genes else None


def _share_that_starts_with_a_gene(lists: Sequence[str], indexes: Sequence[GeneIndex]) -> float:
    firsts = [next(iter(split_genes(text, None)), "") for text in lists]
    known = find_genes(firsts, indexes)
    sure = sum(first in known and not known[first].guessed for first in firsts)
    return sure / max(1, len(firsts))


def _has_data(line: str) -> bool:
    return bool(line.strip()) and not line.startswith("#")
