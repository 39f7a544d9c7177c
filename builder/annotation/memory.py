"""Carries the meaning of symbols from a species' gene files to those that replace them."""

from collections import defaultdict
from collections.abc import Iterable

import pyarrow as pa

from validator.genes.files import Genes
from validator.genes.index import UNKNOWN, GeneIndex
from validator.genes.succession import Succession, by_gene
from validator.gmt.identifiers import resolve
from validator.gmt.spellings import EVERY_REPAIR, USUAL_REPAIRS, Mark
from validator.rules.collection import CheckedCollection

ByGene = dict[int, set[str]]


def former_symbols(succession: Succession, remembered: list[list[str]]) -> ByGene:
    """Returns the symbols that each new gene has had, given those that each old gene has had.

    A symbol that passed from gene to gene is remembered for the last one that had it.
    """
    heirs_of = [succession.of(gene) for gene in range(len(succession.old))]
    still = [
        {name for heir in heirs for name in succession.new_symbols(heir)} for heirs in heirs_of
    ]
    given_up = [set(succession.old_symbols(gene)) - names for gene, names in enumerate(still)]
    all_given_up = set().union(*given_up)
    former: ByGene = defaultdict(set)
    for gene, heirs in enumerate(heirs_of):
        earlier = set(remembered[gene]) - all_given_up - still[gene] if remembered else set()
        for symbol in earlier | given_up[gene]:
            if (heir := _heir(succession.new, heirs, symbol)) is not None:
                former[heir].add(symbol)
    return former


def _heir(new: Genes, heirs: set[int], symbol: str) -> int | None:
    """Of the parts of a split gene, a symbol goes only to the one that has it as a synonym."""
    if len(heirs) > 1 and new.synonyms:
        heirs = {heir for heir in heirs if symbol in new.synonyms.names_of(heir)}
    return min(heirs) if len(heirs) == 1 else None


def ranked_synonyms(
    synonyms: list[list[str]], symbols: list[list[str]], former: ByGene
) -> list[list[str]]:
    """Makes each former symbol a synonym of its own gene alone, unless it is some gene's symbol."""
    claimed = {symbol for names in former.values() for symbol in names}
    claimed -= {symbol for names in symbols for symbol in names}
    return [
        sorted(set(names).difference(claimed) | claimed.intersection(former.get(gene, ())))
        for gene, names in enumerate(synonyms)
    ]


def kept_symbols(succession: Succession, accepted: Iterable[CheckedCollection]) -> ByGene:
    """Finds the symbols of accepted files that would now lose their gene, or get another.

    Returns for each new gene the cells "SHA-256 symbol" that keep them, and those kept earlier.
    """
    old, new = succession.old, succession.new
    kept: ByGene = defaultdict(set)
    if "symbol" not in old.columns:
        return kept
    for gene, cells in by_gene(old.kept).items() if old.kept else ():
        for cell in cells:
            if (heir := _heir(new, succession.of(gene), cell.partition(" ")[2])) is not None:
                kept[heir].add(cell)
    for one in accepted:
        if one.entry.id != "symbol":
            continue
        members = set(one.gmt.sets.members.values.tolist())
        texts = {symbol for gene in members for symbol in succession.old_symbols(gene)}
        texts.update(one.gmt.guesses)
        meant = _meanings(texts, old.index("symbol", one.sha256), EVERY_REPAIR)
        means = _meanings(texts, new.index("symbol"), USUAL_REPAIRS)
        for text, genes in meant.items():
            heirs = {gene: succession.of(gene) for gene in genes & members}
            if all(now.isdisjoint(means.get(text, ())) for now in heirs.values()):
                for now in heirs.values():
                    if (heir := _heir(new, now, text)) is not None:
                        kept[heir].add(f"{one.sha256} {text}")
    return kept


def _meanings(texts: set[str], index: GeneIndex, repairs: Mark) -> dict[str, set[int]]:
    asked = list(texts)
    found = resolve(pa.array(asked, pa.string()), index, repairs, separators=())
    return {
        asked[cell]: set(index.names.genes_named(code))
        for cell, code in zip(found.cells.tolist(), found.codes.tolist(), strict=True)
        if code != UNKNOWN
    }
