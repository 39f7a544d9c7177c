"""Tries each answer before it is offered, so that none fails or leads back to its question."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from builder.convert.converted import Converted
from builder.convert.options import Arguments, Options, flags_of
from builder.convert.questions import Offer, Option, Problem, Question
from validator.core.errors import InputError
from validator.tables.choices import SHEETS

_MOST_OPTIONS, _MOST_RULED_OUT = 14, 4
_OTHER_GENES = {"keep", "top", "gene_column", "sheet", "species", "header_row"}


@dataclass
class Trials:
    """Runs a conversion again, with each offer added to the user's options."""

    attempt: Callable[[Options], Converted]
    given: Options
    in_force: Options
    _ruled_out: list[tuple[Arguments, str]] = field(default_factory=list)

    def question(self, problem: Problem) -> Question:
        """Returns a problem with those of its answers that work."""
        options, ruled_out = (
            self.options(problem.offers, problem.about),
            self._ruled_out[:_MOST_RULED_OUT],
        )
        shown = [*(option.arguments for option in options), *(failed for failed, _ in ruled_out)]
        named = {flag for arguments in shown for flag in flags_of(arguments)}
        others = {
            k: [v for v in values if (k, v) not in named] for k, values in problem.others.items()
        }
        return Question(
            id=problem.about,
            text=problem.message,
            options=options,
            hint=problem.hint,
            ruled_out=ruled_out,
            others={name: values for name, values in others.items() if values},
        )

    def options(self, offers: Sequence[Offer], asked: str = "") -> list[Option]:
        """Returns the offers that pass, or that reach another question than the one `asked`."""
        options: dict[str, Option] = {}
        for number, (offered, meaning) in enumerate(offers):
            if not (tried := self._tried(offered, asked)):
                continue
            # A layout also settles later questions, so their answers are offered with it.
            later = [one for one in tried[1].problems if one.offers and one.about != asked]
            has_room = len(options) + len(offers) - number + 3 <= _MOST_OPTIONS
            if "layout" in tried[0] and later and has_room and not tried[1].question:
                for more, its_meaning in later[0].offers[:3]:
                    if both := self._tried(offered | more, asked, is_told=False):
                        option = _option(*both, f"{meaning}: {its_meaning}")
                        options.setdefault(str(both[0]), option)
            options.setdefault(str(tried[0]), _option(*tried, meaning))
        return list(options.values())

    def _tried(
        self, offered: Arguments, asked: str, is_told: bool = True
    ) -> tuple[Arguments, Converted] | None:
        arguments, now = dict(offered), self.in_force
        if "keep" in arguments:
            arguments["keep"] = [*now.keep, *arguments["keep"]]
        if "layout" in arguments and now.layout == SHEETS:
            arguments["layout"] = SHEETS
        options = self.given.plus(**arguments)
        single = {
            name: value for name, value in self.given.given.items() if not isinstance(value, tuple)
        }
        if options == self.given or not single.items() <= options.given.items():
            return None
        try:
            converted = self.attempt(options)
        except InputError as error:
            cause: str | None = error.message
        else:
            if converted.question and converted.question.about == asked:
                return None
            # Unless other rows or genes are taken next, no later answer helps with unknown genes.
            later = converted.question
            may_mend = later and (
                not later.offers or any(_OTHER_GENES & set(o) for o, _ in later.offers)
            )
            if not (cause := None if may_mend else converted.refusal):
                return arguments, converted
        self._ruled_out += [(arguments, str(cause))] * is_told
        return None


def _option(arguments: Arguments, converted: Converted, meaning: str) -> Option:
    return Option(arguments=arguments, meaning=meaning, preview=converted.preview)
