"""Converts one sheet: tells its layout from its first rows, and then reads all of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

from builder.importers.named_sets import NamedSet
from builder.importers.tables import by_columns, doubts
from builder.importers.tables.body import Account, Body, row_numbers
from builder.importers.tables.by_rows import sets_of_rows
from builder.importers.tables.choices import ChoiceNeeded, Choices
from builder.importers.tables.column_roles import STATISTIC, layout_options
from builder.importers.tables.gmt_rows import one_set_of_all_cells, sets_of_gmt_rows
from builder.importers.tables.sheet import NumberedRow, Sheet
from builder.importers.tables.typed_sets import warn_of_genes_in_names
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.core.settings import Limits
from validator.genes.files import Genes
from validator.genes.index import GeneIndex
from validator.gmt.columns import Content
from validator.gmt.shape import Layout, has_genes_across, is_run_of_genes, tell_layout
from validator.gmt.table import Table

_JUDGED_ROWS, _JUDGED_CELLS, _FEWEST_JUDGED_ROWS = 1000, 100_000, 20


@dataclass(frozen=True)
class Setting:
    """What a conversion works with, apart from the file and the choices."""

    species: Sequence[Genes]
    """Those whose genes the file may hold."""
    limits: Limits
    name: str
    """What to call a set that nothing else names."""
    encoding: str | None = None
    has_descriptions: bool | None = None

    @property
    def indexes(self) -> list[GeneIndex]:
        """Every type of identifier of every species."""
        return [genes.index(id_type) for genes in self.species for id_type in genes.columns]


class OpenSheet:
    """A sheet whose first rows have been judged."""

    def __init__(self, sheet: Sheet, setting: Setting) -> None:
        self._sheet, self._setting = sheet, setting
        self._head = _first_rows(sheet)
        self.layout, self.table = tell_layout([row for _, row in self._head], setting.indexes)
        self.list_name = setting.name
        """What to call the set, if the sheet is one list."""

    def has_several_sets(self) -> bool:
        """Tells whether the first rows show more than one set."""
        if self.layout is not Layout.LONG:
            return self.layout is not Layout.LIST
        groups = (c for c in self.table.columns if c.repeats and not STATISTIC.fullmatch(c.heading))
        return any(len(set(column.cells)) > 1 for column in groups)

    def convert(self, choices: Choices, account: Account) -> tuple[list[NamedSet], Choices]:
        """Returns the sets, and the choices that would give them again."""
        name, setting = self._sheet.name, self._setting
        if not self._head:
            raise InputError("The table is empty.", "Check that this is the right file or sheet.")
        layout = choices.layout or self._likely_layout(choices)
        _require_fitting_flags(layout, choices, self.table)
        choices_made = replace(choices, layout=layout)
        if layout is Layout.MATRIX and has_genes_across(self.table):
            rows = [*self._head, *self._sheet.rows]
            return by_columns.sets_of_matrix_across(name, rows, account), choices_made
        if layout is Layout.LIST and self._has_genes_in_every_cell(choices):
            rows = [*self._head, *self._sheet.rows]
            one = one_set_of_all_cells(self.list_name, name, self.table, rows, account)
            return [one], choices_made
        table = self._with_header(layout, choices)
        self._describe_top(table, account)
        data = chain(self._head[table.body_at :], self._sheet.rows)
        if layout is Layout.GMT:
            doubts.require_no_names_above(table)
            sets = sets_of_gmt_rows(name, table, data, setting.has_descriptions, account)
            warn_of_genes_in_names([one.name for one in sets], setting.indexes, account)
            return sets, choices_made
        body = Body(name, table, data, setting.limits)
        if layout in (Layout.WIDE, Layout.LIST):
            doubts.require_one_table(body, setting.indexes, account)
        if not (choices.layout or choices.set_column):
            doubts.require_no_late_column(body, layout)
        if layout is Layout.WIDE:
            return by_columns.sets_of_wide(body, choices, account), choices_made
        if layout is Layout.MATRIX:
            return by_columns.sets_of_matrix(body, choices_made, setting.species, account)
        doubts.require_no_shifted_cells(body)
        sets, used = sets_of_rows(body, layout, choices, setting.species, self.list_name, account)
        return sets, replace(used, layout=layout)

    def _likely_layout(self, choices: Choices) -> Layout:
        table, layout = self.table, self.layout
        if choices.set_column:
            return Layout.ROWS if self._has_joined_genes() else Layout.LONG
        if is_run_of_genes(table) and not choices.gene_column:
            raise ChoiceNeeded(
                "Every line starts with genes. The first of each may name a set, or all may be "
                "one list.",
                layout_options(Layout.LIST, Layout.GMT, Layout.WIDE),
            )
        if layout is None and choices.gene_column:
            raise ChoiceNeeded(
                "No column holds known genes, so the layout cannot be told.",
                layout_options(Layout.LONG, Layout.ROWS, Layout.LIST),
            )
        if layout is None and len(table.rows) == 1:
            raise InputError(
                "The table has only one row, with no gene that this feedstock knows.",
                "Check that the rows below the header were saved, and that this is the right file.",
            )
        if layout is None:
            raise InputError(
                "No column holds genes that this feedstock knows.",
                "Check that it has gene files for the species. Or give --layout and "
                "--gene-column, and the check will say why the identifiers do not match.",
            )
        if layout is Layout.GMT and (choices.gene_column or choices.keep):
            return Layout.ROWS
        if doubt := doubts.about_layout(layout, table):
            raise doubt
        return layout

    def _has_genes_in_every_cell(self, choices: Choices) -> bool:
        is_one_line = len(self._head) == 1 and not any(c.is_numeric for c in self.table.columns)
        is_run = is_one_line or is_run_of_genes(self.table)
        return is_run and not (choices.gene_column or choices.keep)

    def _has_joined_genes(self) -> bool:
        return any(column.content is Content.JOINED_GENES for column in self.table.columns)

    def _with_header(self, layout: Layout, choices: Choices) -> Table:
        """Returns the table, with its first row as the header where the choices need one."""
        table = self.table
        named = {*choices.set_column, choices.gene_column, choices.description_column}
        by_heading = {name for name in named if name and not name.lstrip("#").isdigit()}
        if not by_heading <= set(table.header):
            for at, row in enumerate(table.rows[:50]):
                if by_heading <= set(row):
                    return table.with_header_at(at)
        if layout is Layout.WIDE and not table.header:
            return table.with_header_at(table.body_at)
        return table

    def _describe_top(self, table: Table, account: Account) -> None:
        numbers = [number for number, _ in self._head[: table.body_at]]
        where = f" of the sheet {quote(self._sheet.name)}" if self._sheet.name else ""
        if table.header_at is not None and (header := numbers.pop(table.header_at)):
            account.understood.append(f"Took row {header}{where} as the header.")
        if numbers:
            account.understood.append(f"Took no genes from {row_numbers(numbers)}{where}.")


def _first_rows(sheet: Sheet) -> list[NumberedRow]:
    rows: list[NumberedRow] = []
    width = 0
    for number, row in sheet.rows:
        if row[0].startswith("#") and not any(row[1:]):
            continue
        rows.append((number, row))
        width = max(width, len(row))
        is_large = len(rows) * width >= _JUDGED_CELLS and len(rows) >= _FEWEST_JUDGED_ROWS
        if is_large or len(rows) == _JUDGED_ROWS:
            break
    return rows


def _require_fitting_flags(layout: Layout, choices: Choices, table: Table) -> None:
    """Refuses flags that the layout would ignore."""
    given = {
        "--set-column": choices.set_column,
        "--description-column": choices.description_column,
        "--gene-column": choices.gene_column,
        "--keep": choices.keep,
    }
    taken = {Layout.GMT: [], Layout.LONG: list(given), Layout.ROWS: list(given)}.get(
        layout, ["--gene-column", "--keep"]
    )
    if layout is Layout.MATRIX and has_genes_across(table):
        taken = []
    for flag, value in given.items():
        if value and flag not in taken:
            message = f"{flag} has no meaning for this table in the layout {layout}."
            raise InputError(message, "Leave it out, or give another --layout.")
