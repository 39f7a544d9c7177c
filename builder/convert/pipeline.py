"""Turns the sheets of any source into named sets, or into the question that must come first.

sheets -> decision -> reading -> names -> selection -> result checks -> identifiers
"""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from builder.convert import repeating, sheets
from builder.convert.advice import usual_selection
from builder.convert.checks import run_checks
from builder.convert.context import Context
from builder.convert.converted import Converted
from builder.convert.identifiers import with_known_genes
from builder.convert.names import renamed
from builder.convert.options import EVERY_SHEET, Options
from builder.convert.questions import Problem, Question
from builder.convert.readings import Readings, explanation, why_no_reading
from builder.convert.result import Result
from builder.convert.select import select
from builder.convert.sources.found import Found
from builder.convert.told import understood
from builder.convert.trying import Trials
from builder.convert.whole_row import twin_columns, whole_genes
from validator.core.errors import InputError
from validator.tables.choices import JSON, SHEETS, Choices
from validator.tables.decide import decide
from validator.tables.gmt_faults import has_row_numbers
from validator.tables.profile import Profile
from validator.tables.reading import Reading

_log = logging.getLogger(__name__)


def convert(
    found: Sequence[Found], given: Options, context: Context
) -> Converted | Question | None:
    """Converts what a source has found. Returns None for a GMT file that is to stay as it is."""
    run = _Run(found, context)
    if not found or (found[0].may_be_gmt and run.is_gmt_file(given)):
        return None
    converted, trials = run.attempt(given), Trials(run.attempt, given, context.in_force(given))
    if converted.question:
        return trials.question(converted.question)
    usual = None if converted.options.selects else usual_selection(converted.results[0])
    options = trials.options([usual]) if usual and not converted.refusal else []
    return replace(converted, usual=options[0]) if options else converted


class _Run:
    """Converts one file with any options. It remembers what they have no bearing on."""

    def __init__(self, found: Sequence[Found], context: Context) -> None:
        self.found, self.context = found, context
        self._tables: dict[object, tuple[Profile, dict[int, int]]] = {}
        self._readings: dict[object, Readings] = {}
        self._explains = context.explain

    def readings(self, found: Found, choices: Choices, species: str | None) -> Readings:
        """Takes a sheet apart, and sorts out the ways to read it."""
        if (key := (found, choices, species)) not in self._readings:
            finder = self.context.finder(species)
            table = Profile.of(found.sheet, finder, choices)
            if (place := (found, species, len(table.sheet), table.top)) not in self._tables:
                self._tables[place] = table, twin_columns(table, finder)
            table, twins = self._tables[place]
            is_open = not choices.gene_column and choices.layout != "wide"
            self._readings[key] = Readings.of(decide(table, choices), twins if is_open else {})
        return self._readings[key]

    def is_gmt_file(self, given: Options) -> bool:
        """Tells whether a file with tabs is a GMT file as it stands, or else is no table either."""
        options = self.context.in_force(given)
        decision = self.readings(self.found[0], options.choices, options.species).decision
        table = decision.table
        if not decision.rivals:
            return bool(options.layout) or not (table.header and table.fits_header)
        is_gmt = all(rival.reading.layout.name == "gmt" for rival in decision.rivals)
        return is_gmt and not decision.doubts and not has_row_numbers(table)

    def attempt(self, given: Options) -> Converted:
        """Converts as far as the options allow. If a problem stops it, its sets are provisional."""
        options, say = self.context.in_force(given), self.context.say

        def unprompted(found: Found) -> Readings:
            header_row = found.settled.get("header_row", options.header_row)
            return self.readings(found, Choices(header_row=header_row), options.species)

        chosen, problems = sheets.chosen_sheets(self.found, options, unprompted, say)
        is_open = chosen[1:] and options.layout != SHEETS and options.sheet != EVERY_SHEET
        if is_open and (
            options.layout or not all(sheets.is_one_list(unprompted(f)) for f in chosen)
        ):
            return Converted.of([], options, [sheets.which_sheet(chosen, problems)])
        layout = SHEETS if is_open else options.layout
        is_several = layout == SHEETS or options.sheet == EVERY_SHEET
        if chosen[1:] and options.set_name is not None:
            message = f"{say.field('set_name')} gives one set a name, but each sheet makes one."
            raise InputError(message, f"Use {say.field('set_prefix')}.")
        results: list[Result] = []
        of_sheets = []
        for found in chosen:
            has_own_name = is_several or (options.sheet and self.found[1:])
            name = str(found.sheet.name) if has_own_name else self.context.name
            result, its_problems = self._sheet(found, given, layout, name)
            results += filter(None, [result])
            if result and layout == SHEETS and not result.reading.set_columns:
                its_problems += sheets.united(unprompted(found), say)
            of_sheets += [(found, problem) for problem in its_problems]
        self._explains = False
        problems += {one.message: one for found in chosen for one in found.problems}.values()
        problems += sheets.once_each(of_sheets) if is_several else (one for _, one in of_sheets)
        return self._joined(results, options.plus(layout=layout), problems, is_several)

    def _sheet(
        self, found: Found, given: Options, layout: str | None, name: str
    ) -> tuple[Result | None, list[Problem]]:
        """Reads one sheet, whose one list is called `name`."""
        earlier, options = self.context.earlier, self.context.in_force(given)
        is_confirmed = bool(options.layout or found.settled.get("layout"))
        if layout in (SHEETS, JSON, None):
            layout = "list" if layout == SHEETS and not options.set_column else None
            is_wide = "{}" in (options.gene_column or "") and not (layout or options.set_column)
            layout = "wide" if is_wide else layout
        options = options.plus(**{"layout": layout} | found.settled)
        problems: list[Problem] = []
        if earlier and not (earlier.is_same_table or given.layout or found.is_made_up):
            table = self.readings(found, Choices(header_row=options.header_row), options.species)
            plain = self.readings(found, Choices(), options.species)
            problems += repeating.changes_of_shape(
                table.decision.table, plain, given, earlier, layout
            )
            if any(problem.stops for problem in problems):
                return None, problems
        readings = self.readings(found, options.choices, options.species)
        for line in explanation(readings.decision) if self._explains else ():
            _log.info("%s", line)
        if not readings.decision.rivals:
            raise why_no_reading(readings.decision, self.context.say)
        if reading := readings.decision.reading():
            result = self._result(found, readings, reading, options, is_confirmed, name)
            return result, [*problems, *(run_checks(result) if len(result.members.genes) else ())]
        problems.append(readings.problem(self.context.say))
        with suppress(InputError):
            first = readings.decision.rivals[0].reading
            return self._result(found, readings, first, options, is_confirmed, name), problems
        return None, problems

    def _result(
        self,
        found: Found,
        readings: Readings,
        reading: Reading,
        options: Options,
        is_confirmed: bool,
        name: str,
    ) -> Result:
        table, say = reading.table, self.context.say
        options = options.plus(
            fill_from=options.fill_from or readings.arguments(reading).get("fill_from")
        )
        others = list(map(table.position_of, options.fill_from))
        if others and reading.layout.name in ("wide", "gmt"):
            message = f"{say.field('fill_from')} needs one column of genes."
            raise InputError(message, "Leave it out.")
        taken = whole_genes(reading, others, self.context.finder(options.species))
        is_joined = any(table.columns[at].is_joined for at in reading.gene_columns)
        taken = renamed(taken, options, reading.layout.name == "long" and not is_joined)
        if reading.names == ("",):
            taken = replace(taken, names=(name,))
        members, counts = select(reading, taken, options, say)
        return Result(found, readings, reading, options, is_confirmed, taken, members, counts, say)

    def _joined(
        self, results: list[Result], options: Options, problems: list[Problem], is_several: bool
    ) -> Converted:
        say, filled = self.context.say, [one for one in results if len(one.members.genes)]
        if not filled and any(problem.stops for problem in problems):
            return Converted.of([], options, problems)
        if not filled:
            hint = f"Check {say.field('layout')} and {say.field('gene_column')}."
            is_selected = any(len(one.taken.genes) for one in results)
            raise InputError(
                "No set is left with a gene.",
                f"Loosen {say.field('keep')}." if is_selected else hint,
            )
        empty = [one.table.sheet.name for one in results if not len(one.members.genes)]
        problems += sheets.skipped(empty, "of which no gene was selected")
        first, *others = map(repeating.to_repeat, results)
        if all(other == first for other in others):
            options = options.plus(
                **first | ({"layout": SHEETS} if options.layout == SHEETS else {})
            )
        named = list(sheets.named_after_sheets(filled)) if is_several else filled
        converted = Converted.of(named, options, problems)
        return with_known_genes(
            replace(converted, understood=understood(results, options)), self.context
        )
