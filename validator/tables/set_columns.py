"""Judges and reads the columns that name sets, for the layouts that have them."""

from collections.abc import Iterator, Sequence

import numpy as np

from validator.core.errors import InputError
from validator.core.ragged import Ints
from validator.tables import outline
from validator.tables.at_a_glance import MOST_GENE_COLUMNS_OF_A_GENE
from validator.tables.choices import Choices
from validator.tables.columns import Column, Content
from validator.tables.gene_columns import gene_flag, lists_all_its_ids, run_under_one_heading
from validator.tables.gmt_faults import is_one_of_many
from validator.tables.headings import Role, is_heading, without_number
from validator.tables.members import NO_SET, Members, cells_of_columns, members_of_cells
from validator.tables.profile import Profile
from validator.tables.reading import Evidence, Layout, Places, Reading, vetoes, yields
from validator.tables.sheet import EMPTY
from validator.tables.values import is_counting, is_number

TAKES = ("set_column", "gene_column", "description_column", "keep")
_MOST_CLUSTERS = _MOST_JUDGED_COLUMNS = 200


def named_columns(table: Profile, choices: Choices) -> tuple[int, ...]:
    """Returns the set columns that the flags name. One that is named twice has its last place."""
    positions = [table.position_of(column) for column in choices.set_column]
    return tuple(reversed(dict.fromkeys(reversed(positions))))


def possible_set_columns(table: Profile, choices: Choices, genes: Sequence[int]) -> list[Column]:
    """Returns the columns that are filled and have no other job, and so could hold names."""
    taken = set(genes)
    if choices.description_column:
        taken.add(table.position_of(choices.description_column))
    columns = [c for c in table.columns if c.filled and c.position not in taken]
    return [column for column in columns if not column.is_measure][:_MOST_JUDGED_COLUMNS]


def against_names(table: Profile, column: Column, others: Sequence[Column]) -> Iterator[Evidence]:
    """Yields what speaks against a column as the names of sets, in any layout."""
    label = table.subject(column.position)
    is_headed_so = column.role is Role.SET
    if column.role is Role.SPECIES:
        yield vetoes(f"{label} names species.")
    is_a_second_list = column.role in (Role.GENE, Role.NEGATIVE_MARKERS) and any(
        other.is_joined and without_number(other.heading) == without_number(column.heading)
        for other in table.columns
    )
    if column.is_joined or is_a_second_list:
        yield vetoes(f"{label} lists genes.")
    if column.content is Content.FLAGS and not (is_headed_so and is_heading(column.heading)):
        is_alone = sum(other.content is Content.FLAGS for other in others) == 1
        if not (is_alone and is_counting(column.sample)):
            yield vetoes(f"{label} only says yes or no.")
    has_few = column.distinct <= min(_MOST_CLUSTERS, column.filled / 2)
    has_fractions = column.content is Content.NUMBERS and not (is_headed_so or not table.header)
    if has_fractions or (_is_measured(column) and not has_few):
        yield vetoes(f"{label} holds measurements.")
    has_other_names = any(c is not column and not c.has_genes for c in others)
    if column.position == 0 and table.has_row_names and not column.repeats and has_other_names:
        yield vetoes(f"{label} only names the rows.")
    if column.role in (Role.DESCRIPTION, Role.NOTE) and any(
        c.role in (Role.SET, Role.UNKNOWN) and c.content is Content.TEXT for c in others
    ):
        yield yields(f"{label} is headed like a description or a note.")


def _is_measured(column: Column) -> bool:
    is_large = column.distinct > _MOST_CLUSTERS and not is_heading(column.heading)
    return column.content is Content.NUMBERS or (column.is_numeric and column.repeats and is_large)


def against_genes(table: Profile, choices: Choices, genes: Sequence[int]) -> Iterator[Evidence]:
    """Yields what speaks against one column as the only one of genes."""
    if len(genes) > 1 or choices.gene_column or lists_all_its_ids(table.columns[genes[0]]):
        return
    run = run_under_one_heading(table, table.columns[genes[0]])
    if len(run) > MOST_GENE_COLUMNS_OF_A_GENE or is_one_of_many(table, genes[0]):
        yield vetoes(f"{table.subject(genes[0])} is only one of many that hold genes.")


def plainly_names_sets(table: Profile, column: Column) -> bool:
    """Tells whether a column that groups the genes is sure to be meant as their sets.

    Below another heading, it may as well be something that is known about each gene of one list.
    """
    if table.header and column.heading:
        return column.role is Role.SET
    if column.role not in (Role.UNKNOWN, Role.DIRECTION) or column.id_type == "symbol":
        return False
    # Clusters are numbered from 0 or 1. Other numbers may be measured, and alike by chance.
    if column.content is Content.FLAGS or any(map(is_number, column.sample)):
        return is_counting(column.sample, column.distinct) and column.distinct > 2
    return True


def names_in(table: Profile, position: int) -> Ints:
    """Returns a column's codes as they would name sets by themselves."""
    values = table.values(position)
    return outline.filled_down(values) if outline.columns_to_fill(table, [position]) else values


def reading_by_columns(
    layout: Layout, table: Profile, choices: Choices, naming: Places, genes: Places
) -> Reading:
    """Returns the reading that takes the names and the genes from these columns."""
    described = _description_column(table, choices, naming, genes)
    flags = [*(("set_column", table.flag_value(at)) for at in naming), *gene_flag(table, genes)]
    if described is not None:
        flags.append(("description_column", table.flag_value(described)))
    filled_down = outline.columns_to_fill(table, naming)
    return Reading(layout, table, genes, naming, described, filled_down, flags=tuple(flags))


def _description_column(
    table: Profile, choices: Choices, naming: Places, genes: Places
) -> int | None:
    """Returns the chosen column, or one that is headed so and has one text for each set."""
    if choices.description_column:
        return table.position_of(choices.description_column)
    for column in table.columns:
        is_headed_so = column.role is Role.DESCRIPTION and is_heading(column.heading)
        if is_headed_so and column.position not in (*naming, *genes):
            names = outline.combined([names_in(table, at) for at in naming])
            pairs = outline.combined([names, table.values(column.position)])
            if pairs.max(initial=0) == names.max(initial=0):
                return column.position
    return None


def read_by_columns(reading: Reading) -> Members:
    """Puts the genes of each row into the set that its set columns name."""
    table, body = reading.table, reading.table.body
    parts = [
        outline.filled_down(table.values(at)) if at in reading.filled_down else table.values(at)
        for at in reading.set_columns
    ]
    _require_whole_names(reading, parts)
    _, firsts, groups = np.unique(outline.combined(parts), return_index=True, return_inverse=True)
    texts = zip(*(body.texts_of(part[firsts]) for part in parts), strict=True)
    joined = [" - ".join(filter(None, name)) for name in texts]
    first_rows: dict[str, int] = {}
    for group in np.argsort(firsts).tolist():
        if joined[group]:
            first_rows.setdefault(joined[group], int(firsts[group]))
    place = {name: at for at, name in enumerate(first_rows)}
    owners = np.array([place.get(name, NO_SET) for name in joined], np.int64)[groups]
    descriptions = []
    if reading.description_column is not None:
        starts = np.array(list(first_rows.values()), np.int64)
        descriptions = body.texts_of(body.codes_at(starts, reading.description_column))
    rows, columns = cells_of_columns(table, reading.gene_columns)
    split = reading.layout.name == "rows" or reading.has_joined_genes
    return members_of_cells(
        table, list(place), owners[rows], rows, columns, descriptions=descriptions, split=split
    )


def _require_whole_names(reading: Reading, parts: list[Ints]) -> None:
    """Refuses a row that lacks a part of its name which like rows have: it would make a new set."""
    for at, position in enumerate(reading.set_columns):
        others, is_blank = parts[:at] + parts[at + 1 :], parts[at] == EMPTY
        if not others or not is_blank.any():
            continue
        rests = outline.combined(others)
        has_a_rest = np.any(np.array(others) != EMPTY, axis=0)
        rows = np.flatnonzero(is_blank & has_a_rest & np.isin(rests, rests[~is_blank]))
        if len(rows):
            raise InputError(
                f"The {reading.table.label(position)} is blank in "
                f"{reading.table.body.place(rows[0], position)}, so it is not clear which set "
                "that row belongs to.",
                outline.FILL_IN,
            )


def repeated_names(reading: Reading) -> bool:
    """Tells whether lines with different genes have one name.

    Merged cells repeat a name together with its genes, which does no harm.
    """
    table = reading.table
    parts = [names_in(table, at) for at in reading.set_columns]
    genes = outline.combined([table.values(at) for at in reading.gene_columns])
    has_genes = np.any([table.values(at) != EMPTY for at in reading.gene_columns], axis=0)
    chosen = has_genes & np.any(np.array(parts) != EMPTY, axis=0)
    names = outline.combined([part[chosen] for part in parts])
    return bool(outline.combined([names, genes[chosen]]).max(initial=0) > names.max(initial=0))
