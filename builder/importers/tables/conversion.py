"""Defines the outcome of a conversion, and puts it together from its tables."""

from collections.abc import Sequence
from dataclasses import dataclass

from builder.importers.named_sets import NamedSet
from builder.importers.tables.one_table import ConvertedTable
from validator.core.finding import Finding
from validator.core.ragged import Ints
from validator.tables.checks import Result
from validator.tables.choices import Choices
from validator.tables.layouts import DESCRIPTIONS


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

    @classmethod
    def of(
        cls, tables: Sequence[ConvertedTable], choices: Choices, findings: Sequence[Finding] = ()
    ) -> "Conversion":
        """Joins the sets of the tables. `findings` are about the file that holds them."""
        sets, origins = [], []
        for table in tables:
            members = table.result.members
            coded = members.genes.dictionary_encode()
            # Equal genes share one text, which saves memory.
            genes = coded.dictionary.to_numpy(zero_copy_only=False)[coded.indices.to_numpy()]
            for owner, places in members.by_set():
                name, description = members.names[owner], members.descriptions[owner]
                sets.append(NamedSet(name, description, genes[places].tolist()))
                origins.append((table.result, places))
        assert choices.layout
        first, *others = tables[0].understood or [""]
        understood = [f"The file has {DESCRIPTIONS[choices.layout]}. {first}".strip(), *others]
        if len(tables) > 1:
            understood.append(f"Read {len(tables) - 1:,} more of its sheets likewise.")
        return cls(sets, choices, understood, [*findings, *_once_each(tables)], origins)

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
