"""How well a file's identifiers fit each species and type of identifier."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from validator.core.errors import InputError
from validator.core.quoting import listing, percent
from validator.genes import organisms
from validator.genes.files import Genes
from validator.gmt.identifiers import resolve
from validator.gmt.spellings import Mark
from validator.io.cells import Texts, matching

ID_NAMES = {"entrez": "Entrez IDs", "ensembl": "Ensembl IDs", "symbol": "gene symbols"}
LEAST_SCORE = 0.5
CLEAR_LEAD = 0.05
_TOO_CLOSE = 0.02
_FEWEST_TELLING_GENES = 3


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
        lead = fit.score - stated.score
        is_against_case = stated.has_right_case and not fit.has_right_case
        if is_against_case and _is_too_little_against_case(lead, fit.identifiers):
            continue
        if fit.score > LEAST_SCORE and (lead > CLEAR_LEAD or wins_by_case):
            better.append(fit)
            # An ID belongs to one species, so no other's gene files need to be read.
            if fit.score >= 0.95 and fit.id_type != "symbol":
                break
    return max(better, key=lambda fit: (fit.score, fit.has_right_case), default=None)


def ranked_fits(sample: Texts, candidates: Iterable[Genes], id_type: str | None) -> list[Fit]:
    """Returns the fits of one type or of all, the best first."""
    ranked = [fit for fit in fits(sample, candidates) if id_type in (None, fit.id_type)]
    if not ranked:
        raise InputError(f"The gene files have no {id_type} identifiers.", "Use another type.")
    # The check explains a file that fits nothing, and does it best for the type that it means.
    forms = {"entrez": r"^\d+$", "ensembl": r"^ENS"}
    fitting = (kind for kind in forms if matching(sample, forms[kind]).sum() * 2 > len(sample))
    meant = next(fitting, "symbol")
    return sorted(
        ranked,
        key=lambda fit: (fit.score, fit.has_right_case, not fit.matched and fit.id_type == meant),
        reverse=True,
    )


def doubt_about_species(ranked: list[Fit]) -> tuple[str, list[str]] | None:
    """Says why the best fit may be of the wrong species, and which species may be meant."""
    best = ranked[0]
    if best.score < LEAST_SCORE:
        return None
    others = [fit for fit in ranked if fit.species != best.species and fit.score >= LEAST_SCORE]
    if rivals := [fit for fit in others if _is_rival(fit, best)]:
        both = sorted([best, *rivals], key=lambda fit: not fit.has_right_case)
        rates = listing(
            f"{fit.rate} for {organisms.label(fit.species)}"
            + ("" if fit.has_right_case else " in another letter case")
            for fit in both
        )
        return f"The identifiers fit several species alike: {rates}.", [f.species for f in both]
    # Letter case is all that tells Alb of the mouse from ALB, unless another species was
    # seen to fit worse.
    if best.has_right_case or any(fit.has_right_case for fit in others):
        return None
    message = (
        f"The symbols fit {organisms.label(best.species)} only in another letter case, so they "
        "may be of a species that has no gene files here, which a maintainer can add. "
        "Alb is a mouse gene, and ALB a human one."
    )
    return message, [best.species]


def _is_rival(fit: Fit, best: Fit) -> bool:
    lead = best.score - fit.score
    if fit.has_right_case == best.has_right_case:
        return lead < _TOO_CLOSE
    return fit.has_right_case and _is_too_little_against_case(lead, best.identifiers)


def _is_too_little_against_case(lead: float, identifiers: int) -> bool:
    """To win against the letter case takes more than an old symbol or two."""
    return lead < CLEAR_LEAD or lead * identifiers < _FEWEST_TELLING_GENES
