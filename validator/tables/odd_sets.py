"""Recognises sets that are rarely what was meant, from their names and sizes alone.

`add` asks about them, and a review points them out.
"""

from collections.abc import Sequence

import numpy as np

from validator.core.quoting import count, listing, quote
from validator.core.ragged import Ints
from validator.tables.headings import is_heading
from validator.tables.values import is_number

_GIANT, _LARGE = 10_000, 2000
_FEWEST_SETS = 5


def giant_sets(names: Sequence[str], sizes: Ints, genome: int) -> str | None:
    """Words the sets that hold most of the genome, which has `genome` genes.

    Gene files list many genes that no experiment sees, so 10,000 are most of any genome.
    """
    giants = np.flatnonzero(sizes >= min(_GIANT, max(_LARGE, genome // 2)))
    if not len(giants):
        return None
    largest = giants[sizes[giants].argmax()]
    name = f"The set {quote(names[largest])}" if names[largest] else "The one set"
    others = f", and {count(len(giants) - 1, 'other set')} nearly so" if len(giants) > 1 else ""
    return f"{name} has {sizes[largest]:,} genes, which is most of the genome{others}."


def one_gene_sets(sizes: Ints) -> str | None:
    """Words it if nearly every set has one gene."""
    sets, single = np.count_nonzero(sizes), np.count_nonzero(sizes == 1)
    if single * 10 < sets * 9 or sets < _FEWEST_SETS:
        return None
    return f"{single:,} of the {sets:,} sets have only one gene."


def names_like_headings(names: Sequence[str]) -> str | None:
    """Words it if a third of the sets are named like the headings of a table."""
    odd = [name for name in names[:100] if is_heading(name) and not name[-1].isdigit()]
    if not odd or len(odd) * (3 if len(odd) > 1 else 2) < len(names):
        return None
    return f"Sets are named like the headings of a table: {listing(map(quote, sorted(odd)), 3)}."


def names_that_are_numbers(names: Sequence[str]) -> str | None:
    """Words it if most sets are named by a bare number."""
    numbers = [name for name in names[:100] if is_number(name)]
    if len(numbers) * 2 <= len(names[:100]):
        return None
    return f"The sets are named by bare numbers: {', '.join(map(quote, numbers[:3]))}."
