"""How well a file's identifiers fit each species and type of identifier."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from validator.core.quoting import percent
from validator.genes.files import Genes
from validator.gmt.identifiers import resolve
from validator.gmt.spellings import Mark
from validator.io.cells import Texts

ID_NAMES = {"entrez": "Entrez IDs", "ensembl": "Ensembl IDs", "symbol": "gene symbols"}
LEAST_SCORE = 0.5
CLEAR_LEAD = 0.05


@dataclass(frozen=True)
class Fit:
    """What becomes of a sample of identifiers as one species' identifiers of one type."""

    species: str
    id_type: str
    identifiers: int
    matched: int
    by_case: int
    by_synonym: int

    @property
    def score(self) -> float:
        """The share that matches, with synonyms worth less.

        Letter case is ignored, since many tools change it.
        """
        return (self.matched - self.by_synonym / 4) / max(self.identifiers, 1)

    @property
    def has_right_case(self) -> bool:
        """Whether most of the matches are written as this species writes them."""
        return self.by_case * 2 <= self.matched - self.by_synonym

    @property
    def rate(self) -> str:
        """The share that matches, for a message."""
        return percent(self.matched, self.identifiers)


def fit_of(sample: Texts, genes: Genes, id_type: str) -> Fit:
    """Returns how well the sample fits one type of one species."""
    found = resolve(sample, genes.index(id_type))
    outdated = found.marked(Mark.SYNONYM | Mark.REPLACED)
    counts = (found.counted, found.known, found.marked(Mark.CASE), outdated)
    return Fit(genes.species, id_type, *(int(chosen.sum()) for chosen in counts))


def fits(sample: Texts, candidates: Iterable[Genes]) -> Iterator[Fit]:
    """Returns how well the sample fits each type of each candidate."""
    for genes in candidates:
        for id_type in genes.columns:
            yield fit_of(sample, genes, id_type)


def better_fit(
    sample: Texts, genes: Genes, id_type: str, candidates: Iterable[Genes]
) -> Fit | None:
    """Returns the best fit that clearly beats the stated one, or that equals it and has the right
    letter case too.
    """
    stated, better = fit_of(sample, genes, id_type), []
    for fit in fits(sample, candidates):
        wins_by_case = (
            fit.score >= stated.score and fit.has_right_case and not stated.has_right_case
        )
        if fit.score > LEAST_SCORE and (fit.score > stated.score + CLEAR_LEAD or wins_by_case):
            better.append(fit)
            # An ID belongs to one species, so no other's gene files need to be read.
            if fit.score >= 0.95 and fit.id_type != "symbol":
                break
    return max(better, key=lambda fit: (fit.score, fit.has_right_case), default=None)
