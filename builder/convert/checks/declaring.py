"""Defines what a result check is given, what it gives back, and how it is declared."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from validator.core.finding import Finding
from validator.core.phrasing import Phrasing
from validator.core.rule import Rule, Topic
from validator.tables.choices import Choices, Option, Question
from validator.tables.members import Members
from validator.tables.profile import Profile
from validator.tables.reading import Reading


@dataclass(frozen=True)
class Result:
    """What came of reading one table."""

    reading: Reading
    choices: Choices
    """As the user gave them."""
    taken: Members
    """Before any selection."""
    members: Members
    """After it."""
    say: Phrasing
    has_species: bool
    """Whether the user has said which species the genes are of."""
    readings: Callable[[], tuple[Option, ...]]
    """Gives this reading and the others that are not absurd, as answers that confirm them."""

    @property
    def table(self) -> Profile:
        """The table that was read."""
        return self.reading.table


@dataclass(frozen=True)
class Problem:
    """Something about a result that its user must know."""

    message: str
    hint: str = ""
    options: tuple[Option, ...] = ()
    stops: bool = False
    """Whether it is a question, which an explicit flag settles. Otherwise it is a warning."""


def doubt_about_reading(result: Result, message: str, hint: str) -> Problem:
    """Asks which reading is meant. If a flag has confirmed this one, it warns with the hint."""
    if result.choices.layout or result.choices.set_column:
        return Problem(message, hint)
    return Problem(message, options=result.readings(), stops=True)


Check = Callable[[Result], Iterator[Problem]]
CHECKS: dict[Rule, Check] = {}


def result_check(name: str, *, what: str, remedy: str) -> Callable[[Check], Check]:
    """Declares the function as the check of a rule, which docs/rules.md then lists."""

    def declare(check: Check) -> Check:
        CHECKS[Rule(name, "warning", Topic.CONVERTING, what, remedy)] = check
        return check

    return declare


def run_checks(result: Result) -> tuple[list[Question], list[Finding]]:
    """Returns what must be asked about a result, and what to warn of."""
    questions, findings = [], list(result.taken.findings)
    for rule, check in CHECKS.items():
        for problem in check(result):
            if problem.stops:
                questions.append(Question(problem.message, problem.options, problem.hint))
            else:
                findings.append(rule.finding(problem.message, problem.hint))
    return questions, findings
