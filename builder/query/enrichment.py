"""Works out how unlikely each set's overlap with a list of genes is."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from itertools import repeat
from typing import NamedTuple

SIGNIFICANT = 0.05
"""A set is significant if its false discovery rate is under this."""
_NEGLIGIBLE = 1e-16
_LOG_OF_TINY = math.log(1e-307)


@dataclass(frozen=True)
class Draw:
    """A list of genes, seen as drawn from the universe of some sets."""

    universe: int
    """The number of genes in the universe."""
    genes: int
    """How many of those are in the list."""
    sets: range
    """The numbers of the sets."""


class Significance(NamedTuple):
    """One set's figures. Logarithms still tell apart values that are too small for a float."""

    log_pvalue: float
    log_fdr: float
    """Of the false discovery rate of taking all sets down to this one."""
    fold: float
    """The overlap, as a multiple of the one to expect."""


class Ranking:
    """Those of the `tested` sets that have an overlap, the most significant first."""

    def __init__(
        self,
        draws: Sequence[Draw],
        overlaps: Mapping[int, int],
        sizes: Sequence[int],
        tested: set[int],
    ) -> None:
        self._draws, self._overlaps, self._sizes = draws, overlaps, sizes
        numbers, tail = sorted(tested.intersection(overlaps)), cache(log_upper_tail)
        logs: list[float] = []
        for draw in draws:
            its = numbers[
                bisect_left(numbers, draw.sets.start) : bisect_left(numbers, draw.sets.stop)
            ]
            counts = map(overlaps.__getitem__, its), map(sizes.__getitem__, its)
            logs += map(tail, *counts, repeat(draw.genes), repeat(draw.universe))
        self._log_of = dict(zip(numbers, logs, strict=True))
        self.numbers = sorted(numbers, key=self._log_of.__getitem__)
        ties = Counter(logs)
        self._rates = _log_false_discovery_rates(ties, len(tested))
        self.significant = sum(
            ties[log] for log, rate in self._rates.items() if math.exp(rate) < SIGNIFICANT
        )

    def of(self, number: int) -> Significance:
        """Returns the figures of one of the `numbers`."""
        draw, log = next(one for one in self._draws if number in one.sets), self._log_of[number]
        fold = self._overlaps[number] * draw.universe / (self._sizes[number] * draw.genes)
        return Significance(log, self._rates[log], fold)


def _log_false_discovery_rates(ties: Counter[float], tests: int) -> dict[float, float]:
    """Applies Benjamini and Hochberg's method to the logs of p-values, given how often each occurs.

    Tests that are not listed have a p-value of 1.
    """
    rates, least, place = {}, 0.0, ties.total()
    for log in sorted(ties, reverse=True):
        rates[log] = least = min(least, log + math.log(tests / place))
        place -= ties[log]
    return rates


def scientific(log: float, digits: int) -> str:
    """Writes a chance from its log, also where a float would be 0."""
    if log > _LOG_OF_TINY:
        return f"{math.exp(log):.{digits}g}"
    return f"{Decimal(log).exp():.{digits - 1}e}"


def log_upper_tail(overlap: int, size: int, drawn: int, universe: int) -> float:
    """Returns the log of the chance that `drawn` random genes hold `overlap` or more of a set."""
    outside = universe - size
    fewest, most = max(0, drawn - outside), min(size, drawn)
    if overlap <= fewest:
        return 0.0

    # The sum runs away from the likeliest overlap, so its terms shrink and cannot overflow.
    # Each term is the chance of one more hit, or one fewer, as a multiple of the first.
    is_upward = overlap > (drawn + 1) * (size + 1) / (universe + 2)
    first, spare = overlap if is_upward else overlap - 1, outside - drawn
    term = total = 1.0
    for hits in range(first, most) if is_upward else range(first - 1, fewest - 1, -1):
        step = (size - hits) * (drawn - hits) / ((hits + 1) * (spare + hits + 1))
        term = term * step if is_upward else term / step
        total += term
        if term < _NEGLIGIBLE:
            break
    ways = _log_choose(size, first) + _log_choose(outside, drawn - first)
    log = ways - _log_choose(universe, drawn) + math.log(total)
    return min(0.0, log) if is_upward else math.log1p(-math.exp(log))


@lru_cache(1 << 16)
def _log_choose(things: int, chosen: int) -> float:
    return math.lgamma(things + 1) - math.lgamma(chosen + 1) - math.lgamma(things - chosen + 1)
