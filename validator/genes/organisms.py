"""The built-in table of common organisms."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from validator.core.quoting import closest
from validator.core.terms import TAXID

FIND_TAXID = "Look the ID up at https://www.ncbi.nlm.nih.gov/taxonomy"
_LAB_NAMES = {
    "9606": ["hs", "hsa", "hsapiens"],
    "10090": ["mouse", "mm", "mmu", "mmusculus"],
    "10116": ["rat", "rn"],
    "7227": ["fly", "drosophila"],
    "6239": ["worm"],
    "9598": ["chimp"],
    "4932": ["yeast"],
    "3702": ["arabidopsis"],
    "9913": ["cow"],
}


@cache
def _table() -> dict[str, list[str]]:
    lines = Path(__file__).with_name("organisms.tsv").read_text(encoding="utf-8").splitlines()
    return {
        taxid: names for taxid, *names in (line.split("\t") for line in lines if line[0] != "#")
    }


def scientific_name(taxid: str) -> str | None:
    return _table()[taxid][0] if taxid in _table() else None


def label(taxid: str) -> str:
    """'"9606" (Homo sapiens)', or just the quoted ID."""
    name = scientific_name(taxid)
    return f'"{taxid}" ({name})' if name else f'"{taxid}"'


def meant_taxid(text: str) -> str | None:
    """The taxid that a name, or an ID in another spelling, stands for."""
    text = text[:200].strip()
    if number := re.fullmatch(
        r"(?:\D*[:_ /=]|txid|taxid)?(\d+)(?:\.0)?(?: \D*)?", text, re.IGNORECASE
    ):
        digits = "".join(str(unicodedata.digit(digit)) for digit in number[1]).lstrip("0")
        return digits if TAXID.fullmatch(digits) else None
    by_name = {name.lower(): taxid for taxid, names in _table().items() for name in names}
    by_name |= {
        re.sub(r"(?<=^.)\S+", ".", names[0].lower(), count=1): taxid
        for taxid, names in _table().items()
        if taxid in _LAB_NAMES or taxid == "7955"
    }
    by_name |= {name: taxid for taxid, names in _LAB_NAMES.items() for name in names}
    name = closest(text.replace("_", " "), by_name, 0.85)
    return by_name[name] if name else None


def suggestion(text: str) -> str:
    taxid = meant_taxid(text)
    return (
        f"Use {label(taxid)}."
        if taxid
        else f'{FIND_TAXID} and write it in quotes: human is "9606".'
    )
