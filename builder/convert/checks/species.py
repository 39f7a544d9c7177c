"""Checks that all rows are of one species."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from builder.convert.questions import Offer, Problem
from builder.convert.result import Result, result_check
from validator.core.quoting import listing, quote
from validator.genes import organisms
from validator.genes.index import UNKNOWN
from validator.tables.headings import Role
from validator.tables.values import is_blank, species_in

_FEWEST_OF_A_SPECIES, _LEAST_SHARE, _MOST_OPTIONS = 5, 0.1, 6


@result_check(
    "several-species",
    what="A column names several species, or the symbols are written as several species write them",
    remedy="Keep one with `--keep`. For the symbols, `--species` confirms that all are of one",
)
def _several_species(result: Result) -> Iterator[Problem]:
    columns = [name for name, column in result.spare.items() if column.role is Role.SPECIES]
    stated = [problem for name in columns for problem in _in_a_column(result, name)]
    yield from stated or _in_the_symbols(result)


def _in_a_column(result: Result, name: str) -> Iterator[Problem]:
    beside = result.beside(name)
    rows = dict(zip(beside.texts.to_pylist(), np.bincount(beside.which).tolist(), strict=True))
    # A name that the built-in table lacks is a species of its own.
    named = {t: species_in(t) or {t.lower()} for t in sorted(rows) if not is_blank(t)}
    if not named:
        return
    written_as = _species_by_spelling(result)
    if common := set.intersection(*map(set, named.values())):
        stated = [taxid for taxid in sorted(common) if organisms.scientific_name(taxid)]
        if stated and written_as and written_as not in common and not result.options.species:
            message = (
                f"{quote(name)} says {organisms.label(stated[0])}, but the genes are written as "
                f"those of {organisms.label(written_as)}."
            )
            yield Problem(message, "", list(map(as_species, [stated[0], written_as])), stops=True)
        return
    message = f"The rows are of several species: {quote(name)} has {listing(map(quote, named))}."
    are_codes = result.options.species and not any(map(species_in, named))
    if are_codes or result.spare[name].position in result.selected_by:
        yield Problem(message, "A collection is of one species, and all genes are read as that.")
        return
    totals: Counter[str] = Counter()
    for text, species in named.items():
        totals.update(dict.fromkeys(sorted(species), rows[text]))
    offers: list[Offer] = []
    for one, _ in totals.most_common(_MOST_OPTIONS):
        its = [text for text in named if one in named[text]]
        others = [f"{name}!={text}" for text in named if text not in its]
        label = organisms.scientific_name(one) or quote(its[0])
        offers.append(({"keep": others if its[1:] else [f"{name}={its[0]}"]}, f"only {label}"))
    if written_as:
        meaning = f"all rows, whose genes are written as {organisms.scientific_name(written_as)}'s"
        offers.append(({"keep": [f"{name}!=none"]}, meaning))
    yield Problem(message, offers=offers, stops=True, about=name)


def as_species(taxid: str) -> Offer:
    """Returns the answer that all genes are of this species."""
    return {"species": taxid}, f"all are genes of {organisms.scientific_name(taxid) or taxid}"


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
    counts = [
        (genes.filter(indexes["symbol"].names.find(genes) == UNKNOWN), taxid, indexes["symbol"])
        for taxid, indexes in result.table.finder.by_species.items()
        if "symbol" in indexes
    ]
    if not counts or result.options.species:
        return
    others, taxid, index = min(counts, key=lambda found: len(found[0]))
    exact, fewest = len(genes) - len(others), max(_FEWEST_OF_A_SPECIES, _LEAST_SHARE * len(genes))
    if min(exact, len(others)) < fewest:
        return
    by_case = others.filter(index.names.caseless.find(pc.ascii_upper(others)) != UNKNOWN)
    if len(by_case) >= fewest:
        yield Problem(
            f"The genes may be of several species: {exact:,} are written as one writes them, and "
            f"{len(by_case):,} in another letter case, such as {quote(min(by_case.to_pylist()))}.",
            "If they are of several, take the rows, columns or sheets of one.",
            [as_species(taxid)],
            stops=True,
        )
