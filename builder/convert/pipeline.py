"""Turns the sheets of any source into named sets, or into the question that must come first.

sheets -> decision -> reading -> names -> selection -> result checks -> identifiers
"""

import logging
from collections.abc import Sequence
from dataclasses import replace

from builder.convert import repeating, sheets
from builder.convert.advice import usual_selection
from builder.convert.checks import run_checks
from builder.convert.context import Context
from builder.convert.converted import Converted
from builder.convert.identifiers import with_known_genes
from builder.convert.names import renamed
from builder.convert.options import Options
from builder.convert.questions import Problem, Question
from builder.convert.readings import Readings, explanation, why_no_reading
from builder.convert.result import Result
from builder.convert.select import select
from builder.convert.sources.found import Found
from builder.convert.told import understood
from builder.convert.trying import Trials
from builder.convert.whole_row import twin_columns, whole_genes
from validator.core.errors import InputError
from validator.tables.choices import SHEETS, Choices
from validator.tables.decide import decide
from validator.tables.gmt_faults import has_row_numbers
from validator.tables.members import Members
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
    if converted.options.selects or converted.refusal:
        return converted
    usual = usual_selection(converted.results[0])
    return replace(converted, usual=trials.option(usual)) if usual else converted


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
            place = found, species, len(table.sheet), table.top, table.is_wide
            if place not in self._tables:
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
        if chosen[1:] and not sheets.takes_all(options):
            if options.layout or not all(sheets.is_one_list(unprompted(one)) for one in chosen):
                return Converted.of([], options, [sheets.which_sheet(chosen, problems)])
            options = options.plus(layout=SHEETS)
        if chosen[1:] and options.set_name is not None:
            message = f"{say.field('set_name')} gives one set a name, but each sheet makes one."
            raise InputError(message, f"Use {say.field('set_prefix')}.")
        results: list[Result] = []
        of_sheets: dict[Found, list[Problem]] = {}
        for found in chosen:
            result, of_sheets[found] = self._sheet(found, given, options)
            results += filter(None, [result])
            if result and options.layout == SHEETS and not result.reading.set_columns:
                of_sheets[found] += sheets.united(unprompted(found), say)
        self._explains = False
        problems += {one.message: one for found in chosen for one in found.problems}.values()
        problems += sheets.once_each(of_sheets) if sheets.takes_all(options) else of_sheets[found]
        return self._joined(results, options, problems)

    def _sheet(
        self, found: Found, given: Options, options: Options
    ) -> tuple[Result | None, list[Problem]]:
        """Reads one sheet. There is no result if a question leaves too much open."""
        earlier, say, layout = self.context.earlier, self.context.say, sheets.layout_of_one(options)
        has_own_name = sheets.takes_all(options) or (options.sheet and self.found[1:])
        name = str(found.sheet.name) if has_own_name else self.context.name
        is_confirmed = bool(self.context.in_force(given).layout or found.settled.get("layout"))
        options = options.plus(**{"layout": layout} | found.settled)
        problems: list[Problem] = []
        if earlier and not (earlier.is_same_table or given.layout or found.is_made_up):
            table = self.readings(found, Choices(header_row=options.header_row), options.species)
            plain = self.readings(found, Choices(), options.species)
            problems += repeating.changes(table.decision.table, plain, given, earlier, layout)
            if any(problem.stops for problem in problems):
                return None, problems
        readings = self.readings(found, options.choices, options.species)
        for line in explanation(readings.decision) if self._explains else ():
            _log.info("%s", line)
        if not readings.decision.rivals:
            raise why_no_reading(readings.decision, say)
        if not (is_settled := readings.decision.reading()):
            problems.append(readings.problem(say))
        reading = readings.decision.rivals[0].reading
        twins = readings.arguments(reading).get("fill_from")
        options = options.plus(fill_from=options.fill_from or twins)
        try:
            taken = self._taken(reading, options, name)
            members, counts = select(reading, taken, options, say)
        except InputError:
            if is_settled:
                raise
            return None, problems
        result = Result(found, readings, options, is_confirmed, taken, members, counts, say)
        checked = list(run_checks(result)) if is_settled else []
        if earlier and earlier.is_same_table and not any(given.flags()):
            # What was accepted once is not asked about, even if a newer check would.
            checked = [replace(one, stops=False, hint=one.hint or "Check it.") for one in checked]
        return result, [*problems, *checked]

    def _taken(self, reading: Reading, options: Options, name: str) -> Members:
        """Returns a reading's genes under their final names. One list is called `name`."""
        if options.fill_from and reading.layout.name in ("wide", "gmt"):
            message = f"{self.context.say.field('fill_from')} needs one column of genes."
            raise InputError(message, "Leave it out.")
        taken = whole_genes(reading, options, self.context.finder(options.species))
        may_list_sets = reading.layout.name == "long" and not reading.has_joined_genes
        taken = renamed(taken, options, may_list_sets)
        return replace(taken, names=(name,)) if reading.names == ("",) else taken

    def _joined(self, found: list[Result], options: Options, problems: list[Problem]) -> Converted:
        """Puts the sheets' sets together, and settles their species and unknown genes."""
        say, filled = self.context.say, [one for one in found if len(one.members.genes)]
        if not filled and any(problem.stops for problem in problems):
            return Converted.of([], options, problems)
        if not filled:
            hint = f"Check {say.field('layout')} and {say.field('gene_column')}."
            if any(len(one.taken.genes) for one in found):
                hint = f"Loosen {say.field('keep')}."
            raise InputError("No set is left with a gene.", hint)
        empty = [one.table.sheet.name for one in found if not len(one.members.genes)]
        problems += sheets.skipped(empty, "of which no gene was selected")
        named = list(sheets.named_after_sheets(filled)) if sheets.takes_all(options) else filled
        first, *others = map(repeating.to_repeat, found)
        if all(other == first for other in others):
            layout = SHEETS if options.layout == SHEETS else first["layout"]
            options = options.plus(**first | {"layout": layout})
        converted = Converted.of(named, options, problems).saying(*understood(found, options))
        return with_known_genes(converted, self.context)
