"""Converts one table: decides how to read it, reads it, selects, and checks the result."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from builder.convert.checks import Result, run_checks
from builder.convert.checks.left_out import rows_without_genes
from builder.convert.context import ConversionContext
from builder.convert.questions import (
    explanation,
    header_question,
    open_questions,
    readings_as_options,
)
from builder.convert.select import select
from validator.core.errors import InputError
from validator.core.finding import Finding
from validator.core.quoting import listing
from validator.tables.choices import ChoiceNeeded, Choices, Question
from validator.tables.decide import Decision, decide, why_no_reading
from validator.tables.gene_columns import likely_gene_columns
from validator.tables.profile import Profile
from validator.tables.reading import Reading
from validator.tables.sheet import Sheet

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ConvertedTable:
    """The result of one table that left no question open."""

    result: Result
    understood: list[str]
    findings: list[Finding]

    def choices_to_repeat(self) -> Choices:
        """Returns the reading as flags, together with the user's other ones."""
        reading, given = self.result.reading, self.result.choices
        others = replace(
            given, set_column=(), gene_column=None, description_column=None, has_descriptions=None
        )
        return others.plus([("layout", reading.layout.name), *reading.flags])


def decision_on(sheet: Sheet, choices: Choices, context: ConversionContext) -> Decision:
    """Takes a sheet apart, and sorts out the ways to read it."""
    decision = decide(Profile.of(sheet, context.finder, choices), choices)
    if context.explain:
        for line in explanation(decision):
            _log.info("%s", line)
    return decision


def convert_table(
    decision: Decision, given: Choices, context: ConversionContext, list_name: str
) -> ConvertedTable:
    """Converts a table, or raises ChoiceNeeded with all that is open.

    `given` are the user's own flags, which alone settle a question. One list is called `list_name`.
    """
    if not decision.rivals:
        raise why_no_reading(decision, context.say)
    if context.is_repeated:
        _require_the_layout_to_fit(decision)
    reading = decision.reading()
    if reading is None:
        questions = list(open_questions(decision, context.say))
        questions += _questions_of_any_reading(decision, given, context)
        raise ChoiceNeeded(questions, context.say)
    result, steps = _result(decision, reading, given, context, list_name)
    questions, findings = run_checks(result)
    if not given.layout and (question := header_question(reading)):
        questions.insert(0, question)
    if questions:
        raise ChoiceNeeded(questions, context.say)
    return ConvertedTable(result, [*_understood(result), *steps], findings)


def _require_the_layout_to_fit(decision: Decision) -> None:
    unprompted = decide(decision.table, Choices())
    layout, found = (
        decision.rivals[0].reading.layout,
        [*unprompted.rivals, *unprompted.second_choices],
    )
    if layout not in {candidate.reading.layout for candidate in found}:
        message = f"The table does not seem to have {layout.description}."
        raise InputError(message, f"If it does, give --layout {layout.name}.")


def _result(
    decision: Decision, reading: Reading, given: Choices, context: ConversionContext, name: str
) -> tuple[Result, list[str]]:
    taken = reading.members
    if reading.names == ("",):
        taken = replace(taken, names=(name,))
    members, steps = select(reading, taken, given, context.say)
    if not len(members.genes):
        say = context.say
        hint = f"Check {say.field('layout')} and {say.field('gene_column')}."
        if len(taken.genes):
            hint = f"Loosen {say.field('keep')}."
        raise NothingLeft("No set is left with a gene.", hint)
    readings = partial(readings_as_options, decision, with_layout=True)
    return Result(reading, given, taken, members, context.say, context.has_species, readings), steps


class NothingLeft(InputError):
    """The table gives no gene at all."""


def _questions_of_any_reading(
    decision: Decision, given: Choices, context: ConversionContext
) -> list[Question]:
    """Returns what the checks would ask next, whichever of the first rivals is meant."""
    asked = []
    for candidate in decision.rivals[:2]:
        try:
            result, _ = _result(decision, candidate.reading, given, context, context.name)
        except InputError:
            return []
        header = None if given.layout else header_question(candidate.reading)
        asked.append([*filter(None, [header]), *run_checks(result)[0]])

    def answers(question: Question) -> object:
        return [option.flags for option in question.options] or question.message

    confirmations = [option.flags for option in readings_as_options(decision, with_layout=True)]
    return [
        question
        for question in asked[0]
        if answers(question) in map(answers, asked[-1])
        if not any(option.flags in confirmations for option in question.options)
    ]


def _understood(result: Result) -> Iterator[str]:
    reading, table = result.reading, result.table
    top, genes = table.top, reading.gene_columns
    roles = []
    if len(genes) > 1:
        roles.append(f"genes from {len(genes):,} columns")
    elif len(table.columns) > 1:
        roles.append(f"genes from {table.label(genes[0])}")
    if reading.set_columns and not reading.names:
        roles.append(f"names from {listing(map(table.label, reading.set_columns))}")
    if reading.description_column is not None:
        roles.append(f"descriptions from {table.label(reading.description_column)}")
    if top.header_at is not None and table.sheet.numbers[top.header_at]:
        roles.append(f"the header from {table.sheet.name_rows(np.array([top.header_at]))}")
    if roles:
        yield f"Took {listing(roles)}."
    above = [at for at in range(top.body_at) if at != top.header_at]
    skipped = [f"{table.sheet.name_rows(np.array(above))}, above the data"] if above else []
    if len(rows := np.flatnonzero(rows_without_genes(result))):
        skipped.append(f"{table.body.name_rows(rows)}, with no gene")
    used = {*genes, *reading.set_columns, reading.description_column}
    if spare := [c.position for c in likely_gene_columns(table) if c.position not in used]:
        skipped.append(f"the genes in {listing(map(table.label, spare), 3)}")
    if skipped:
        yield f"Left out {'; '.join(skipped)}."
    for position in reading.filled_down:
        yield f"Read each blank in {table.label(position)} as the name above it."
