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
_END_OF_NAME = re.compile(r":(?!\d)|=| [-\u2013\u2014] ")
_HEADER = (0, ["Set", "Genes"])


def are_typed_sets(lines: Sequence[str], indexes: Sequence[GeneIndex]) -> bool:
    """Tells whether a file's first lines are a name, a colon, and straight away genes."""
    lines = list(filter(_has_data, lines))
    named = list(filter(None, map(_name_and_genes, lines)))
    if not any(", " in genes for _, genes in named):
        # It may be a table whose names end in a gene, such as "Targets: MYC".
        has_a_header = bool(lines) and not _name_and_genes(lines[0]) and "," in lines[0]
        if has_a_header or len(named) * 2 < len(lines) or len(dict(named)) < len(named):
            return False
    lists = [split_genes(genes, None) for _, genes in named]
    firsts = [genes[0] for genes in lists if len(genes) > 1]
    known = find_genes(firsts, indexes)
    starts_with_a_gene = sum(first in known and not known[first].guessed for first in firsts)
    return bool(firsts) and starts_with_a_gene >= LEAST_GENE_SHARE * len(firsts)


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
                "Write each set on one line, as in T cell: CD3D, CD3E.",
            )


def warn_of_genes_in_names(
    names: Sequence[str], indexes: Sequence[GeneIndex], account: Account
) -> None:
    """Notices typed lines that a spreadsheet has cut at their commas already."""
    ends = {name: name.rpartition(": ")[2] for name in names if ": " in name}
    known = find_genes(ends.values(), indexes)
    suspects = [name for name, end in ends.items() if end in known and not known[end].guessed]
    if len(suspects) * 2 > len(names):
        account.warnings.append(
            f"Names end in a gene that was not taken as one: {listing(map(quote, suspects), 3)}. "
            "If it is one, give it a cell of its own."
        )


def _name_and_genes(line: str) -> tuple[str, str] | None:
    """Cuts a line where its name ends, if it may have one."""
    first_cell = re.split('[,;"]', line, maxsplit=1)[0]
    ends = list(_END_OF_NAME.finditer(first_cell))
    if not ends:
        return None
    name, genes = line[: ends[-1].start()].strip(), line[ends[-1].end() :].strip()
    # Many names hold a dash. It ends one only where commas have spaces, as no program writes them.
    if ends[-1][0] not in ":=" and re.search(r"[,;]\S", genes):
        return None
    return (name, genes) if name and genes else None


def _has_data(line: str) -> bool:
    return bool(line.strip()) and not line.startswith("#")
