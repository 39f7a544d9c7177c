"""Reads a file of text: as JSON, YAML, Garnett's markers, typed lines, or cells with separators."""

from dataclasses import replace
from typing import IO

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.questions import Problem
from builder.convert.sources import typed
from builder.convert.sources.found import Found
from builder.convert.sources.garnett import garnett_sheet
from builder.convert.sources.json import nested_sheet, parse_json
from validator.core.errors import InputError
from validator.core.general_rules import LimitError, over_limit
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.core.tally import Tally
from validator.io.lines import BLOCK_BYTES, read_blocks, with_head
from validator.io.marks import marked_encoding
from validator.io.unpack import unpacked
from validator.rules.repairs import ENCODING_GUESSED
from validator.tables.at_a_glance import is_garnett, is_json, is_plainly_gmt, is_yaml
from validator.tables.choices import JSON
from validator.tables.delimited import delimited_rows, separator_of
from validator.tables.sheet import Sheet

_PROBED_BYTES = 1 << 16


def text_sheets(file: IO[bytes], options: Options, context: Context, may_stay: bool) -> list[Found]:
    """Returns the one sheet, or none if the check can say more about the file as it is."""
    guessed = Tally()
    found: Found | None
    if format_name := _nested_format(file, options, context):
        parse = parse_json
        if format_name == "YAML":
            # PyYAML is loaded only when it is needed.
            from builder.convert.sources.yaml import parse_yaml as parse
        text = _whole_text(file, options.encoding, context.limits, guessed)
        found = nested_sheet(parse(text, context.limits), options, context, format_name)
    else:
        found = _of_lines(file, options, context, guessed, may_stay)
    if found and guessed.count:
        warning = Problem(
            f"The file is not UTF-8, and was read as Windows-1252: {guessed.examples()}.",
            f"If that looks wrong, add {context.say.setting('encoding', 'mac_roman')}.",
            about=ENCODING_GUESSED.name,
        )
        found = replace(found, problems=[warning, *found.problems])
    return [found] if found else []


def _nested_format(file: IO[bytes], options: Options, context: Context) -> str | None:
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
        if options.layout == JSON or not typed.need_no_yaml(lines, context.finder(options.species)):
            return "YAML"
    return "JSON" if options.layout == JSON else None


def _whole_text(file: IO[bytes], encoding: str | None, limits: Limits, guessed: Tally) -> bytes:
    most = limits.json_bytes
    limits = limits.model_copy(update={"line_bytes": most + BLOCK_BYTES})
    too_large, text = over_limit("The JSON or YAML is too large", "json_bytes", most), bytearray()
    try:
        for block in read_blocks(file, limits, encoding, guessed):
            text += block.data
            if len(text) > most:
                raise too_large
    except LimitError as error:
        raise too_large if error.setting == "line_bytes" else error from None
    return bytes(text)


def _of_lines(
    file: IO[bytes], options: Options, context: Context, guessed: Tally, may_stay: bool
) -> Found | None:
    finder, most = context.finder(options.species), context.limits.table_cells
    try:
        head, blocks = with_head(read_blocks(file, context.limits, options.encoding, guessed))
    except RuleError:
        return None  # It is no text at all.
    if is_garnett(head):
        return garnett_sheet(blocks, most)
    lines = head.decode().split("\n")[:-1][:1000]
    separator = separator_of(lines)
    of_a_table = {name for name, value in options.flags() if (name, value) != ("layout", "gmt")}
    may_stay &= separator == "\t" and of_a_table <= {"encoding", "has_descriptions"}
    first_genes = [cell for line in lines[:50] for cell in line.split("\t")[2:50] if cell]
    may_stay = may_stay and not finder.are_accessions(first_genes)
    if may_stay and is_plainly_gmt(lines):
        return None
    # No program writes a space after its commas, so such a file is no GMT file whatever is said.
    may_be_typed = b"\t" not in head and (options.layout != "gmt" or b", " in head)
    if may_be_typed and typed.are_typed_sets(lines, finder):
        layout = "rows" if options.layout in (None, "gmt") else options.layout
        settled = {"layout": layout, "gene_column": options.gene_column or "Genes"}
        return Found(Sheet.of(typed.typed_rows(blocks, finder), most), settled)
    try:
        sheet = Sheet.of(delimited_rows(blocks, separator), most)
    except InputError:
        # The check explains a GMT file with a stray quote, or one that is too large.
        if may_stay:
            return None
        raise
    return Found(replace(sheet, separator=separator), may_be_gmt=may_stay)
