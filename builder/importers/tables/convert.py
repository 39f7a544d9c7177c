"""Turns a file of any container and layout into named sets."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import IO

from builder.importers.named_sets import NamedSet
from builder.importers.tables import doubts, json_sets, typed_sets
from builder.importers.tables.body import Account
from builder.importers.tables.choices import ChoiceNeeded, Choices, Option, UsedChoices
from builder.importers.tables.column_roles import layout_options
from builder.importers.tables.one_sheet import OpenSheet, Setting
from builder.importers.tables.sheet import Sheet, delimited_rows
from builder.importers.tables.workbook import Workbook, open_workbook
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.quoting import closest, count, listing, quote
from validator.core.rule import RuleError
from validator.core.tally import Tally
from validator.gmt.shape import (
    DESCRIPTIONS,
    Layout,
    has_row_numbers,
    is_json,
    is_plainly_gmt,
    is_run_of_genes,
)
from validator.gmt.table import separator_of
from validator.io.lines import Block, read_blocks, with_head
from validator.io.unpack import workbook_in

_SHOWN_DATES = 20


@dataclass(frozen=True)
class Conversion:
    """The sets of a table, and how it was read."""

    sets: list[NamedSet]
    choices: Choices
    """Those that give the same sets again."""
    understood: list[str]
    warnings: list[str]


def convert(file: IO[bytes], choices: Choices, setting: Setting) -> Conversion | None:
    """Converts a file. Returns None for one that is to be checked as a GMT file, as it is.

    Raises ChoiceNeeded where it can be read in several ways.
    """
    account = Account()
    with workbook_in(file, setting.limits) as packed:
        if packed:
            with open_workbook(packed, setting.limits) as workbook:
                return _finished(
                    *_of_workbook(workbook, choices, setting, account), setting, account
                )
    file.seek(0)
    if choices.sheet or choices.layout is Layout.SHEETS:
        raise InputError("The file is no workbook, so it has no sheets.", "Leave that flag out.")
    guessed = Tally()
    try:
        head, blocks = with_head(read_blocks(file, setting.limits, setting.encoding, guessed))
    except RuleError:
        # The check explains a file that is no text at all.
        return None
    converted: tuple[list[NamedSet], Choices] | None
    if is_json(head) or choices.layout is Layout.JSON:
        converted = _of_json(blocks, choices, setting, account)
    else:
        converted = _of_text(head, blocks, choices, setting, account)
    if guessed.count:
        account.warnings.append(
            f"The file is not UTF-8, and was read as Windows-1252: {guessed.examples()}. "
            "If that looks wrong, give --encoding mac_roman."
        )
    return _finished(*converted, setting, account) if converted else None


def _of_text(
    head: bytes, blocks: Iterator[Block], choices: Choices, setting: Setting, account: Account
) -> tuple[list[NamedSet], Choices] | None:
    lines = head.decode().split("\n")[:-1][:1000]
    separator = separator_of(lines)
    may_be_gmt = choices in (Choices(), Choices(Layout.GMT))
    if may_be_gmt and separator == "\t" and is_plainly_gmt(lines):
        return None
    # No program writes a space after its commas, so such a file is no GMT file whatever is said.
    may_be_typed = b"\t" not in head and (choices.layout is not Layout.GMT or b", " in head)
    if may_be_typed and typed_sets.are_typed_sets(lines, setting.indexes):
        return _of_typed_sets(blocks, choices, setting, account)
    rows = delimited_rows(blocks, separator)
    try:
        sheet = OpenSheet(Sheet(None, rows), setting)
    except InputError:
        # The check explains a GMT file with a stray quote, or one that is too large.
        if may_be_gmt and separator == "\t":
            return None
        raise
    is_a_list = is_run_of_genes(sheet.table) and not choices.layout and b"\t" not in head
    if is_a_list and len(sheet.table.rows) == 1:
        return sheet.convert(Choices(Layout.LIST) if may_be_gmt else choices, account)
    if may_be_gmt and not is_a_list and (choices.layout or sheet.layout in (None, Layout.GMT)):
        if separator == "\t" and not has_row_numbers(sheet.table):
            return None
        if sheet.layout is Layout.GMT and separator != "\t" and not choices.layout:
            doubts.require_no_names_above(sheet.table)
            raise doubts.about_gmt_without_tabs(sheet.table, separator)
    return sheet.convert(choices, account)


def _of_typed_sets(
    blocks: Iterator[Block], choices: Choices, setting: Setting, account: Account
) -> tuple[list[NamedSet], Choices]:
    account.understood.append("Cut each line after its name, into the columns Set and Genes.")
    sheet = OpenSheet(Sheet(None, typed_sets.typed_rows(blocks, setting.indexes)), setting)
    # Else a first line of unknown genes could pass for a part of the header.
    sheet.table = sheet.table.with_header_at(0)
    if choices.layout in (None, Layout.GMT):
        choices = replace(choices, layout=Layout.ROWS)
    return sheet.convert(replace(choices, gene_column=choices.gene_column or "Genes"), account)


def _of_json(
    blocks: Iterator[Block], choices: Choices, setting: Setting, account: Account
) -> tuple[list[NamedSet], Choices]:
    text, most = bytearray(), setting.limits.json_bytes
    for block in blocks:
        text += block.data
        if len(text) > most:
            raise over_limit("The JSON is too large", "json_bytes", most)
    value = json_sets.parse_json(bytes(text))
    as_table = replace(choices, layout=None) if choices.layout is Layout.JSON else choices
    if as_table == Choices() and (sets := json_sets.sets_of_lists(value, setting.indexes)):
        account.understood.append("Took a set from each key.")
        return sets, Choices(Layout.JSON)
    rows = json_sets.rows_of_json(value)
    if json_sets.keys_name_the_sets(rows) and not as_table.set_column:
        as_table = replace(as_table, set_column=(json_sets.KEY_HEADING,))
    sheet = OpenSheet(Sheet(None, iter(rows)), setting)
    if sheet.layout is Layout.GMT and not as_table.layout:
        as_table = replace(as_table, layout=Layout.ROWS)
    sets, used = sheet.convert(as_table, account)
    return sets, used if choices.layout not in (None, Layout.JSON) else replace(
        used, layout=Layout.JSON
    )


def _of_workbook(
    workbook: Workbook, choices: Choices, setting: Setting, account: Account
) -> tuple[list[NamedSet], Choices]:
    if choices.layout is Layout.JSON:
        raise InputError("The file is a workbook, not JSON.", "Leave out --layout.")
    if choices.sheet:
        names = [_sheet_named(workbook, choices.sheet)]
    else:
        names = [name for name in workbook.files if name not in workbook.hidden]
    sheets = {name: OpenSheet(workbook.sheet(name), setting) for name in names}
    with_genes = {name: sheet for name, sheet in sheets.items() if sheet.layout}
    sheets = with_genes or {name: sheet for name, sheet in sheets.items() if sheet.table.rows}
    if not sheets:
        raise InputError("The workbook or sheet is empty.", "Check that this is the right one.")
    if not choices.sheet and (skipped := [name for name in workbook.files if name not in sheets]):
        account.warnings.append(
            f"Skipped {count(len(skipped), 'sheet')}, hidden or without known genes: "
            f"{listing(map(quote, skipped))}."
        )
    if workbook.has_hidden_rows:
        account.warnings.append(
            "The workbook has rows that are hidden or filtered out. They are read like the others. "
            "To leave them out, give --keep, or copy the rows that you see into a new workbook."
        )
    are_lists = all(sheet.layout is Layout.LIST for sheet in sheets.values())
    if choices.layout is Layout.SHEETS or (len(sheets) > 1 and are_lists and not choices.layout):
        sets = _set_of_each_sheet(workbook, list(sheets), choices, setting, account)
        return sets, replace(choices, layout=Layout.SHEETS)
    if len(sheets) > 1:
        options = [
            Option("sheet", name, DESCRIPTIONS[sheet.layout] if sheet.layout else "")
            for name, sheet in sheets.items()
        ]
        raise ChoiceNeeded("Several sheets hold genes.", layout_options(Layout.SHEETS) + options)
    ((name, sheet),) = sheets.items()
    if choices.sheet and len(workbook.files) > 1:
        sheet.list_name = name
    sets, used = sheet.convert(choices, account)
    return sets, replace(used, sheet=choices.sheet and name)


def _sheet_named(workbook: Workbook, asked: str) -> str:
    if asked in workbook.files:
        return asked
    near = closest(asked, workbook.files)
    hint = f"Give --sheet {listing(map(quote, workbook.files), 20, 'or')}."
    raise InputError(
        f"The workbook has no sheet {quote(asked)}.",
        f"Did you mean {quote(near)}?" if near else hint,
    )


def _set_of_each_sheet(
    workbook: Workbook, names: list[str], choices: Choices, setting: Setting, account: Account
) -> list[NamedSet]:
    """Makes a set of each sheet. With a set column, each sheet has several, named after both."""
    sets = []
    layout = None if choices.set_column else Layout.LIST
    for name in names:
        sheet = OpenSheet(workbook.sheet(name), setting)
        sheet.list_name = name
        if layout and sheet.has_several_sets():
            account.warnings.append(
                f"The sheet {quote(name)} seems to hold several sets, which are now one. "
                "To keep them apart, give --set-column."
            )
        found, _ = sheet.convert(replace(choices, layout=layout), account)
        if not found:
            found = [NamedSet(name, "", [])]
        elif choices.set_column:
            found = [replace(one, name=f"{name} - {one.name}") for one in found]
        sets += found
    return sets


def _finished(
    sets: list[NamedSet], choices: Choices, setting: Setting, account: Account
) -> Conversion:
    account.warn_of_empty_sets(one.name for one in sets if not one.genes)
    sets = [one for one in sets if one.genes]
    if not sets:
        hint = "Loosen --keep." if choices.keep else "Check --layout and --gene-column."
        raise InputError("No set is left with a gene.", hint)
    if account.dates:
        account.warnings.append(
            f"A spreadsheet has turned {count(len(account.dates), 'gene')} into a date: "
            f"{listing(account.dates, _SHOWN_DATES)}. A date can stand for two genes, so none is "
            "guessed. Type them again, in cells formatted as text."
        )
    assert choices.layout
    understood = [f"The file has {DESCRIPTIONS[choices.layout]}.", *account.understood]
    used = UsedChoices(
        **vars(choices), encoding=setting.encoding, has_descriptions=setting.has_descriptions
    )
    return Conversion(sets, used, understood, account.warnings)
