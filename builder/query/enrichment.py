"""Works out how unlikely each set's overlap with a list of genes is."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

SIGNIFICANT = 0.05
"""A set is significant if its false discovery rate is under this."""


@dataclass(frozen=True)
class Draw:
    """A list of genes, seen as drawn from the universe of some sets."""

    universe: int
    """The number of genes in the universe."""
    genes: int
    """How many of those are in the list."""
    sets: range
    """The numbers of the sets."""


@dataclass(frozen=True)
class Significance:
    """One set's p-value, and the false discovery rate of taking all sets down to it."""

    pvalue: float
    fdr: float


def rank(
    draws: Sequence[Draw], overlaps: Mapping[int, int], sizes: Sequence[int], tested: set[int]
) -> dict[int, Significance]:
    """Returns those of the `tested` sets that have an overlap, the most significant first."""
    log_pvalue = cache(log_upper_tail)
    # Logarithms still tell apart values that are too small for a float.
    ranked = sorted(
        (log_pvalue(overlaps[number], sizes[number], draw.genes, draw.universe), number)
        for draw in draws
        for number in draw.sets
        if number in overlaps and number in tested
    )
    pvalues = [math.exp(log) for log, _ in ranked]
    rates = false_discovery_rates(pvalues, len(tested))
    return {
        number: Significance(pvalue, rate)
        for (_, number), pvalue, rate in zip(ranked, pvalues, rates, strict=True)
    }


def false_discovery_rates(ascending: Sequence[float], tests: int) -> list[float]:
    """Applies Benjamini and Hochberg's method. Tests that are not listed have a p-value of 1."""
    rates, least = [], 1.0
    for place in range(len(ascending), 0, -1):
        least = min(least, ascending[place - 1] * tests / place)
        rates.append(least)
    return rates[::-1]


def log_upper_tail(overlap: int, size: int, drawn: int, universe: int) -> float:
    """Returns the log of the chance that `drawn` random genes hold `overlap` or more of a set."""
    outside = universe - size
    fewest, most = max(0, drawn - outside), min(size, drawn)
    if overlap <= fewest:
        return 0.0

    def log_chance(hits: int) -> float:
        ways = _log_choose(size, hits) + _log_choose(outside, drawn - hits)
        return ways - _log_choose(universe, drawn)

    def step_up(hits: int) -> float:
        """Returns the chance of one more hit, as a multiple of the chance of `hits`."""
        return (size - hits) * (drawn - hits) / ((hits + 1) * (outside - drawn + hits + 1))

    # Each sum runs away from the likeliest overlap, so its terms shrink and cannot overflow.
    term = total = 1.0
    if overlap > (drawn + 1) * (size + 1) / (universe + 2):
        for hits in range(overlap, most):
            term *= step_up(hits)
            total += term
        return min(0.0, log_chance(overlap) + math.log(total))
    for hits in range(overlap - 1, fewest, -1):
        term /= step_up(hits - 1)
        total += term
    return math.log1p(-math.exp(log_chance(overlap - 1)) * total)


def _log_choose(things: int, chosen: int) -> float:
    return math.lgamma(things + 1) - math.lgamma(chosen + 1) - math.lgamma(things - chosen + 1)
