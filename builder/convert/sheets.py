"""Converts a workbook: its one sheet with genes, or a set from each."""

from dataclasses import replace

from builder.convert.context import ConversionContext
from builder.convert.conversion import Conversion
from builder.convert.one_table import ConvertedTable, NothingLeft, convert_table, decision_on
from builder.convert.questions import first_sets_of
from builder.convert.sources.workbook import Workbook
from validator.core.errors import InputError
from validator.core.finding import Finding
from validator.core.quoting import closest, count, listing, quote
from validator.core.rule import Rule, Topic
from validator.tables.choices import ChoiceNeeded, Choices, Option, Question
from validator.tables.decide import Decision, decide
from validator.tables.layouts import JSON, SHEETS, one_list
from validator.tables.reading import Effect
from validator.tables.sheet import Sheet

SHEET_SKIPPED = Rule(
    "sheet-skipped",
    "warning",
    Topic.CONVERTING,
    what="A sheet is hidden, has no known genes, or has none that were selected",
    remedy="Name it with `--sheet`, if it is meant",
)
HIDDEN_ROWS = Rule(
    "hidden-rows",
    "warning",
    Topic.CONVERTING,
    what="Rows are hidden or filtered out, and were read like the others. It is known only of "
    "xlsx and ods",
    remedy="Give `--keep`, or copy the rows that you see into a new workbook",
)
SETS_UNITED = Rule(
    "sets-united",
    "warning",
    Topic.CONVERTING,
    what="With `--layout sheets`, a sheet that names several sets became one",
    remedy="Give `--set-column`",
)
_MOST_OFFERED_SHEETS = 11


def convert_workbook(
    workbook: Workbook, choices: Choices, context: ConversionContext
) -> Conversion:
    """Converts the sheet that is named, the only one with genes, or all of them."""
    say = context.say
    if choices.layout == JSON:
        raise InputError("The file holds sheets, not JSON.", f"Leave out {say.field('layout')}.")
    names = [name for name in workbook.sheets if name not in workbook.hidden]
    if choices.sheet:
        names = [sheet_named(list(workbook.sheets), choices.sheet, context)]
    sheets = [replace(workbook.sheets[name], name=name) for name in names]
    sheets = [sheet for sheet in sheets if len(sheet)]
    if not sheets:
        raise InputError("The file or sheet is empty.", "Check that this is the right one.")
    # A flag may name a column that a sheet of notes lacks, so it is no help in telling them apart.
    plain = Choices(header_row=choices.header_row)
    decisions = [decision_on(sheet, plain, context) for sheet in sheets] if sheets[1:] else []
    with_genes = [d for d in decisions if any(column.has_genes for column in d.table.columns)]
    decisions = with_genes or decisions
    without_genes = []
    if with_genes:
        kept = {decision.table.sheet.name for decision in with_genes}
        without_genes = [str(sheet.name) for sheet in sheets if sheet.name not in kept]
        sheets = [sheet for sheet in sheets if sheet.name in kept]
    hidden = [name for name in workbook.sheets if name in workbook.hidden and not choices.sheet]
    findings = _about_the_workbook(workbook, [*without_genes, *hidden], context)

    are_lists = len(sheets) > 1 and all(map(_is_one_list, decisions))
    if choices.layout == SHEETS or (are_lists and not choices.layout):
        return _set_of_each_sheet(sheets, choices, context, findings)
    if len(sheets) > 1:
        raise _which_sheet(sheets, decisions, without_genes, choices, context)
    (sheet,) = sheets
    name = str(sheet.name) if choices.sheet and len(workbook.sheets) > 1 else context.name
    table = convert_table(decision_on(sheet, choices, context), choices, context, name)
    return Conversion.of([table], table.choices_to_repeat(), findings)


def sheet_named(names: list[str], asked: str, context: ConversionContext) -> str:
    """Returns the name that was asked for, if it is among the file's."""
    if asked in names:
        return asked
    near = closest(asked, names)
    hint = f"{context.say.field('sheet')} can be {listing(map(quote, names), 20, 'or')}."
    raise InputError(
        f"The file has no sheet {quote(asked)}.", f"Did you mean {quote(near)}?" if near else hint
    )


def _about_the_workbook(
    workbook: Workbook, skipped: list[str], context: ConversionContext
) -> list[Finding]:
    findings = []
    if skipped:
        findings.append(skipped_sheets(skipped, "hidden or without known genes"))
    if workbook.has_hidden_rows:
        findings.append(
            HIDDEN_ROWS.finding(
                "The workbook has rows that are hidden or filtered out. They are read like the "
                "others.",
                f"To leave them out, use {context.say.field('keep')}, or copy the rows that you "
                "see into a new workbook.",
            )
        )
    return findings


def skipped_sheets(names: list[str], why: str) -> Finding:
    """Returns the warning that these sheets were not read."""
    message = f"Skipped {count(len(names), 'sheet')}, {why}: {listing(map(quote, names))}."
    return SHEET_SKIPPED.finding(message, "Check that no set is missing.")


def _is_one_list(decision: Decision) -> bool:
    return {rival.reading.layout for rival in decision.rivals} == {one_list.LAYOUT}


def _which_sheet(
    sheets: list[Sheet],
    decisions: list[Decision],
    without_genes: list[str],
    choices: Choices,
    context: ConversionContext,
) -> ChoiceNeeded:
    """Asks for the sheet, and for what the first of them leaves open if the others are alike."""
    options = [
        Option((("sheet", str(one.table.sheet.name)),), _first_sets(one))
        for one in decisions[:_MOST_OFFERED_SHEETS]
    ]
    each = Option((("layout", SHEETS),), f"a set from each of the {len(sheets):,} sheets")
    hints = []
    if more_sheets := len(sheets) - len(options):
        hints.append(f"There are {more_sheets:,} more sheets.")
    if without_genes:
        hints.append(f"No column of known genes is in {listing(map(quote, without_genes))}.")
    questions = [Question("Several sheets hold genes.", (each, *options), " ".join(hints))]
    if all(one.table.header == decisions[0].table.header for one in decisions):
        try:
            convert_table(decision_on(sheets[0], choices, context), choices, context, context.name)
        except ChoiceNeeded as more:
            questions += more.questions
        except InputError:
            pass
    return ChoiceNeeded(questions, context.say)


def _first_sets(decision: Decision) -> str:
    return first_sets_of(decision.rivals[0].reading) if decision.rivals else ""


def _set_of_each_sheet(
    sheets: list[Sheet], choices: Choices, context: ConversionContext, findings: list[Finding]
) -> Conversion:
    """Makes a set of each sheet. With a set column, each sheet has several, named after both."""
    of_each = replace(choices, layout=None if choices.set_column else one_list.LAYOUT.name)
    tables, empty = [], []
    for sheet in sheets:
        decision = decision_on(sheet, of_each, context)
        try:
            tables.append(convert_table(decision, choices, context, str(sheet.name)))
        except NothingLeft:
            empty.append(str(sheet.name))
        except ChoiceNeeded as needed:
            raise ChoiceNeeded(list(map(_of_all_sheets, needed.questions)), context.say) from None
    if not tables:
        raise InputError("No set is left with a gene.", f"Loosen {context.say.field('keep')}.")
    if empty:
        findings = [*findings, skipped_sheets(empty, "of which no gene was selected")]
    titles = [_title_of(table) for table in tables]
    if len(set(titles)) < len(tables) or not all(titles):
        titles = [""] * len(tables)
    named = [
        _named_after_its_sheet(t, title, context) for t, title in zip(tables, titles, strict=True)
    ]
    return Conversion.of(named, replace(choices, layout=SHEETS), findings)


def _of_all_sheets(question: Question) -> Question:
    """Makes the answer that confirms one sheet's list confirm the set of each sheet."""
    as_list = ("layout", one_list.LAYOUT.name)
    options = [
        replace(one, flags=tuple(("layout", SHEETS) if f == as_list else f for f in one.flags))
        for one in question.options
    ]
    return replace(question, options=tuple(options))


def _title_of(table: ConvertedTable) -> str:
    """Returns the text above a sheet's header, which often says what its set is."""
    profile = table.result.table
    return next(filter(None, profile.rows_above[0])) if profile.top.header_at else ""


def _named_after_its_sheet(
    table: ConvertedTable, title: str, context: ConversionContext
) -> ConvertedTable:
    result, findings = table.result, table.findings
    members, sheet = result.members, result.table.sheet.name
    if result.reading.set_columns:
        members = replace(members, names=[f"{sheet} - {name}" for name in members.names])
    else:
        members = replace(members, descriptions=[title] * len(members.names))
        rivals = decide(result.table, Choices()).rivals
        if any(r.has(Effect.CLAIMS) and r.reading.layout is not one_list.LAYOUT for r in rivals):
            message = f"The sheet {quote(sheet)} seems to hold several sets, which are now one."
            hint = f"To keep them apart, give {context.say.field('set_column')}."
            findings = [*findings, SETS_UNITED.finding(message, hint)]
    return replace(table, result=replace(result, members=members), findings=findings)
