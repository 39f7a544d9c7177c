"""Tells an Ensembl table's species by the form of its gene IDs, since it does not name it."""

import re
from collections import Counter

from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.genes import organisms
from validator.genes.organisms import ENSEMBL_PREFIXES

# IDs that Ensembl takes from a model organism's database, which may cover relatives too.
_BORROWED = {
    "FBgn[0-9]": "7227",
    "WBGene[0-9]": "6239",
    "Y[A-P][LR][0-9]{3}[WC]": "559292",
    "AT[1-5CM]G[0-9]{5}": "3702",
}
_FORM = re.compile("|".join(["(ENS[A-Z]*G)[0-9]", *(f"({form})" for form in _BORROWED)]))


def require_species(ensembl_ids: set[str], species: str) -> None:
    """Refuses IDs of which most have a form that is not that of the species."""
    forms = {text: _form(text) for text in ensembl_ids}
    for form, times in Counter(forms.values()).most_common(1):
        if not form or times * 2 <= len(forms) or _fits(form, species):
            return
        example = min(text for text in forms if forms[text] == form)
        owner = ENSEMBL_PREFIXES.get(form) or _BORROWED.get(form)
        whose = organisms.label(owner) if owner else "another species"
        raise InputError(
            f"Its IDs, such as {quote(example)}, are those of {whose}, "
            f"not of {organisms.label(species)}.",
            "Correct --species, or export the data set of that species.",
        )


def _form(ensembl_id: str) -> str:
    """Returns the ID's prefix or its pattern among the borrowed ones; or "" if it has neither."""
    found = _FORM.match(ensembl_id)
    if not found or not found.lastindex:
        return ""
    return found[1] or list(_BORROWED)[found.lastindex - 2]


def _fits(form: str, species: str) -> bool:
    name = (organisms.scientific_name(species) or "").split()
    owner = ENSEMBL_PREFIXES.get(form) or _BORROWED.get(form)
    if not owner:
        return species not in {*ENSEMBL_PREFIXES.values(), *_BORROWED.values()}
    owners_name = (organisms.scientific_name(owner) or "").split()
    if form in _BORROWED:
        return not name or name[0] == owners_name[0]
    # The first two words leave out a subspecies.
    return name[:2] == owners_name[:2]
