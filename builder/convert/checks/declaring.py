"""Declares the result checks, and runs them."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from builder.convert.questions import Problem
from builder.convert.result import Result
from validator.core.rule import Rule, Topic

Check = Callable[[Result], Iterator[Problem]]
CHECKS: dict[Rule, Check] = {}


def result_check(name: str, *, what: str, remedy: str) -> Callable[[Check], Check]:
    """Declares the function as the check of a rule, which docs/rules.md then lists."""

    def declare(check: Check) -> Check:
        CHECKS[Rule(name, "warning", Topic.CONVERTING, what, remedy)] = check
        return check

    return declare


def run_checks(result: Result) -> Iterator[Problem]:
    """Yields what must be asked about a result, and what to warn of."""
    for rule, check in CHECKS.items():
        for problem in check(result):
            yield replace(problem, about=f"{rule.name}:{problem.about}".removesuffix(":"))
