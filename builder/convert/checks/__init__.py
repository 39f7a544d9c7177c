"""The result checks, which are run on the sets of every layout, over all rows.

To add one, write a function with the decorator `result_check` in the module of its subject.
"""

from collections.abc import Iterator
from dataclasses import replace

from builder.convert.checks import left_out, names, species, stacked, statistics
from builder.convert.questions import Problem
from builder.convert.result import CHECKS, Result

__all__ = ["left_out", "names", "run_checks", "species", "stacked", "statistics"]


def run_checks(result: Result) -> Iterator[Problem]:
    """Yields what must be asked about a result, and what to warn of."""
    for rule, check in CHECKS.items() if len(result.members.genes) else ():
        for problem in check(result):
            yield replace(problem, about=f"{rule}:{problem.about}".removesuffix(":"))
