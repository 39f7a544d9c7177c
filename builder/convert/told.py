"""Says what a conversion took from its sheets, and what it did not use."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from builder.convert import select
from builder.convert.checks.left_out import rows_without_genes
from builder.convert.options import Options
from builder.convert.result import Result
from validator.core.quoting import count, listing, quote
from validator.tables.choices import DESCRIPTIONS
from validator.tables.columns import Content
from validator.tables.gene_columns import likely_gene_columns

_MOST_CLASSES = 6


def understood(results: Sequence[Result], options: Options) -> list[str]:
    """Returns a few lines. Those on columns are of the first sheet, and the counts are of all."""
    first = results[0]
    holds = first.found.holds or DESCRIPTIONS[options.layout or first.reading.layout.name]
    taken = [] if first.found.is_made_up else _taken(first)
    lines = [f"The file has {holds}." + f" Took {listing(taken)}." * bool(taken), *_left(first)]
    if results[1:]:
        name = quote(first.table.sheet.name)
        lines.append(f"That is the sheet {name}. Read {len(results) - 1:,} more likewise. In all:")
    counts = sum((result.counts for result in results), Counter[str]())
    return [*lines, *filter(None, [" ".join(select.told(options, counts))])]


def _taken(result: Result) -> list[str]:
    reading, table, roles = result.reading, result.table, []
    if reading.gene_columns[1:]:
        roles.append(f"genes from {count(len(reading.gene_columns), 'column')}")
    elif table.columns[1:]:
        columns = [*reading.gene_columns, *result.filled_from]
        roles.append(f"genes from {' or else '.join(map(table.label, columns))}")
    if reading.set_columns and not reading.names:
        roles.append(f"names from {listing(map(table.label, reading.set_columns))}")
    if reading.description_column is not None:
        roles.append(f"descriptions from {table.label(reading.description_column)}")
    if table.top.header_at is not None and table.sheet.numbers[table.top.header_at]:
        roles.append(f"the header from {table.sheet.name_rows(np.array([table.top.header_at]))}")
    return roles


def _left(result: Result) -> Iterator[str]:
    table, top = result.table, result.table.top
    used = {*result.selected_by, *result.filled_from}
    spare = {n: column for n, column in result.spare.items() if column.position not in used}
    above = [at for at in range(top.body_at) if at != top.header_at]
    skipped = [f"{table.sheet.name_rows(np.array(above))}, above the data"] if above else []
    if len(rows := np.flatnonzero(rows_without_genes(result))):
        skipped.append(f"{table.body.name_rows(rows)}, with no gene")
    if genes := [c.position for c in likely_gene_columns(table) if c in spare.values()]:
        skipped.append(f"the genes in {listing(map(table.label, genes), 3)}")
    if skipped:
        yield f"Left out {'; '.join(skipped)}."
    for position in result.reading.filled_down:
        yield f"Read each blank in {table.label(position)} as the name above it."
    if numbers := [n for n, c in spare.items() if c.is_measure or c.content is Content.NUMBERS]:
        yield f"Did not select by the numbers in {listing(map(quote, numbers), 8)}."
    classes = [c for c in spare.values() if c.repeats and 1 < c.distinct <= _MOST_CLASSES]
    for column in [c for c in classes if not c.is_measure][:3]:
        sizes = Counter(column.sample).most_common()
        shown = listing((f"{quote(text, 30)} ({times:,})" for text, times in sizes), _MOST_CLASSES)
        yield f"Did not use {table.label(column.position)}, which sorts the rows into {shown}."
