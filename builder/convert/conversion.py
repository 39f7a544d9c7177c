"""Defines the outcome of a conversion, and puts it together from its tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from builder.convert.checks import Result
from builder.convert.checks.statistics import usual_selection
from builder.convert.one_table import ConvertedTable
from builder.convert.select import rows_in
from builder.importers.named_sets import NamedSet
from validator.core.errors import InputError
from validator.core.finding import Finding
from validator.core.ragged import Ints
from validator.tables.choices import Choices, Option
from validator.tables.layouts import DESCRIPTIONS, SHEETS


@dataclass(frozen=True)
class Conversion:
    """The sets of a file, and how it was read."""

    sets: list[NamedSet]
    choices: Choices
    """Those that give the same sets again."""
    understood: list[str]
    findings: list[Finding]
    origins: list[tuple[Result, Ints]]
    """For each set: its table, and the place of each of its genes among that table's members."""
    rows_left_out: int = 0
    dropped: tuple[str, ...] = ()
    """The unknown identifiers that were left out."""

    @classmethod
    def of(
        cls, tables: Sequence[ConvertedTable], choices: Choices, findings: Sequence[Finding] = ()
    ) -> "Conversion":
        """Joins the sets of the tables. `findings` are about the file that holds them."""
        if choices.set_name is not None and len(tables) > 1:
            say = tables[0].result.say
            message = f"{say.field('set_name')} gives one set a name, but each sheet makes one."
            raise InputError(message, f"Use {say.field('set_prefix')}.")
        sets, origins, left_out = [], [], 0
        for table in tables:
            members, reading = table.result.members, table.result.reading
            rows = max(len(reading.table.body), rows_in(reading, table.result.taken))
            left_out += rows - rows_in(reading, members)
            coded = members.genes.dictionary_encode()
            # Equal genes share one text, which saves memory.
            genes = coded.dictionary.to_numpy(zero_copy_only=False)[coded.indices.to_numpy()]
            for owner, places in members.by_set():
                name, description = members.names[owner], members.descriptions[owner]
                sets.append(
                    NamedSet((choices.set_prefix or "") + name, description, genes[places].tolist())
                )
                origins.append((table.result, places))
        assert choices.layout
        first, *others = tables[0].understood or [""]
        understood = [f"The file has {DESCRIPTIONS[choices.layout]}. {first}".strip(), *others]
        if len(tables) > 1:
            understood.append(f"Read {len(tables) - 1:,} more of its sheets likewise.")
        return cls(sets, choices, understood, [*findings, *_once_each(tables)], origins, left_out)

    @property
    def list_name(self) -> str | None:
        """The name that its one set was given, rather than found in the table."""
        result, _ = self.origins[0]
        is_one_list = result.reading.names == ("",) and self.choices.layout != SHEETS
        return self.choices.set_name or (result.taken.names[0] if is_one_list else None)

    @property
    def usual_selection(self) -> Option | None:
        """What to suggest for a table of tests, from which nothing was selected."""
        return None if self.choices.selects else usual_selection(self.origins[0][0])

    def with_genes(self, changed: Mapping[str, list[str]]) -> "Conversion":
        """Returns it with some genes replaced by others, or by none. An emptied set goes."""
        sets, origins = [], []
        for one, (result, places) in zip(self.sets, self.origins, strict=True):
            new = [changed.get(gene, [gene]) for gene in one.genes]
            if any(new):
                sets.append(replace(one, genes=list(chain.from_iterable(new))))
                origins.append((result, np.repeat(places, list(map(len, new)))))
        return replace(self, sets=sets, origins=origins)

    def place(self, set_number: int, gene: str | None) -> str:
        """Names the cell of the user's table that a set's gene came from, or its first gene."""
        result, places = self.origins[set_number]
        genes, members = self.sets[set_number].genes, result.members
        at = places[genes.index(gene) if gene in genes else 0]
        return result.table.body.place(members.rows[at], int(members.columns[at]))


def _once_each(tables: Sequence[ConvertedTable]) -> list[Finding]:
    """Returns the findings of the first sheet that has each rule's, and counts the other sheets."""
    by_rule: dict[str, list[ConvertedTable]] = {}
    for table in tables:
        for rule in dict.fromkeys(finding.rule for finding in table.findings):
            by_rule.setdefault(rule, []).append(table)
    findings = []
    for rule, (first, *others) in by_rule.items():
        more = f" The same goes for {len(others):,} more of the sheets." if others else ""
        found = (finding for finding in first.findings if finding.rule == rule)
        findings += [finding.reworded(finding.message + more) for finding in found]
    return findings
