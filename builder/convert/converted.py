"""Defines the outcome of a conversion, and puts it together from the results of its sheets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, islice

import numpy as np

from builder.convert.options import Options
from builder.convert.questions import Option, Preview, Problem
from builder.convert.result import Result
from builder.convert.select import rows_in
from builder.importers.named_sets import NamedSet
from validator.core.finding import Finding
from validator.core.rule import rule_named
from validator.tables.members import Members, joined

_SHOWN_SETS, _SHOWN_GENES = 2, 3


@dataclass(frozen=True)
class Converted:
    """The sets of a file, and how it was read."""

    members: Members
    results: Sequence[Result]
    options: Options
    """Those that give the same sets again, with the species and the type of identifier."""
    problems: Sequence[Problem]
    understood: Sequence[str] = ()
    dropped: tuple[str, ...] = ()
    """The unknown identifiers that were left out."""
    refusal: str | None = None
    """Why the check will refuse these sets, which it explains better."""
    usual: Option | None = None
    """The usual selection for a table of tests, from which nothing was selected."""

    @classmethod
    def of(
        cls, results: Sequence[Result], options: Options, problems: Sequence[Problem]
    ) -> "Converted":
        """Joins the sets of the sheets."""
        parts = [result.members for result in results]
        starts = accumulate((len(part.names) for part in parts), initial=0)
        members = joined(
            [replace(p, owners=p.owners + start) for p, start in zip(parts, starts, strict=False)],
            [(options.set_prefix or "") + name for part in parts for name in part.names],
            [text for part in parts for text in part.descriptions],
        )
        return cls(members, results, options, problems)

    def told(self, problem: Problem) -> "Converted":
        """Returns it with one more problem."""
        return replace(self, problems=[*self.problems, problem])

    def saying(self, *lines: str) -> "Converted":
        """Returns it with more of what was understood."""
        return replace(self, understood=[*self.understood, *lines])

    @property
    def question(self) -> Problem | None:
        """The first problem that must be answered."""
        return next((problem for problem in self.problems if problem.stops), None)

    @property
    def findings(self) -> list[Finding]:
        """The warnings."""
        rules = ((rule_named(p.about.partition(":")[0]), p) for p in self.problems if not p.stops)
        return [rule.finding(one.message, one.hint) for rule, one in rules if rule]

    @cached_property
    def sets(self) -> list[NamedSet]:
        """The sets that have genes."""
        members, coded = self.members, self.members.genes.dictionary_encode()
        # Equal genes share one text, which saves memory.
        genes = coded.dictionary.to_numpy(zero_copy_only=False)[coded.indices.to_numpy()]
        return [
            NamedSet(members.names[owner], members.descriptions[owner], genes[places].tolist())
            for owner, places in members.by_set()
        ]

    @property
    def preview(self) -> Preview:
        """The first sets, and what comes next."""
        members, first = self.members, []
        for owner, places in islice(members.by_set(), _SHOWN_SETS):
            genes = list(dict.fromkeys(members.genes.take(places).to_pylist()))
            first.append((members.names[owner], len(genes), genes[:_SHOWN_GENES]))
        return Preview(
            sets=int(np.count_nonzero(np.bincount(members.owners))),
            first=first,
            warnings=[finding.message for finding in self.findings],
            next_question=self.question and self.question.message,
        )

    @property
    def rows_left_out(self) -> int:
        """The number of rows of data that gave no gene to any set."""
        return sum(
            max(0, max(len(one.table.body), rows_in(one.taken)) - rows_in(one.members))
            for one in self.results
        )

    def place(self, set_number: int, gene: str | None) -> str:
        """Names the cell of the user's table that a set's gene came from, or its first gene."""
        owner, places = next(islice(self.members.by_set(), set_number, None))
        ends = list(accumulate(len(result.members.names) for result in self.results))
        table = self.results[int(np.searchsorted(ends, owner, "right"))].table
        genes = self.sets[set_number].genes
        at = places[genes.index(gene) if gene in genes else 0]
        return table.body.place(self.members.rows[at], int(self.members.columns[at]))
