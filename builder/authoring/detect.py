"""Tells a GMT file's species and identifier type from its genes."""

from typing import IO, Any

from validator.core.errors import InputError
from validator.core.phrasing import AS_FLAGS, Phrasing
from validator.core.quoting import listing, quote_path
from validator.core.terms import ID_TYPES, TAXID
from validator.genes.files import Genes
from validator.gmt.fits import Fit, doubt_about_species, ranked_fits
from validator.gmt.reader import read_gmt
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest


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
    ranked = ranked_fits(sample, candidates, id_type)
    if not species and (doubt := doubt_about_species(ranked)):
        flags = listing((say.setting("species", taxid) for taxid in doubt[1]), last="or")
        raise InputError(doubt[0], f"Say which species the sets are of: {flags}.")
    return ranked[0]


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


def _no_gene_files(path_or_url: str, species: str | None) -> InputError:
    where = quote_path(path_or_url)
    if species:
        return InputError(
            f"There are no gene files for the species {species} in {where}.",
            "Check the species. A maintainer can make its gene files with feedstock genes.",
        )
    return InputError(
        f"There are no gene files in {where}.",
        "Make them with feedstock genes. If they are at a URL, give --species.",
    )
