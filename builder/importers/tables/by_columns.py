"""Converts the layouts in which each set has a column: wide tables and matrices."""

import re
import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from builder.importers.named_sets import NamedSet
from builder.importers.tables import column_roles, outline
from builder.importers.tables.body import Account, Body, cell_name
from builder.importers.tables.choices import Choices
from builder.importers.tables.directions import find_mixed
from builder.importers.tables.keep import Condition
from validator.core.errors import InputError
from validator.core.quoting import listing, quote
from validator.genes.files import Genes
from validator.gmt.columns import NO, YES, Content, TableColumn, is_blank, is_date, is_number
from validator.gmt.shape import gene_columns, of_the_main_type
from validator.gmt.table import Row


def sets_of_wide(body: Body, choices: Choices, account: Account) -> list[NamedSet]:
    """Returns a set for each column of genes, named by its heading."""
    lists = _lists(body, choices)
    names = _names_of_lists(body, lists)
    descriptions = _description_row(body, names, lists)
    # scanpy writes several columns for each cluster, such as 0_n for names and 0_l for changes.
    taken = set(lists)
    own = {position: _statistics_of(body, position, taken) for position in lists}
    conditions = [Condition.parse(text) for text in choices.keep]
    of_each = [c for c in conditions if all(c.column.lstrip("_") in s for s in own.values())]
    of_all = [t for t, c in zip(choices.keep, conditions, strict=True) if c not in of_each]
    outline.keep_rows(body, of_all, account)

    sets, mixed = [], []
    for position, name in zip(lists, names, strict=True):
        cells = body.cells(position)
        for condition in of_each:
            holds = body.holds(condition, own[position][condition.column.lstrip("_")])
            cells = [cell if kept else "" for cell, kept in zip(cells, holds, strict=True)]
        body.note_dates(position, cells, account)
        filled = [not body.table.is_empty(cell) for cell in cells]
        if own[position]:
            name = re.sub(r"[_.][A-Za-z]+$", "", name) if name == body.heading(position) else name
            owners = [name if is_filled else "" for is_filled in filled]
            endings = {at: ending for ending, at in own[position].items()}
            if found := find_mixed(body, list(endings), owners):
                mixed.append(endings[found.position] + found.only_up)
        sets.append(NamedSet(name, descriptions.get(position, ""), list(compress(cells, filled))))
    if mixed:
        account.warnings.append(
            f"Up and down genes are together in {len(mixed):,} of the sets. For the up genes "
            f"alone, each set's by its own column, add --keep {shlex.quote(mixed[0])}."
        )
    used = {*lists, *(position for found in own.values() for position in found.values())}
    account.understood.append(f"Took a set from each of {len(lists):,} columns.")
    _note_unused(body, used, account)
    return sets


def _lists(body: Body, choices: Choices) -> list[int]:
    """Returns the columns that list genes.

    One that is mostly unknown is the validator's to judge.
    """
    table = body.table
    if choices.gene_column:
        return [body.position_of(choices.gene_column)]
    sure = {column.position for column in of_the_main_type(gene_columns(table))}
    is_entrez = any(table.columns[position].id_type == "entrez" for position in sure)

    def is_list(column: TableColumn) -> bool:
        if column.position in sure:
            return not (is_entrez and column_roles.STATISTIC.fullmatch(column.heading))
        if column.position == 0 and table.has_row_names:
            return False
        could_be = column.content is Content.TEXT or (
            column.has_genes and column.id_type != "entrez"
        )
        if is_entrez and column.content is Content.WHOLE_NUMBERS and column.position > 0:
            could_be = not column_roles.STATISTIC.fullmatch(column.heading)
        return could_be and any(cell in table.genes for cell in column.cells)

    lists = [column.position for column in table.columns if is_list(column)]
    if not lists:
        raise InputError(
            "No column holds genes that this feedstock knows.",
            "Check --layout, and that the feedstock has gene files for the species.",
        )
    return lists


def _names_of_lists(body: Body, lists: list[int]) -> list[str]:
    """Returns the headings, or else a row above them that names groups of columns."""
    table = body.table
    for row in [table.header, *table.rows[: table.body_at][::-1]]:
        names = [_name_over(row, position, row is not table.header) for position in lists]
        if all(names) and len(set(names)) == len(names):
            return names
    if table.header_at:
        # A merged cell, such as a contrast, stands over columns whose headings come again.
        above = table.rows[table.header_at - 1]
        parts = [(_name_over(above, at, may_be_merged=True), body.heading(at)) for at in lists]
        if all(map(all, parts)) and len(set(parts)) == len(parts):
            return [" - ".join(pair) for pair in parts]
    headings = Counter(body.heading(position) for position in lists)
    if "" in headings:
        first = next(position for position in lists if not body.heading(position))
        message = f"Column {first + 1} holds genes, but has no heading."
    else:
        message = f"Several columns of genes are headed {quote(headings.most_common(1)[0][0])}."
    hint = "Give each set its own name in the first row, or take one column with --gene-column."
    raise InputError(message, hint)


def _name_over(row: Row, position: int, may_be_merged: bool) -> str:
    if not may_be_merged:
        return row[position] if position < len(row) else ""
    return next(filter(None, row[: position + 1][::-1]), "")


def _description_row(body: Body, names: list[str], lists: list[int]) -> dict[int, str]:
    """Returns the descriptions that a GMX file has below its names, by column."""
    table = body.table
    if table.header_at is None or table.body_at != table.header_at + 2:
        return {}
    row = table.rows[table.header_at + 1]
    if names != [body.heading(position) for position in lists]:
        return {}
    return {position: text for position, text in enumerate(row) if not is_blank(text)}


def _statistics_of(body: Body, position: int, lists: set[int]) -> dict[str, int]:
    """Returns the numeric columns that follow a list, by the ending of their headings."""
    found = {}
    for at in range(position + 1, len(body.table.columns)):
        column = body.table.columns[at]
        if column.position in lists or not (column.is_numeric or column.id_type == "entrez"):
            break
        stem = re.sub(r"[A-Za-z]+$", "", body.heading(position))
        if stem.endswith(("_", ".")) and not column.heading.startswith(stem):
            break
        if stem or column_roles.STATISTIC.fullmatch(column.heading):
            found[column.heading.removeprefix(stem)] = column.position
    return found


def _note_unused(body: Body, used: set[int], account: Account) -> None:
    unused = [at for at in range(body.width) if at not in used and any(body.cells(at))]
    if body.table.has_row_names and 0 in unused:
        unused.remove(0)
    if unused:
        account.warnings.append(f"Made no set of {listing(map(body.label, unused))}.")


def sets_of_matrix(
    body: Body, choices: Choices, species: Sequence[Genes], account: Account
) -> tuple[list[NamedSet], Choices]:
    """Returns a set for each column of 0 and 1, and the choices with the column of genes."""
    genes_at = column_roles.gene_column(body, choices, [], species)
    outline.keep_rows(body, choices.keep, account)
    genes = body.cells(genes_at)
    body.note_dates(genes_at, genes, account)
    sets, used = [], {genes_at}
    for position in range(body.width):
        column = body.table.columns[position] if position < len(body.table.columns) else None
        is_row_numbers = column and position == 0 and column.could_number_rows
        if position == genes_at or is_row_numbers or (column and column.has_genes):
            continue
        has_fractions = column and column.content is Content.NUMBERS
        if has_fractions and column_roles.STATISTIC.fullmatch(body.heading(position)):
            continue
        cells = body.cells(position)
        odd = {cell for cell in set(cells) if not is_blank(cell) and cell.lower() not in YES | NO}
        is_text = column is None or column.content is Content.TEXT
        if is_text and sum(cell in odd for cell in cells) * 2 > sum(map(bool, cells)):
            continue
        if odd:
            _refuse_value(body.place(cells.index(min(odd)), position), min(odd))
        members = [gene for gene, cell in zip(genes, cells, strict=True) if cell.lower() in YES]
        if members and not body.heading(position):
            hint = "Give each set its name in the first row. If this is no matrix, give --layout."
            raise InputError(f"Column {position + 1} marks genes, but has no heading.", hint)
        members = [gene for gene in members if not body.table.is_empty(gene)]
        sets.append(NamedSet(body.heading(position), "", members))
        used.add(position)
    account.understood.append(
        f"Took genes from {body.label(genes_at)}, and a set from each column."
    )
    _note_unused(body, used, account)
    return sets, replace(choices, gene_column=body.flag_value(genes_at))


def sets_of_matrix_across(
    sheet: str | None, rows: list[tuple[int, Row]], account: Account
) -> list[NamedSet]:
    """Returns a set for each row of a matrix whose first row holds the genes."""
    (top, genes), *others = rows
    if all(len(row) == len(genes) + 1 for _, row in others):
        genes = ["", *genes]
    dates = (at for at, gene in enumerate(genes) if is_date(gene))
    account.dates += (f"{cell_name(sheet, top, at)} ({quote(genes[at])})" for at in dates)
    sets = []
    for number, row in others:
        for position, cell in enumerate(row[1:], 1):
            if not is_blank(cell) and cell.lower() not in YES | NO:
                _refuse_value(cell_name(sheet, number, position), cell)
        marked = zip(genes[1:], row[1:], strict=False)
        sets.append(NamedSet(row[0], "", [g for g, cell in marked if g and cell.lower() in YES]))
    account.understood.append("Took genes from the first row, and a set from each other row.")
    return sets


def _refuse_value(place: str, cell: str) -> None:
    kind = "A weight or a sign" if is_number(cell) else "That"
    raise InputError(
        f"The matrix has {quote(cell)} in {place}. {kind} does not say whether the gene belongs.",
        "Write 1 where it does and 0 where it does not. For one set, use --layout list with "
        "--keep.",
    )
