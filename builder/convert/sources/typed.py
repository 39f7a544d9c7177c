"""Reads sets as a person types them, such as "T cell: CD3D, CD3E".

Cut at their commas, such lines would give a set "T cell: CD3D" that lacks that gene.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from validator.core.errors import InputError
from validator.io.lines import Block
from validator.tables.delimited import lines_of
from validator.tables.gene_cells import LEAST_GENE_SHARE, GeneFinder
from validator.tables.joined import split_genes
from validator.tables.sheet import NumberedRow, starts_like_a_comment

# In GO:0006915 the colon is part of an identifier.
_COLON = re.compile(r":(?!\d)|=")
_DASH = re.compile(r" [-\u2013\u2014] ")
_BULLET = re.compile(r"^\s*[-*\u2022]\s+")
_ONLY_YAML = re.compile(r"""[:,\[]\s*[&*!]|\]\s+#|^\s*'|: \[[^\]]*$""")


def are_typed_sets(lines: Sequence[str], finder: GeneFinder) -> bool:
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
        if not named or _share_that_starts_with_a_gene(others, finder) < 1:
            return False
    lists = [genes for _, genes in named if len(split_genes(genes, None)) > 1]
    return _share_that_starts_with_a_gene(lists, finder) >= LEAST_GENE_SHARE


def need_no_yaml(lines: Sequence[str], finder: GeneFinder) -> bool:
    """Tells whether lines that look like YAML, such as "T cell: [CD3D, CD3E]", are typed sets.

    They are if all stand evenly below any title, and none uses more of YAML than its brackets.
    """
    lines = list(filter(_has_data, lines))
    sets = lines if lines and _name_and_genes(lines[0]) else lines[1:]
    indents = {len(line) - len(line.lstrip()) for line in sets}
    are_plain = all(_name_and_genes(line) and not _ONLY_YAML.search(line) for line in sets)
    return are_plain and len(indents) == 1 and are_typed_sets(lines, finder)


def typed_rows(blocks: Iterable[Block], finder: GeneFinder) -> Iterator[NumberedRow]:
    """Yields a header, and each line as its name and its genes. The first line may be a title."""
    yield 0, ["Set", "Genes"]
    with_data = (numbered for numbered in enumerate(lines_of(blocks), 1) if _has_data(numbered[1]))
    for at, (number, line) in enumerate(with_data):
        if cut := _name_and_genes(line):
            yield number, list(cut)
        elif at or finder.find(split_genes(line, None)):
            raise InputError(
                f"Line {number} is not a name followed by its genes, as other lines are.",
                "Write each set on one line, as in T cell: CD3D, CD3E. Use one colon, no quotes, "
                "and no comma in the name.",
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


def _share_that_starts_with_a_gene(lists: Sequence[str], finder: GeneFinder) -> float:
    firsts = [next(iter(split_genes(text, None)), "") for text in lists]
    known = finder.exact(firsts)
    return sum(first in known for first in firsts) / max(1, len(firsts))


def _has_data(line: str) -> bool:
    return bool(line.strip()) and not starts_like_a_comment(line)
