"""Puts what the decision on a table leaves open as a problem, with an offer for each reading."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from builder.convert.options import Arguments, arguments_of
from builder.convert.questions import Offer, Problem
from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import count, listing, quote
from validator.gmt.unknown_kinds import ABOUT_MIRNAS, MIRNA_NAME
from validator.tables.choices import DESCRIPTIONS
from validator.tables.decide import Decision, named_layouts, spare_flag
from validator.tables.gene_columns import columns_of_other_identifiers, likely_gene_columns
from validator.tables.headings import Role
from validator.tables.reading import Candidate, Effect, Reading
from validator.tables.set_columns import possible_set_columns

_MOST_OFFERS = 10


@dataclass(frozen=True)
class Readings:
    """The ways to read one table. Of columns that name the same genes, one stands for all."""

    decision: Decision
    twins: dict[int, int]

    @classmethod
    def of(cls, decision: Decision, twins: dict[int, int]) -> "Readings":
        """Strikes out the readings that take genes from a twin."""

        def is_kept(one: Candidate) -> bool:
            genes = one.reading.gene_columns
            is_spare = genes[-1] in twins or len({twins.get(at, at) for at in genes}) < len(genes)
            return one.reading.layout.name == "gmt" or not is_spare

        if not (rivals := list(filter(is_kept, decision.rivals))):
            return cls(decision, {})
        others = list(filter(is_kept, decision.second_choices))
        return cls(replace(decision, rivals=rivals, second_choices=others), twins)

    def arguments(self, reading: Reading) -> Arguments:
        """Returns the options that give a reading again, but for its layout."""
        twins = [at for at, main in self.twins.items() if (main,) == reading.gene_columns]
        filling = [("fill_from", reading.table.flag_value(at)) for at in twins]
        return arguments_of([*reading.flags, *filling])

    def problem(self, say: Phrasing) -> Problem:
        """Returns the question of which sets are meant, or else of which genes."""
        decision, table = self.decision, self.decision.table
        rivals = [one.reading for one in decision.rivals]
        ways = {(one.layout.name, one.set_columns, one.description_column) for one in rivals}
        about, lead = "sets", "The table can be read in ways that give different sets."
        if len(ways) == 1 and decision.doubts:
            lead = ""
        elif len(ways) == 1:
            about, lead = "genes", "Several columns hold genes, and they give different sets."
        elif all(one.layout.name == "gmt" for one in rivals):
            lead = "Column 2 would describe the sets, but it holds genes."
        elif all(one.set_columns and one.layout.name != "gmt" for one in rivals):
            lead = "It is not clear which columns name the sets."
        offers = self.offers()
        if about == "genes" or decision.choices.set_column:
            offers += self._pairs_of_columns(rivals[0].layout.name if about == "genes" else "long")
        named = {name for arguments, _ in offers for name in arguments.get("set_column", [])}
        hint = f"For names made of two columns, {say.repeat('set_column')}." * (len(named) > 1)
        taken = [*(at for one in rivals for at in one.gene_columns), *self.twins]
        free = possible_set_columns(table, decision.choices, taken)
        names = [table.flag_value(c.position) for c in free if c.role is not Role.SPECIES]
        message = " ".join([lead, *decision.doubts]).strip()
        others = {"set_column": names} if about == "sets" else {}
        return Problem(message, hint, offers, stops=True, about=about, others=others)

    def _pairs_of_columns(self, layout: str) -> list[Offer]:
        """Offers neighbours together, such as ligands and their receptors."""
        table, offers = self.decision.table, dict[frozenset[int], Offer]()
        for one, other in pairwise(likely_gene_columns(table)):
            at = one.position
            mains = frozenset(self.twins.get(c, c) for c in (at, at + 1))
            if other.position == at + 1 and other.id_type == one.id_type and len(mains) == 2:
                meaning = f"the genes of both {table.label(at)} and {table.label(at + 1)}"
                arguments = {"layout": layout, "gene_column": f"{at + 1}-{at + 2}"}
                offers.setdefault(mains, (arguments, meaning))
        return list(offers.values())

    def offers(self, with_layout: bool = False) -> list[Offer]:
        """Returns one for each reading that is not absurd. Of many, the genes are asked later."""
        decision = self.decision
        rivals = sorted(decision.rivals, key=_makes_least_sense)
        candidates = [*rivals, *decision.second_choices]
        has_others = len(likely_gene_columns(decision.table)) - len(self.twins) > 1
        names_genes = len({one.reading.set_columns for one in decision.rivals}) == 1
        names_genes |= len(candidates) <= _MOST_OFFERS
        offers: dict[str, Offer] = {}
        for one in candidates:
            arguments = self.arguments(one.reading)
            arguments.pop("description_column", None)
            if not (names_genes and (has_others or one.reading.gene_columns[1:])):
                arguments.pop("gene_column", None), arguments.pop("fill_from", None)
            is_implied = "set_column" in arguments and not one.has(Effect.DOUBTS)
            if with_layout or not (is_implied or decision.choices.layout):
                arguments = {"layout": one.reading.layout.name} | arguments
            offers.setdefault(str(arguments), (arguments, _meaning(one.reading, arguments)))
        # The last is the plain list, which must always be there.
        *first, last = offers.values()
        return [*first[: _MOST_OFFERS - 1], last]


def _makes_least_sense(one: Candidate) -> tuple[bool, bool]:
    """Puts columns that are headed like names first, and those with a name for each gene last."""
    columns = [one.reading.table.columns[at] for at in one.reading.set_columns[:2]]
    if "set_column" not in one.reading.layout.takes:
        return False, False
    is_single = one.reading.layout.name == "long" and not all(c.repeats for c in columns)
    return is_single, any(c.heading and c.role is not Role.SET for c in columns)


def _meaning(reading: Reading, arguments: Arguments) -> str:
    table, layout = reading.table, reading.layout.name
    if layout == "gmt":
        second = "first gene" if reading.description_column is None else "description"
        return f"a set for each line, whose {second} follows its name"
    if layout in ("wide", "matrix"):
        return DESCRIPTIONS[layout]
    meaning = "all genes as one set"
    if reading.set_columns:
        meaning = f"a set for each name in {listing(map(table.label, reading.set_columns))}"
    if reading.gene_columns[1:]:
        return f"{meaning}, from {count(len(reading.gene_columns), 'column')}"
    column = table.columns[reading.gene_columns[0]]
    if "gene_column" in arguments:
        meaning += f", from {table.label(column.position)}"
        meaning += ", headed like negative markers" * (column.role is Role.NEGATIVE_MARKERS)
    return meaning


def explanation(decision: Decision) -> Iterator[str]:
    """Yields the profile, and each candidate with its evidence."""
    table = decision.table
    for column in table.columns[:30]:
        content, role = (e.name.lower().replace("_", " ") for e in (column.content, column.role))
        kind = f" ({column.id_type})" if column.id_type else ""
        yield (
            f"{table.subject(column.position)}: {content}{kind}, {column.distinct:,} different in "
            f"{count(column.filled, 'cell')}; role {role}."
        )
    for one in decision.candidates[:60]:
        standing = "second choice" if one in decision.second_choices else "ruled out"
        standing = "in question" if one in decision.rivals else standing
        flags = "".join(f", {name.replace('_', ' ')} {quote(v)}" for name, v in one.reading.flags)
        yield f"Layout {one.reading.layout.name}{flags}: {standing}."
        yield from (f"  {effect.value}: {fact}" for effect, fact in one.evidence)


def why_no_reading(decision: Decision, say: Phrasing) -> InputError:
    """Returns the error for a table that has no rival at all."""
    table, choices = decision.table, decision.choices
    for layout in named_layouts(choices) if choices.layout else []:
        if name := spare_flag(layout, choices):
            message = f"{say.field(name)} has no meaning here, in the layout {layout.name}."
            return InputError(message, f"Leave it out, or correct {say.field('layout')}.")
    if not len(table.sheet):
        return InputError("The table is empty.", "Check that this is the right file or sheet.")
    for column in columns_of_other_identifiers(table):
        return InputError(
            f"{table.subject(column.position)} holds {column.id_type}, such as "
            f"{quote(next(iter(column.sample)))}, and no column holds genes that are known here.",
            "Convert them to Entrez IDs, Ensembl gene IDs or symbols, as with Ensembl BioMart.",
        )
    for column in table.columns:
        if column.share(re.compile(MIRNA_NAME).fullmatch) > 0.5:
            return InputError(f"{table.subject(column.position)} holds no genes.", ABOUT_MIRNAS)
    if len(table.sheet) == 1 or not len(table.body):
        return InputError(
            "The table has only one row, with no gene that this feedstock knows.",
            "Check that the rows below the header were saved, and that this is the right file.",
        )
    if decision.candidates and any(column.has_genes for column in table.columns):
        facts = " ".join(decision.candidates[0].facts(Effect.VETOES))
        hint = f"Say how to read it, with {say.field('layout')} and {say.field('gene_column')}."
        return InputError(f"No layout fits the table. {facts}", hint)
    return InputError(
        "No column holds genes that this feedstock knows.",
        f"Check that it has gene files for the species. Or give {say.field('gene_column')}, and "
        "the check will say why the identifiers do not match.",
    )
