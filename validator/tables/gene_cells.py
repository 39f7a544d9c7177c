"""Tells which cells name genes."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from validator.genes.index import GeneIndex
from validator.gmt.identifiers import resolve
from validator.gmt.spellings import Mark
from validator.tables.headings import is_heading
from validator.tables.joined import split_genes
from validator.tables.values import is_number, is_whole_number

ACCESSION = "accession"
"""The type of what a conversion turns into Entrez IDs, such as UniProt's identifiers."""
LEAST_GENE_SHARE = 0.6
"""So many of its cells must name genes for a column to hold genes."""
_JUDGED_CHARACTERS = 300
_GUESSES = Mark.CASE | Mark.SYNONYM | Mark.REPLACED


@dataclass(frozen=True)
class GeneCell:
    """A cell that names one gene or several."""

    id_type: str
    joined: bool
    guessed: bool
    """It took another letter case or an outdated name, as many ordinary words and numbers do."""


class GeneFinder:
    """Looks cells up in every type of identifier of some species, and remembers the answers."""

    def __init__(self, by_species: Mapping[str, Mapping[str, GeneIndex]]) -> None:
        self.by_species = by_species
        """For each taxid, its indexes by type."""
        self.indexes = [index for indexes in by_species.values() for index in indexes.values()]
        self._answers: dict[str, GeneCell | None] = {"": None}

    @property
    def genome(self) -> int:
        """The number of genes of the species that has the fewest."""
        return min(index.height for index in self.indexes)

    def find(self, cells: Iterable[str]) -> dict[str, GeneCell]:
        """Returns those of the cells that name genes. Each call costs a scan of the genes."""
        asked = list(dict.fromkeys(cells))
        new = [cell for cell in asked if cell not in self._answers]
        self._answers |= dict.fromkeys(new)
        for index in self.indexes:
            if new:
                self._answers |= _find_in(index, new)
                new = [cell for cell in new if not _is_exact(self._answers[cell])]
        self._answers |= self.find_others([c for c in new if not self._answers[c]])
        return {cell: answer for cell in asked if (answer := self._answers[cell])}

    def find_others(self, cells: list[str]) -> dict[str, GeneCell]:
        """Looks up what no index knows. Only a conversion can make genes of such cells."""
        return {}

    def exact(self, cells: Iterable[str]) -> set[str]:
        """Returns those of the cells that name genes without a guess."""
        return {cell for cell, answer in self.find(cells).items() if not answer.guessed}


def _is_exact(answer: GeneCell | None) -> bool:
    return answer is not None and not answer.guessed


def _find_in(index: GeneIndex, cells: list[str]) -> dict[str, GeneCell]:
    # "0,5" could be split into Entrez IDs, and "12" may be somebody's synonym.
    asked = [c for c in cells if not is_number(c) or (index.id_type == "entrez" and _is_entrez(c))]
    found = resolve(pa.array(map(_as_judged, asked), pa.string()), index)
    known = np.bincount(found.cells[found.known], minlength=len(asked))
    guessed = np.bincount(found.cells[found.marked(_GUESSES)], minlength=len(asked))
    answers = {}
    for at in np.flatnonzero(known).tolist():
        answer = GeneCell(index.id_type, bool(known[at] > 1), bool(guessed[at] == known[at]))
        if not (answer.guessed and not asked[at][-1].isdigit() and is_heading(asked[at])):
            answers[asked[at]] = answer
    return answers


def _is_entrez(number: str) -> bool:
    return is_whole_number(number) or bool(re.fullmatch(r"[1-9]\d\d+,[1-9]\d*", number))


def _as_judged(cell: str) -> str:
    """Cuts a long list of genes to its start, and takes the brackets out of any list."""
    start = cell[:_JUDGED_CHARACTERS]
    if re.search(r"\],|, \[|^\[\s*[(\[]|^\([^(),]+,[^(),]+\)", start):
        return ", ".join(split_genes(start, "entrez"))
    return cell if start == cell else start.removeprefix("c(").lstrip("[({")


def could_be_a_gene(cell: str) -> bool:
    """Tells whether an unknown cell has the form of an identifier, rather than of a word."""
    if not re.fullmatch(r"\w[\w.@/-]*", cell) or re.search(r"[a-z]{5}", cell):
        return False
    return not is_number(cell) and (cell.isupper() or bool(re.search(r"\d", cell)))
