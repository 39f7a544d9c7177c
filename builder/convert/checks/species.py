"""Checks that all rows are of one species."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from builder.convert.beside import Beside, columns_with_role
from builder.convert.checks.declaring import Problem, Result, result_check
from builder.convert.conditions import Condition
from validator.core.quoting import count, listing, quote
from validator.genes import organisms
from validator.genes.index import UNKNOWN
from validator.tables.choices import Option
from validator.tables.headings import Role
from validator.tables.species_cells import species_in
from validator.tables.values import is_blank

_FEWEST_OF_A_SPECIES, _LEAST_SHARE, _MOST_OPTIONS = 5, 0.1, 6


@result_check(
    "several-species",
    what="A column names several species, or the symbols are written as several species write them",
    remedy="Keep one with `--keep`. For the symbols, `--species` confirms that all are of one",
)
def _several_species(result: Result) -> Iterator[Problem]:
    problems = [
        problem
        for name in columns_with_role(result.reading, Role.SPECIES)
        for problem in _in_a_column(result, name)
    ]
    yield from problems or _in_the_symbols(result)


def _in_a_column(result: Result, name: str) -> Iterator[Problem]:
    beside, table = Beside.of(result.reading, result.members, name), result.table
    rows = dict(zip(beside.texts.to_pylist(), np.bincount(beside.which).tolist(), strict=True))
    # A name that the built-in table lacks is a species of its own.
    named = {
        text: species_in(text) or {text.lower()} for text in sorted(rows) if not is_blank(text)
    }
    if not named:
        return
    written_as = _species_by_spelling(result)
    if common := set.intersection(*map(set, named.values())):
        stated = [taxid for taxid in sorted(common) if organisms.scientific_name(taxid)]
        if stated and written_as and written_as not in common and not result.has_species:
            yield Problem(
                f"{quote(name)} says {organisms.label(stated[0])}, but the genes are written as "
                f"those of {organisms.label(written_as)}.",
                f"Say which they are with {result.say.field('species')}.",
                stops=True,
            )
        return
    totals: Counter[str] = Counter()
    for text, species in named.items():
        totals.update(dict.fromkeys(sorted(species), rows[text]))
    message = f"The rows are of several species: {quote(name)} has {listing(map(quote, named))}."
    kept_by = [Condition.parse(text, table.header, result.say) for text in result.choices.keep]
    if any(table.position_of(one.column) == table.position_of(name) for one in kept_by):
        yield Problem(
            message, "A collection is of one species, and all its genes are read as that."
        )
        return
    options = []
    for one, total in totals.most_common(_MOST_OPTIONS):
        its = [text for text in named if one in named[text]]
        conditions = [f"{name}!={text}" for text in named if text not in its]
        flags = tuple(("keep", c) for c in ([f"{name}={its[0]}"] if len(its) == 1 else conditions))
        label = organisms.scientific_name(one) or quote(its[0])
        options.append(Option(flags, f"{count(total, 'gene')} of {label}"))
    if written_as:
        meaning = (
            f"all rows, whose genes are all written as {organisms.scientific_name(written_as)}'s"
        )
        options.append(Option((("keep", f"{name}!=none"),), meaning))
    yield Problem(message, options=tuple(options), stops=True)


def _species_by_spelling(result: Result) -> str | None:
    """Returns the one species that knows nine in ten of the genes just as they are written."""
    genes, finder = pc.unique(result.members.genes), result.table.finder
    fitting = [
        taxid
        for taxid, indexes in finder.by_species.items()
        if any((one.names.find(genes) != UNKNOWN).mean() >= 0.9 for one in indexes.values())
    ]
    return fitting[0] if len(fitting) == 1 else None


def _in_the_symbols(result: Result) -> Iterator[Problem]:
    """Notices Alb beside ALB: the species that fits best knows many only in another letter case."""
    genes = pc.unique(result.members.genes)
    counts = []
    for index in result.table.finder.indexes:
        if index.id_type == "symbol":
            others = genes.filter(index.names.find(genes) == UNKNOWN)
            counts.append((len(genes) - len(others), index, others))
    if not counts:
        return
    exact, index, others = max(counts, key=lambda found: found[0])
    fewest = max(_FEWEST_OF_A_SPECIES, _LEAST_SHARE * len(genes))
    if min(exact, len(others)) < fewest:
        return
    by_case = others.filter(index.names.caseless.find(pc.ascii_upper(others)) != UNKNOWN)
    if len(by_case) >= fewest and not result.has_species:
        yield Problem(
            f"The genes may be of several species: {exact:,} are written as one writes them, and "
            f"{len(by_case):,} in another letter case, such as {quote(min(by_case.to_pylist()))}.",
            f"Take the rows, columns or sheets of one. If all are of one, give "
            f"{result.say.field('species')}.",
            stops=True,
        )
