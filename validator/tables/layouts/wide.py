"""The wide layout: a column for each set, named by its heading."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.tables.at_a_glance import MOST_GENE_COLUMNS_OF_A_GENE, has_columns_that_end
from validator.tables.choices import Choices
from validator.tables.columns import Column, Content
from validator.tables.gene_columns import columns_with_genes, has_own_length, of_the_main_type
from validator.tables.gmt_faults import columns_of_groups
from validator.tables.headings import MEASURES, Role, is_heading
from validator.tables.members import Members, cells_of_columns, members_of_cells
from validator.tables.profile import Profile
from validator.tables.reading import Candidate, Evidence, Layout, Reading, claims, doubts, vetoes
from validator.tables.sheet import Row
from validator.tables.values import is_blank


def _propose(table: Profile, choices: Choices) -> Iterator[Candidate]:
    is_chosen = choices.layout == LAYOUT.name
    if not is_chosen and (choices.gene_column or len(_sure_lists(table)) < 2):
        return
    evidence = () if is_chosen else tuple(_evidence(table))
    if not table.header:
        table = table.with_header_at(table.top.body_at)
    lists = table.positions_of(choices.gene_column) if choices.gene_column else _lists(table)
    if not lists:
        return
    names = tuple(table.matches(choices.gene_column or "")) or _names(table, lists)
    flags = (("gene_column", choices.gene_column),) if choices.gene_column else ()
    yield Candidate(Reading(LAYOUT, table, lists, names=names, flags=flags), evidence)


def _evidence(table: Profile) -> Iterator[Evidence]:
    lists = _sure_lists(table)
    odd = [column.heading for column in lists if _is_a_heading_of_genes(column)]
    # Where a heading comes again, a row above it names the sets.
    if len({column.heading for column in lists}) < len(lists):
        odd = []
    if table.header and not odd:
        yield claims(f"{len(lists):,} columns hold genes.")
    if odd:
        yield doubts(f"Each column may be a set, but {quote(odd[0])} is an odd name for one.")
    if any(column.is_joined for column in lists):
        yield vetoes("Its cells hold several genes each.")
    if any(column.distinct * 2 <= column.filled and column.filled > 5 for column in lists):
        yield vetoes("A column of genes repeats a few, as the names of sets would.")
    groups = [column for column in columns_of_groups(table) if column not in lists]
    if groups and len(lists) <= MOST_GENE_COLUMNS_OF_A_GENE:
        fact = f"{table.subject(groups[0].position)} puts the rows into groups."
        yield vetoes(fact) if groups[0].role is Role.SET or not table.header else doubts(fact)
    before = [c for c in table.columns[: lists[0].position] if c.filled and not c.could_number_rows]
    if any(column.content is Content.TEXT and not column.repeats for column in before):
        fact = "Its first column has a name for each row."
        yield doubts(fact) if table.header and not is_heading(before[0].heading) else vetoes(fact)
    if not table.header:
        is_even = has_columns_that_end(table.first_rows) or table.body.widths[0] == table.body.width
        second = table.columns[1]
        is_gmt = len(table.columns) > 2 and not (second.has_genes or second.is_numeric)
        fact = "The first row holds genes and not names, and would name the sets."
        yield doubts(fact) if is_even and not is_gmt else vetoes(fact)
    elif table.top.unclear_at is not None:
        yield doubts("The first row holds genes, and would name the sets.")


def _is_a_heading_of_genes(column: Column) -> bool:
    if re.search(r"\d$", column.heading) and not column.heading.lower().startswith("gene"):
        return False
    return is_heading(column.heading) or column.role in (Role.NOTE, Role.NEGATIVE_MARKERS)


def _sure_lists(table: Profile) -> list[Column]:
    columns = of_the_main_type(columns_with_genes(table))
    # Beside a column that is headed as genes, other whole numbers are counts.
    has_counts = any(
        c.id_type == "entrez" and is_heading(c.heading) and not c.is_measure for c in columns
    )

    def is_list(column: Column) -> bool:
        if column.is_measure or (has_counts and column.role is not Role.GENE):
            return column is not columns[0] and has_own_length(table, column)
        return not (column.role is Role.SPECIES and column.repeats)

    return list(filter(is_list, columns))


def _lists(table: Profile) -> tuple[int, ...]:
    """Returns the columns that list genes. One that is mostly unknown is the check's to judge."""
    sure = {column.position for column in _sure_lists(table)}
    is_entrez = any(table.columns[position].id_type == "entrez" for position in sure)

    def is_list(column: Column) -> bool:
        if column.position in sure:
            return True
        if (column.position == 0 and table.has_row_names) or column.role is Role.NOTE:
            return False
        could_be = column.content is Content.TEXT or column.id_type not in (None, "entrez")
        is_whole = column.content is Content.WHOLE_NUMBERS or column.id_type == "entrez"
        if is_entrez and is_whole and column.position > 0:
            could_be = not column.is_measure
        return could_be and bool(table.finder.find(column.sample))

    return tuple(column.position for column in table.columns if is_list(column))


def _statistics(table: Profile, lists: Sequence[int]) -> list[dict[str, int]]:
    """Returns the numeric columns that follow each list, by what all lists call them.

    scanpy writes several for each cluster, such as 0_n for names and 0_l, which is "{}_l".
    """
    found: list[dict[str, int]] = [{} for _ in lists]
    for own, start, end in zip(found, lists, [*lists[1:], None], strict=True):
        stem = re.sub(r"(?<=[_.])[A-Za-z]+$|^[^_.]*$", "", table.columns[start].heading)
        after = table.columns[start + 1 : end]
        for column in takewhile(lambda c: c.is_numeric or c.id_type == "entrez", after):
            if stem.endswith(("_", ".")) and column.heading.startswith(stem):
                own["{}" + column.heading[len(stem) - 1 :]] = column.position
            elif column.role in MEASURES:
                own[column.heading] = column.position
    return found


def _names(table: Profile, lists: Sequence[int]) -> tuple[str, ...]:
    """Returns the headings, or else a row above them that names groups of columns."""
    headings = tuple(table.columns[at].heading for at in lists)
    if _are_names(headings):
        statistics = _statistics(table, lists)
        has_endings = len(lists) > 1 and all(statistics)
        stems = tuple(re.sub(r"[_.][A-Za-z]+$", "", heading) for heading in headings)
        is_scanpy = has_endings or any("{}" in name for own in statistics for name in own)
        return stems if is_scanpy and _are_names(stems) else headings
    for row in table.rows_above[::-1]:
        if row != table.header and _are_names(names := tuple(_over(row, at) for at in lists)):
            return names
    if table.top.header_at:
        # A merged cell, such as a contrast, stands over columns whose headings come again.
        above = table.rows_above[table.top.header_at - 1]
        parts = [(_over(above, at), table.columns[at].heading) for at in lists]
        if all(map(all, parts)) and len(set(parts)) == len(parts):
            return tuple(" - ".join(pair) for pair in parts)
    return headings


def _are_names(names: Sequence[str]) -> bool:
    return all(names) and len(set(names)) == len(names)


def _over(row: Row, position: int) -> str:
    """Returns the cell over a column, which may be merged with those to its left."""
    return next(filter(None, row[: position + 1][::-1]), "")


def _read(reading: Reading) -> Members:
    table, lists = reading.table, reading.gene_columns
    hint = "Give each set its own name in the first row."
    if "" in reading.names:
        position = lists[reading.names.index("")]
        raise InputError(f"Column {position + 1} holds genes, but has no heading.", hint)
    if not _are_names(reading.names):
        ((name, _),) = Counter(reading.names).most_common(1)
        raise InputError(f"Several columns of genes are headed {quote(name)}.", hint)
    rows, columns = cells_of_columns(table, lists)
    owners = np.searchsorted(lists, columns)
    # A GMX file has descriptions below its names.
    is_gmx = table.top.body_at - 2 == table.top.header_at
    is_gmx &= list(reading.names) == [table.columns[at].heading for at in lists]
    below = dict(enumerate(table.rows_above[-1] if is_gmx else []))
    texts = ["" if is_blank(below.get(at, "")) else below[at] for at in lists]
    members = members_of_cells(table, reading.names, owners, rows, columns, descriptions=texts)
    return replace(members, groups=members.owners, own_columns=_statistics(table, lists))


LAYOUT = Layout("wide", ("gene_column", "keep"), _propose, _read)
