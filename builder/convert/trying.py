"""Tries each answer before it is offered, so that none fails or leads back to its question."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from builder.convert.converted import Converted
from builder.convert.options import Arguments, Options, flags_of
from builder.convert.questions import Offer, Option, Problem, Question
from validator.core.errors import InputError
from validator.tables.choices import SHEETS

_MOST_OPTIONS, _MOST_RULED_OUT = 14, 4
_OTHER_GENES = {"keep", "top", "gene_column", "sheet", "species", "header_row"}


@dataclass(frozen=True)
class _Trial:
    """What came of one offer: an option, or the cause of its failure."""

    arguments: Arguments
    option: Option | None = None
    cause: str = ""
    is_refused: bool = False
    """Whether it failed for its unknown genes."""
    skips_many_rows: bool = False
    then: Sequence[Offer] = ()
    """The offers of its first warning."""


@dataclass(frozen=True)
class Trials:
    """Runs a conversion again, with each offer added to the user's options."""

    attempt: Callable[[Options], Converted]
    given: Options
    in_force: Options

    def question(self, problem: Problem) -> Question:
        """Returns a problem with the answers that pass or reach another question."""
        tried = [self._tried(offer, problem.about) for offer in problem.offers]
        options: dict[str, Option] = {}
        failed = [(one.arguments, one.cause) for one in tried if one and one.cause]
        refused = {one.arguments.get("gene_column") for one in tried if one and one.is_refused}
        for number, (offer, one) in enumerate(zip(problem.offers, tried, strict=True)):
            if not (one and one.option):
                continue
            if one.skips_many_rows and one.arguments.get("gene_column") in refused:
                failed.append((one.arguments, "It only passes by leaving out the unnamed rows."))
                continue
            has_room = len(options) + len(tried) - number + 3 <= _MOST_OPTIONS
            # A layout also settles later questions, so their answers are offered with it.
            for more, meaning in one.then[:3] if has_room and "layout" in offer[0] else ():
                if both := self.option((offer[0] | more, f"{offer[1]}: {meaning}"), problem.about):
                    options.setdefault(str(both.arguments), both)
            options.setdefault(str(one.arguments), one.option)
        shown = [*(one.arguments for one in options.values()), *(each for each, _ in failed)]
        named = {flag for arguments in shown for flag in flags_of(arguments)}
        others = {k: [v for v in vs if (k, v) not in named] for k, vs in problem.others.items()}
        return Question(
            id=problem.about,
            text=problem.message,
            options=list(options.values()),
            hint=problem.hint,
            ruled_out=failed[:_MOST_RULED_OUT],
            others={name: values for name, values in others.items() if values},
        )

    def option(self, offer: Offer, asked: str = "") -> Option | None:
        """Returns an offer with its preview, unless it fails."""
        return one.option if (one := self._tried(offer, asked)) else None

    def _tried(self, offer: Offer, asked: str) -> _Trial | None:
        """Returns None if the offer goes against the user's options, or leads back."""
        arguments = dict(offer[0])
        if "keep" in arguments:
            arguments["keep"] = [*self.in_force.keep, *arguments["keep"]]
        if "layout" in arguments and self.in_force.layout == SHEETS:
            arguments["layout"] = SHEETS
        options, given = self.given.plus(**arguments), self.given.given
        single = {name: value for name, value in given.items() if not isinstance(value, tuple)}
        if options == self.given or not single.items() <= options.given.items():
            return None
        try:
            converted = self.attempt(options)
        except InputError as error:
            return _Trial(arguments, cause=error.message)
        if (later := converted.question) and later.about == asked:
            return None
        # Unless other rows or genes are taken next, no later answer helps with unknown genes.
        may_mend = later and (not later.offers or any(_OTHER_GENES & {*o} for o, _ in later.offers))
        if converted.refusal and not may_mend:
            return _Trial(arguments, cause=converted.refusal, is_refused=True)
        option = Option(arguments=arguments, meaning=offer[1], preview=converted.preview)
        skips = any(len(r.taken.nameless_rows) * 10 > len(r.table.body) for r in converted.results)
        warned = (one.offers for one in converted.problems if one.offers and one.about != asked)
        then = () if later else next(warned, ())
        return _Trial(arguments, option, skips_many_rows=skips, then=then)
