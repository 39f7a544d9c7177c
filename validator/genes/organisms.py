"""Looks names and taxonomy IDs up in the built-in table of common organisms."""

import re
import unicodedata
from collections import defaultdict
from functools import cache
from pathlib import Path

from validator.core.errors import InputError
from validator.core.quoting import closest, quote
from validator.core.terms import TAXID

FIND_TAXID = "Look the ID up at https://www.ncbi.nlm.nih.gov/taxonomy"
_LAB_NAMES = {
    "9606": ["hs", "hsa", "hsapiens"],
    "10090": ["mouse", "mm", "mmu", "mmusculus"],
    "10116": ["rat", "rn"],
    "7227": ["fly", "drosophila"],
    "6239": ["worm"],
    "9598": ["chimp"],
    "559292": ["yeast", "budding yeast"],
    "3702": ["arabidopsis"],
    "9913": ["cow"],
    "7955": [],
}
STRAINS = {
    "4932": "559292",
    "4896": "284812",
    "562": "511145",
    "83333": "511145",
    "287": "208964",
    "5833": "36329",
    "44689": "352472",
}
"""The reference strain of some species, under which NCBI's files may have their genes."""
ENSEMBL_PREFIXES = {
    "ENSG": "9606",
    "ENSMUSG": "10090",
    "ENSRNOG": "10116",
    "ENSDARG": "7955",
    "ENSPTRG": "9598",
    "ENSMMUG": "9544",
    "ENSBTAG": "9913",
    "ENSSSCG": "9823",
    "ENSCAFG": "9615",
    "ENSGALG": "9031",
    "ENSXETG": "8364",
}
"""The one species whose gene IDs in Ensembl start with each prefix."""
# To a biologist, the name of this species means its reference strain.
_ADVISED = {"4932": STRAINS["4932"]}
# These usually mean the species above, but also name a genus, or abbreviate another species.
_LOOSE_NAMES = {"hs", "mm", "mmu", "rn", "fly", "drosophila", "worm", "yeast", "arabidopsis"}
_ANY_NUMBER = re.compile(r"(?:\D*[:_ /=]|txid|taxid)?(\d+)(?:\.0)?(?: \D*)?", re.IGNORECASE)
_TAXID_SPELLING = re.compile(
    r"(?:(?:ncbi)?[:_ ]?(?:taxon|taxid|txid)[:_ =]{0,2})?\d+(?:\.0)?", re.IGNORECASE
)


@cache
def _rows() -> dict[str, list[str]]:
    lines = Path(__file__).with_name("organisms.tsv").read_text(encoding="utf-8").splitlines()
    return {
        taxid: names for taxid, *names in (line.split("\t") for line in lines if line[0] != "#")
    }


@cache
def _table() -> dict[str, list[str]]:
    """Returns the names of each current taxid."""
    return {taxid: names for taxid, names in _rows().items() if not merged_into(taxid)}


@cache
def _taxids_by_name() -> dict[str, list[str]]:
    """Returns the taxids that each name in lower case can mean, the likeliest last."""
    taxids = defaultdict(list)
    for taxid, names in _table().items():
        for name in names:
            taxids[name.lower()].append(_ADVISED.get(taxid, taxid))
    for taxid, names in _LAB_NAMES.items():
        genus, epithet = _table()[taxid][0].lower().split()[:2]
        for name in [f"{genus[0]}. {epithet}", *names]:
            taxids[name].append(taxid)
    return dict(taxids)


def merged_into(taxid: str) -> str | None:
    """Returns the current ID of an organism in the table whose ID NCBI has merged into another."""
    first = _rows().get(taxid, [""])[0]
    return first.removeprefix("=") if first.startswith("=") else None


def scientific_name(taxid: str) -> str | None:
    """Returns the species' name, if the table has it, also by an ID that has been merged."""
    taxid = merged_into(taxid) or taxid
    return _table()[taxid][0] if taxid in _table() else None


def label(taxid: str) -> str:
    """Returns '"9606" (Homo sapiens)', or just the quoted ID."""
    name = scientific_name(taxid)
    return f'"{taxid}" ({name})' if name else f'"{taxid}"'


def meant_taxid(text: str) -> str | None:
    """Returns the taxid that a name, or an ID in another spelling, most likely stands for."""
    text = text[:200].strip()
    if number := _ANY_NUMBER.fullmatch(text):
        digits = "".join(str(unicodedata.digit(digit)) for digit in number[1]).lstrip("0")
        return digits if TAXID.fullmatch(digits) else None
    name = closest(text.replace("_", " "), _taxids_by_name(), 0.85)
    return _taxids_by_name()[name][-1] if name else None


def certain_taxid(text: str) -> str | None:
    """Returns the taxid that a text stands for, but only if it can mean no other."""
    if len(text) < 200 and _TAXID_SPELLING.fullmatch(text.strip()):
        return meant_taxid(text)
    name = " ".join(text.replace("_", " ").lower().split())
    taxids = set(_taxids_by_name().get(name, []))
    return taxids.pop() if len(taxids) == 1 and name not in _LOOSE_NAMES else None


def usual_taxid(name: str) -> str | None:
    """Returns the taxid that an exact name or ID usually means, such as "Hs" or "9606"."""
    if name in _table():
        return name
    return _taxids_by_name().get(name[:200].replace("_", " ").lower(), [""])[-1] or None


def taxid_of(text: str) -> str:
    """Returns the taxonomy ID that "9606", "human" or "Homo sapiens" stands for."""
    if re.fullmatch("[1-9][0-9]*", text):
        return text
    if taxid := certain_taxid(text) or usual_taxid(text):
        return taxid
    raise InputError(
        f"{quote(text)} is neither an NCBI taxonomy ID nor the name of a common organism.",
        suggestion(text),
    )


def suggestion(text: str) -> str:
    """Returns the hint for a species that is not given as a taxid."""
    if taxid := meant_taxid(text):
        return f"Use {label(taxid)}."
    return f'{FIND_TAXID} and write it in quotes: human is "9606".'
