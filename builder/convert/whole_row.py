"""Takes a row's gene from the whole row.

Columns that name the same genes, as symbols and Entrez IDs do, are one column. Each fills in where
another is blank.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations

import numpy as np

from builder.convert.finder import Finder, genes_named
from builder.convert.options import Options
from validator.genes.files import Genes
from validator.gmt.identifiers import resolve
from validator.gmt.spellings import USUAL_REPAIRS, Mark
from validator.rules.read_file import REQUIRED_PERCENT
from validator.tables.columns import Column
from validator.tables.gene_columns import likely_gene_columns
from validator.tables.joined import split_genes
from validator.tables.members import Members, joined
from validator.tables.profile import Profile
from validator.tables.reading import Reading

_COMPARED_ROWS, _MOST_COLUMNS = 400, 6
_LEAST_AGREEMENT = 0.95
"""A few outdated symbols are other genes' by now."""


def twin_columns(table: Profile, finder: Finder) -> dict[int, int]:
    """Returns the columns that only repeat another's genes, each with the one that knows more."""
    columns = [column for column in likely_gene_columns(table) if column.has_genes]
    twins: dict[int, int] = {}
    for genes in finder.species if 1 < len(columns) <= _MOST_COLUMNS else ():
        rows = {column.position: _genes_by_row(table, column, genes) for column in columns}
        best_first = sorted(rows, key=lambda at: -sum(map(bool, rows[at])))
        for main, other in combinations(best_first, 2):
            filled = [p for p in zip(rows[main], rows[other], strict=True) if None not in p]
            agree = [one == two for one, two in filled if one and two]
            is_joined = table.columns[main].is_joined or table.columns[other].is_joined
            least = len(agree) * (1 if is_joined else _LEAST_AGREEMENT)
            if main not in twins and len(agree) * 3 > len(filled) and sum(agree) >= least:
                twins.setdefault(other, main)
        if twins:
            break
    return twins


def _genes_by_row(table: Profile, column: Column, genes: Genes) -> list[set[int] | None]:
    """Returns the genes of rows from all over the table, with None for a blank."""
    codes = table.values(column.position)[:: 1 + len(table.body) // _COMPARED_ROWS]
    cells = [
        split_genes(cell, column.id_type) if column.is_joined else [cell] * bool(cell)
        for cell in table.body.texts_of(codes)
    ]
    named = genes_named((part for parts in cells for part in parts), genes)
    return [{named[p] for p in parts if p in named} if parts else None for parts in cells]


def whole_genes(reading: Reading, options: Options, finder: Finder) -> Members:
    """Returns a reading's genes. A row without one takes that of the columns in `fill_from`.

    A gene that is unknown counts as none only in a column that has too many such.
    """
    members, column = reading.members, reading.table.columns[reading.gene_columns[0]]
    others = list(map(reading.table.position_of, options.fill_from))
    if not others or not column.sample or column.is_joined:
        return members
    fit = finder.fits(list(column.sample))[0]
    genes = finder.genes_of(fit)
    index = genes.index(fit.id_type)
    for position in others:
        found = resolve(members.genes, index, USUAL_REPAIRS)
        is_poor = found.known.sum() * 100 < len(found.codes) * REQUIRED_PERCENT
        has_one = found.cells[found.known if is_poor else ~found.marked(Mark.DATE)]
        spare = replace(reading, gene_columns=(position,)).members
        spare = spare.take(~np.isin(spare.rows, members.rows[has_one]))
        named = genes_named(spare.genes.to_pylist(), genes)
        names = {text: index.names.column.names_of(gene)[:1] for text, gene in named.items()}
        spare = spare.mapped(defaultdict(list, names).__getitem__)
        kept = members.take(~np.isin(members.rows, spare.rows))
        both = joined([kept, spare], members.names, members.descriptions)
        members = both.take(np.argsort(both.rows, kind="stable"))
    return replace(members, nameless_rows=reading.members.nameless_rows)
