"""Converts rows that are laid out as in a GMT file, but are in a workbook, a CSV or numbered."""

from collections.abc import Iterable

from builder.importers.named_sets import NamedSet
from builder.importers.tables.body import Account, cell_name
from builder.importers.tables.joined import split_genes
from builder.importers.tables.sheet import NumberedRow
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.gmt.columns import is_blank, is_date
from validator.gmt.shape import has_row_numbers
from validator.gmt.table import Table


def sets_of_gmt_rows(
    sheet: str | None,
    table: Table,
    rows: Iterable[NumberedRow],
    has_descriptions: bool | None,
    account: Account,
) -> list[NamedSet]:
    """Returns a set for each row: its name, perhaps a description, and then genes."""
    name_at = 1 if has_row_numbers(table) else 0
    if has_descriptions is None:
        has_descriptions = _has_descriptions(table, name_at)
    first_gene = name_at + 2 if has_descriptions else name_at + 1
    account.understood.append(
        f"Took names from column {name_at + 1}, and genes from column {first_gene + 1} on."
    )
    sets = []
    for number, row in rows:
        if row[0].startswith("#") and not any(row[1:]):
            continue
        name, description, *_ = [*row[name_at:], "", ""]
        if not name:
            raise InputError(f"{cell_name(sheet, number, name_at)} has no name.", "Name that set.")
        genes = []
        for position, cell in enumerate(row[first_gene:], first_gene):
            if is_date(cell):
                account.dates.append(f"{cell_name(sheet, number, position)} ({quote(cell)})")
            if cell in table.genes and table.genes[cell].joined:
                genes += split_genes(cell, table.genes[cell].id_type)
            elif not table.is_empty(cell):
                genes.append(cell)
        sets.append(NamedSet(name, description if has_descriptions else "", genes))
    return sets


def one_set_of_all_cells(
    name: str, sheet: str | None, table: Table, rows: Iterable[NumberedRow], account: Account
) -> NamedSet:
    """Returns the set of a list whose genes run along its lines."""
    id_type = next((cell.id_type for cell in table.genes.values()), None)
    genes = []
    for number, row in rows:
        for position, cell in enumerate(row):
            if is_date(cell):
                account.dates.append(f"{cell_name(sheet, number, position)} ({quote(cell)})")
                genes.append(cell)
            elif not (table.is_empty(cell) or row[0].startswith("#")):
                genes += split_genes(cell, id_type)
    account.understood.append("Took genes from every cell.")
    return NamedSet(name, "", genes)


def _has_descriptions(table: Table, name_at: int) -> bool:
    second = [row[name_at + 1] for row in table.body if len(row) > name_at + 1]
    if not any(cell in table.genes and not table.genes[cell].guessed for cell in second):
        return True
    filled = [cell for cell in second if not is_blank(cell)]
    if sum(cell in table.genes for cell in filled) * 2 <= len(filled):
        return True
    raise InputError(
        f"Column {name_at + 2} would describe the sets, but it holds genes.",
        "If each row is a set whose genes start there, give --no-descriptions. If that column "
        "describes it, give --has-descriptions. If each column is a set, give --layout wide.",
    )
