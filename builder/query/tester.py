"""Tests lists of genes against a database's sets."""

import math
from collections import Counter
from dataclasses import replace
from itertools import chain
from typing import Any

from builder.query.enrichment import Ranking
from builder.query.records import Answer, FoundSet, Index, Question
from builder.query.sets import chosen_sets, described
from builder.query.universe import Pool, Pools, Universe

_MOST_OF_A_UNIVERSE = 0.25


class Tester:
    """Keeps what does not depend on the list. A set is tested if it meets all `conditions`."""

    def __init__(
        self,
        index: Index,
        question: Question,
        background: str | set[int] | None,
        conditions: list[set[int]],
    ) -> None:
        self._index, self._question, self._conditions = index, question, conditions
        self._database = index.database()
        self._collections = self._database.collections_called(question.collections)
        self._pools = Pools(self._database, background, self._collections)
        self._tested: dict[tuple[str, ...], set[int]] = {}
        self._holders: dict[int, list[int]] = {}
        self._details: dict[int, FoundSet] = {}

    def test(self, asked: set[int], answer: Answer) -> Answer:
        """Returns `answer` with the results for these genes."""
        question, pool = self._question, self._pools.of(asked)
        holders, tested = self._holders_of(asked & pool.genes), self._tested_in(pool)
        overlaps = Counter(chain.from_iterable(holders.values()))
        ranking = Ranking(pool.draws(asked, self._collections), overlaps, pool.sizes, tested)
        least = ranking.significant if question.with_all_significant else 0
        shown = ranking.numbers[: max(question.limit, least) if question.limit else None]
        universe, hits = (
            pool.described(asked, self._database.genes.label),
            self._hits(holders, shown),
        )
        sets = []
        for number, found in zip(shown, self._described(shown), strict=True):
            log_pvalue, log_fdr, fold = ranking.of(number)
            figures: dict[str, Any] = {
                "overlap": overlaps[number],
                "pvalue": math.exp(log_pvalue),
                "fdr": math.exp(log_fdr),
                "size_in_universe": pool.sizes[number] if universe.cuts_sets else None,
                "genes": hits[number],
                "fold": fold,
                "logs": (log_pvalue, log_fdr),
            }
            sets.append(FoundSet(**vars(found) | figures))
        return replace(
            answer,
            total=len(ranking.numbers),
            sets=sets,
            notes=answer.notes + _coverage(universe),
            significant=ranking.significant,
            tested=len(tested),
            universe=universe,
        )

    def _tested_in(self, pool: Pool) -> set[int]:
        if (key := tuple(pool.types or ())) not in self._tested:
            chosen = chosen_sets(self._database, self._question, pool.sizes)
            self._tested[key] = chosen.intersection(*self._conditions)
        return self._tested[key]

    def _holders_of(self, genes: set[int]) -> dict[int, list[int]]:
        """Returns the sets of each gene. No line is read twice."""
        new = sorted(genes - self._holders.keys())
        self._holders.update(
            zip(new, map(list, self._database.lists("gene2set", new)), strict=True)
        )
        return {gene: self._holders[gene] for gene in genes}

    def _described(self, numbers: list[int]) -> list[FoundSet]:
        new = [number for number in numbers if number not in self._details]
        self._details.update(zip(new, described(self._index, self._question, new), strict=True))
        return [self._details[number] for number in numbers]

    def _hits(self, holders: dict[int, list[int]], shown: list[int]) -> dict[int, list[str]]:
        """Names the list's genes in each of these sets, in order."""
        hits: dict[int, list[str]] = {number: [] for number in shown}
        label = self._database.genes.label
        for name, gene in sorted((label(gene), gene) for gene in holders):
            for number in filter(hits.__contains__, holders[gene]):
                hits[number].append(name)
        return hits


def _coverage(universe: Universe) -> list[str]:
    if universe.inside <= _MOST_OF_A_UNIVERSE * universe.size:
        return []
    share = f"{universe.inside / universe.size:.0%}"
    return [
        f"Warning: The list has {share} of the genes in the universe, so many sets will seem "
        "significant. Give only the genes that changed, and the whole table as the background."
    ]
