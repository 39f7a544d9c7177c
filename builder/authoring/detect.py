"""Tells a GMT file's species and identifier type from its genes."""

from typing import IO, Any

from validator.core.errors import InputError
from validator.core.phrasing import AS_FLAGS, Phrasing
from validator.core.quoting import listing, quote_path
from validator.core.terms import ID_TYPES, TAXID
from validator.genes import organisms
from validator.genes.files import Genes
from validator.gmt.fits import CLEAR_LEAD, LEAST_SCORE, Fit, fits
from validator.gmt.reader import read_gmt
from validator.io.cells import Texts, matching
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest

_TOO_CLOSE = 0.02
_FEWEST_TELLING_GENES = 3


def candidate_genes(feedstock: Feedstock, listed: list[str], species: str | None) -> list[Genes]:
    """Returns the genes of `species`, or else of every species that has gene files."""
    library = feedstock.library
    taxids = [species] if species else list(dict.fromkeys([*listed, *library.listed_species()]))
    candidates = [genes for taxid in taxids if (genes := library.genes(taxid))]
    if not candidates:
        raise _no_gene_files(library.path_or_url, species)
    return candidates


def detect(
    file: IO[bytes],
    feedstock: Feedstock,
    listed: list[str],
    species: str | None,
    id_type: str | None,
    say: Phrasing = AS_FLAGS,
) -> Fit:
    """Returns the best fit among the gene files. `listed` are the manifest's species."""
    candidates = candidate_genes(feedstock, listed, species)
    # Only the file's sample of identifiers is wanted, so any index will do for reading it.
    any_type = next(iter(candidates[0].columns))
    index = candidates[0].index(any_type)
    limits = feedstock.settings.limits
    sample = read_gmt(file, index, limits).sample
    if not len(sample):
        file.seek(0)
        sample = read_gmt(file, index, limits, descriptions=False).sample
    ranked = [fit for fit in fits(sample, candidates) if id_type in (None, fit.id_type)]
    ranked.sort(key=lambda fit: (fit.score, fit.has_right_case), reverse=True)
    if not ranked:
        raise InputError(
            f"The gene files have no {id_type} identifiers.", f"Leave out {say.field('id')}."
        )
    best = ranked[0]
    if not best.matched:
        # The check explains a file that fits nothing, and does it best for the type that it means.
        meant = _type_by_form(sample)
        best = next((fit for fit in ranked if fit.id_type == meant), best)
    if best.score >= LEAST_SCORE and not species:
        _require_one_species(best, ranked, say)
    return best


def fit_of_file(
    file: IO[bytes], feedstock: Feedstock, manifest: Manifest, fields: dict[str, Any], say: Phrasing
) -> Fit:
    """Returns the best fit that the given fields allow. A faulty one is left for the check."""
    id_type = fields["id"] if fields.get("id") in ID_TYPES else None
    return detect(file, feedstock, manifest.species(), stated_taxid(fields), id_type, say)


def stated_taxid(fields: dict[str, Any]) -> str | None:
    """Returns the species among the fields, unless it is absent or no taxonomy ID."""
    species = fields.get("species")
    return species if isinstance(species, str) and TAXID.fullmatch(species) else None


def _type_by_form(sample: Texts) -> str:
    forms = {"entrez": r"^\d+$", "ensembl": r"^ENS"}
    fitting = (kind for kind in forms if matching(sample, forms[kind]).sum() * 2 > len(sample))
    return next(fitting, "symbol")


def _no_gene_files(path_or_url: str, species: str | None) -> InputError:
    where = quote_path(path_or_url)
    if species:
        return InputError(
            f"There are no gene files for the species {species} in {where}.",
            "Make them with feedstock genes.",
        )
    return InputError(
        f"There are no gene files in {where}.",
        "Make them with feedstock genes. If they are at a URL, give --species.",
    )


def _require_one_species(best: Fit, ranked: list[Fit], say: Phrasing) -> None:
    others = [fit for fit in ranked if fit.species != best.species and fit.score >= LEAST_SCORE]
    if rivals := [fit for fit in others if _is_rival(fit, best)]:
        both = sorted([best, *rivals], key=lambda fit: not fit.has_right_case)
        rates = listing(
            f"{fit.rate} for {organisms.label(fit.species)}"
            + ("" if fit.has_right_case else " in another letter case")
            for fit in both
        )
        flags = listing((say.setting("species", fit.species) for fit in both), last="or")
        raise InputError(
            f"The identifiers fit several species alike: {rates}.", f"Say which is meant: {flags}."
        )
    # Letter case is all that tells Alb of the mouse from ALB, unless another species was
    # seen to fit worse.
    if not best.has_right_case and not any(fit.has_right_case for fit in others):
        raise InputError(
            f"The symbols fit {organisms.label(best.species)} only in another letter case, so "
            "they may be of a species that has no gene files here. "
            "Alb is a mouse gene, and ALB a human one.",
            f"Say which species the sets are of, as in {say.setting('species', best.species)}. "
            "A maintainer can add the gene files of another.",
        )


def _is_rival(fit: Fit, best: Fit) -> bool:
    lead = best.score - fit.score
    if fit.has_right_case == best.has_right_case:
        return lead < _TOO_CLOSE
    # To win against the letter case takes more than an old symbol or two.
    return fit.has_right_case and (
        lead < CLEAR_LEAD or lead * best.identifiers < _FEWEST_TELLING_GENES
    )
