"""Tells a GMT file's species and identifier type from its genes."""

from typing import IO

from validator import organisms
from validator.diagnosis import Fit, fits
from validator.errors import InputError
from validator.feedstock import Feedstock
from validator.quoting import listing, quote_place
from validator.reading.gmt import read_gmt

LEAST_SCORE = 0.5
_TOO_CLOSE = 0.02


def detect(file: IO[bytes], feedstock: Feedstock, listed: list[str], species: str | None, id_type: str | None) -> Fit:
    """`listed` are the manifest's species."""
    library = feedstock.library
    taxids = [species] if species else list(dict.fromkeys([*listed, *library.listed_species()]))
    candidates = [genes for taxid in taxids if (genes := library.genes(taxid))]
    if not candidates:
        raise InputError(
            f"There are no gene files {f'for the species {species} ' if species else ''}in "
            f"{quote_place(library.location)}.",
            "Make them with feedstock genes." + ("" if species else " If they are at a URL, give --species."),
        )
    index, limits = candidates[0].index(next(iter(candidates[0].columns))), feedstock.settings.limits
    sample = read_gmt(file, index, limits).sample
    if not len(sample):
        file.seek(0)
        sample = read_gmt(file, index, limits, descriptions=False).sample
    ranked = sorted((f for f in fits(sample, candidates) if id_type in (None, f.id_type)), key=lambda f: -f.score)
    if not ranked:
        raise InputError(f"The gene files have no {id_type} identifiers.", "Leave out --id.")
    best = ranked[0]
    # The check explains a file that fits nothing.
    if best.score < LEAST_SCORE:
        return best
    rivals = dict.fromkeys(fit.species for fit in ranked if fit.score > best.score - _TOO_CLOSE)
    if len(rivals) > 1:
        message = f"The identifiers fit several species alike: {listing(map(organisms.label, rivals))}."
        raise InputError(message, f"Say which is meant, as in --species {best.species}.")
    return best
