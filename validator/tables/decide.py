"""Makes the one decision on how to read a table. No score breaks a tie: a tie is a question."""

from dataclasses import dataclass

import numpy as np

from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import quote
from validator.genes.index import UNKNOWN
from validator.tables.choices import Choices
from validator.tables.gene_columns import columns_of_other_identifiers
from validator.tables.layouts import LAYOUTS
from validator.tables.profile import Profile
from validator.tables.reading import Candidate, Effect, Layout, Reading

_OF_SOME_LAYOUTS = ("set_column", "gene_column", "description_column", "keep")


@dataclass(frozen=True)
class Decision:
    """The candidates for one table, sorted out by their evidence and by the flags."""

    table: Profile
    choices: Choices
    candidates: list[Candidate]
    rivals: list[Candidate]
    """Those that may well be meant."""
    second_choices: list[Candidate]
    """Those that are not absurd either."""

    @property
    def doubts(self) -> list[str]:
        """What must be confirmed about the first rival."""
        return [] if self.choices.layout else list(self.rivals[0].facts(Effect.DOUBTS))

    def reading(self) -> Reading | None:
        """Returns the reading to take, or None if a question comes first."""
        first, *others = (candidate.reading for candidate in self.rivals)
        is_settled = not self.doubts and all(give_the_same_sets(first, one) for one in others)
        return first if is_settled else None


def decide(table: Profile, choices: Choices) -> Decision:
    """Asks each layout that the flags allow for its candidates, and sorts them out."""
    layouts = [one for one in _named_layouts(choices) if not _spare_flag(one, choices)]
    candidates = [c for one in layouts if len(table.body) for c in one.propose(table, choices)]
    vetoes = {candidate: len(list(candidate.facts(Effect.VETOES))) for candidate in candidates}
    allowed = min(vetoes.values(), default=0) if choices.layout or choices.set_column else 0
    survivors = [candidate for candidate in candidates if vetoes[candidate] <= allowed]
    strong = [candidate for candidate in survivors if not candidate.has(Effect.YIELDS)]
    claimants = {candidate.reading.layout for candidate in strong if candidate.has(Effect.CLAIMS)}
    rivals = [c for c in strong if c.reading.layout in claimants] or strong or survivors
    rivals.sort(key=lambda one: (LAYOUTS.index(one.reading.layout), one.reading.set_columns))
    return Decision(table, choices, candidates, rivals, [c for c in survivors if c not in rivals])


def _named_layouts(choices: Choices) -> list[Layout]:
    return [layout for layout in LAYOUTS if choices.layout in (None, layout.name)]


def _spare_flag(layout: Layout, choices: Choices) -> str | None:
    """Returns a given flag that the layout would ignore."""
    spare = (name for name in _OF_SOME_LAYOUTS if name not in layout.takes)
    return next((name for name in spare if getattr(choices, name)), None)


def give_the_same_sets(first: Reading, second: Reading) -> bool:
    """Tells whether two readings differ only in how they spell the same genes."""
    if first.set_columns != second.set_columns or first.names != second.names:
        return False
    try:
        one, other = first.members, second.members
    except InputError:
        return False
    if one.names != other.names or not np.array_equal(one.owners, other.owners):
        return False
    if one.genes.equals(other.genes):
        return True
    types = [reading.table.columns[reading.gene_columns[0]].id_type for reading in (first, second)]
    for indexes in first.table.finder.by_species.values():
        if set(types) <= indexes.keys():
            codes = indexes[str(types[0])].names.find(one.genes)
            if (codes != UNKNOWN).all() and np.array_equal(
                codes, indexes[str(types[1])].names.find(other.genes)
            ):
                return True
    return False


def why_no_reading(decision: Decision, say: Phrasing) -> InputError:
    """Returns the error for a table that has no rival at all."""
    table, choices = decision.table, decision.choices
    for layout in _named_layouts(choices) if choices.layout else []:
        if name := _spare_flag(layout, choices):
            message = (
                f"{say.field(name)} has no meaning for this table in the layout {layout.name}."
            )
            return InputError(message, f"Leave it out, or correct {say.field('layout')}.")
    if not len(table.sheet):
        return InputError("The table is empty.", "Check that this is the right file or sheet.")
    if others := columns_of_other_identifiers(table):
        column = others[0]
        return InputError(
            f"{table.subject(column.position)} holds {column.id_type}, such as "
            f"{quote(next(iter(column.sample)))}, and no column holds genes that are known here.",
            "Convert them to Entrez IDs, Ensembl gene IDs or symbols, for example with Ensembl "
            "BioMart.",
        )
    if len(table.sheet) == 1 or not len(table.body):
        return InputError(
            "The table has only one row, with no gene that this feedstock knows.",
            "Check that the rows below the header were saved, and that this is the right file.",
        )
    if decision.candidates and any(column.has_genes for column in table.columns):
        facts = " ".join(decision.candidates[0].facts(Effect.VETOES))
        return InputError(
            f"No layout fits the table. {facts}",
            f"Say how to read it, with {say.field('layout')} and {say.field('gene_column')}.",
        )
    return InputError(
        "No column holds genes that this feedstock knows.",
        f"Check that it has gene files for the species. Or give {say.field('gene_column')}, and "
        "the check will say why the identifiers do not match.",
    )
