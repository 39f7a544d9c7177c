"""Turns a file of any container and layout into named sets."""

from collections.abc import Iterator
from dataclasses import replace
from typing import IO, Any

from builder.convert.context import ConversionContext
from builder.convert.conversion import Conversion
from builder.convert.nested import convert_nested
from builder.convert.one_table import convert_table, decision_on
from builder.convert.sheets import convert_workbook
from builder.convert.sources import json as json_sets
from builder.convert.sources import typed as typed_sets
from builder.convert.sources.garnett import MarkerFile
from builder.convert.sources.r import convert_r_data
from builder.convert.sources.workbook import read_workbook
from validator.core.errors import InputError
from validator.core.general_rules import LimitError, over_limit
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.core.tally import Tally
from validator.io.document import marked_encoding
from validator.io.lines import BLOCK_BYTES, Block, read_blocks, with_head
from validator.io.unpack import r_data_in, unpacked, workbook_in
from validator.rules.repairs import ENCODING_GUESSED
from validator.tables.at_a_glance import is_garnett, is_json, is_plainly_gmt, is_yaml
from validator.tables.choices import Choices
from validator.tables.decide import Decision
from validator.tables.delimited import delimited_rows, separator_of
from validator.tables.gmt_faults import has_row_numbers
from validator.tables.layouts import JSON, SHEETS, gmt
from validator.tables.sheet import Sheet

_PROBED_BYTES = 1 << 16


def convert(file: IO[bytes], choices: Choices, context: ConversionContext) -> Conversion | None:
    """Converts a file. Returns None for one that is to be checked as a GMT file, as it is.

    Raises ChoiceNeeded where it can be read in several ways.
    """
    say, limits = context.say, context.limits
    with workbook_in(file, limits) as packed:
        if packed:
            return convert_workbook(read_workbook(packed, limits), choices, context)
    file.seek(0)
    with r_data_in(file, limits) as r_data:
        if r_data:
            return convert_r_data(r_data, choices, context)
    file.seek(0)
    if choices.sheet or choices.layout == SHEETS:
        name = say.field("sheet" if choices.sheet else "layout")
        raise InputError("The file is no workbook, so it has no sheets.", f"Leave out {name}.")
    guessed = Tally()
    conversion: Conversion | None
    if format_name := _nested_format(file, choices, context):
        text = _whole_text(file, choices, context, guessed, format_name)
        conversion = convert_nested(
            _parsed(text, format_name, limits), choices, context, format_name
        )
    else:
        try:
            head, blocks = with_head(read_blocks(file, limits, choices.encoding, guessed))
        except RuleError:
            # The check explains a file that is no text at all.
            return None
        conversion = _of_text(head, blocks, choices, context)
    if conversion and guessed.count:
        warning = ENCODING_GUESSED.finding(
            f"The file is not UTF-8, and was read as Windows-1252: {guessed.examples()}.",
            f"If that looks wrong, add {say.setting('encoding', 'mac_roman')}.",
        )
        return replace(conversion, findings=[warning, *conversion.findings])
    return conversion


def _nested_format(file: IO[bytes], choices: Choices, context: ConversionContext) -> str | None:
    """Returns "JSON", "YAML" or None, from the first bytes alone: a line may have any length."""
    try:
        with unpacked(file, context.limits) as layer:
            start = layer.read(_PROBED_BYTES)
    except RuleError:
        return None
    finally:
        file.seek(0)
    text = start.decode(marked_encoding(start) or "utf-8", errors="ignore").lstrip("\ufeff")
    text = text.replace("\r", "\n")
    if is_json(text.encode()):
        return "JSON"
    if is_yaml(text.encode()):
        lines = text.split("\n")[: -1 if len(start) == _PROBED_BYTES else None]
        if choices.layout == JSON or not typed_sets.need_no_yaml(lines, context.finder):
            return "YAML"
    return "JSON" if choices.layout == JSON else None


def _parsed(text: bytes, format_name: str, limits: Limits) -> Any:
    if format_name == "JSON":
        return json_sets.parse_json(text, limits)
    # PyYAML is loaded only when it is needed.
    from builder.convert.sources.yaml import parse_yaml

    return parse_yaml(text, limits)


def _whole_text(
    file: IO[bytes], choices: Choices, context: ConversionContext, guessed: Tally, format_name: str
) -> bytes:
    most = context.limits.json_bytes
    limits = context.limits.model_copy(update={"line_bytes": most + BLOCK_BYTES})
    too_large, text = over_limit(f"The {format_name} is too large", "json_bytes", most), bytearray()
    try:
        for block in read_blocks(file, limits, choices.encoding, guessed):
            text += block.data
            if len(text) > most:
                raise too_large
    except LimitError as error:
        raise too_large if error.setting == "line_bytes" else error from None
    return bytes(text)


def _of_text(
    head: bytes, blocks: Iterator[Block], choices: Choices, context: ConversionContext
) -> Conversion | None:
    if is_garnett(head):
        return _of_garnett(blocks, choices, context)
    lines = head.decode().split("\n")[:-1][:1000]
    separator = separator_of(lines)
    how_to_read = replace(choices, encoding=None, has_descriptions=None)
    may_stay = separator == "\t" and how_to_read in (Choices(), Choices(gmt.LAYOUT.name))
    may_stay &= not context.converts_gmt
    if may_stay and is_plainly_gmt(lines):
        return None
    # No program writes a space after its commas, so such a file is no GMT file whatever is said.
    may_be_typed = b"\t" not in head and (choices.layout != gmt.LAYOUT.name or b", " in head)
    if may_be_typed and typed_sets.are_typed_sets(lines, context.finder):
        return _of_typed_sets(blocks, choices, context)
    try:
        sheet = Sheet.of(delimited_rows(blocks, separator), context.limits.table_cells)
    except InputError:
        # The check explains a GMT file with a stray quote, or one that is too large.
        if may_stay:
            return None
        raise
    decision = decision_on(replace(sheet, separator=separator), choices, context)
    if may_stay and _is_for_the_check(decision):
        return None
    table = convert_table(decision, choices, context, context.name)
    return Conversion.of([table], table.choices_to_repeat())


def _is_for_the_check(decision: Decision) -> bool:
    """Tells whether a file with tabs is a GMT file as it stands, or else is no table either.

    What column 2 holds is then for the entry to say.
    """
    table = decision.table
    if not decision.rivals:
        return bool(decision.choices.layout) or not (table.header and table.fits_header)
    is_gmt = all(rival.reading.layout is gmt.LAYOUT for rival in decision.rivals)
    return is_gmt and not decision.doubts and not has_row_numbers(table)


def _of_typed_sets(
    blocks: Iterator[Block], choices: Choices, context: ConversionContext
) -> Conversion:
    sheet = Sheet.of(typed_sets.typed_rows(blocks, context.finder), context.limits.table_cells)
    layout = "rows" if choices.layout in (None, gmt.LAYOUT.name) else choices.layout
    fixed = replace(choices, layout=layout, gene_column=choices.gene_column or "Genes")
    table = convert_table(decision_on(sheet, fixed, context), fixed, context, context.name)
    return Conversion.of([table], table.choices_to_repeat())


def _of_garnett(
    blocks: Iterator[Block], choices: Choices, context: ConversionContext
) -> Conversion:
    markers = MarkerFile(blocks)
    sheet = Sheet.of(markers.rows(), context.limits.table_cells)
    fixed = replace(choices, layout="long", set_column=("cell type",), gene_column="gene")
    table = convert_table(decision_on(sheet, fixed, context), fixed, context, context.name)
    conversion = Conversion.of([table], replace(choices, layout="long"), list(markers.findings()))
    return replace(conversion, understood=[*markers.understood(), *conversion.understood[1:]])
