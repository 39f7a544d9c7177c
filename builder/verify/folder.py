"""Checks a whole database folder."""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path

from builder.verify.reader import Damage
from builder.verify.species import SpeciesCheck

_INDEX_FILE = re.compile(
    r"([0-9]+)_(collections|sets|set2gene|gene2set|tokens-[a-z]+)\.tsv(\.ranges)?(\.gz)?"
)
_PROVENANCE = "provenance.json"


@dataclass(frozen=True)
class Verification:
    """What was found in a folder, and what could not be checked."""

    species: list[SpeciesCheck]
    damage: list[Damage]
    not_checked: list[str]


def verify(folder: Path) -> Verification:
    """Checks the files of each species, and the checksums if there is a provenance."""
    names = {path.name for path in folder.iterdir() if not path.name.startswith(".")}
    names.discard("Thumbs.db")
    taxids = {found[1] for name in names if (found := _INDEX_FILE.fullmatch(name))}
    species = [SpeciesCheck(folder, taxid) for taxid in sorted(taxids, key=int)]
    damage, not_checked = [], []
    for one in species:
        one.verify()
        damage += sorted(one.damage, key=lambda found: found.file)
        if not one.has_gene_files:
            not_checked.append(
                f"the number of genes of species {one.taxid}, as its gene files are not here"
            )
    if not species:
        damage.append(
            Damage(str(folder), "holds no gesel database: no file is named like 9606_sets.tsv")
        )
    elif _PROVENANCE in names:
        known = {found.file for found in damage}
        damage += [found for found in _against_provenance(folder, names) if found.file not in known]
    else:
        not_checked.append(f"checksums, as there is no {_PROVENANCE}")
    return Verification(species, damage, not_checked)


def _against_provenance(folder: Path, names: set[str]) -> list[Damage]:
    try:
        provenance = json.loads((folder / _PROVENANCE).read_bytes())
        recorded = dict(provenance["files"].items())
        described = set(provenance["species"].keys())
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return [Damage(_PROVENANCE, "cannot be read as a provenance")]
    damage = [
        Damage(name, f"is not listed in {_PROVENANCE}")
        for name in sorted(names - {*recorded, _PROVENANCE})
    ]
    if described != {name.partition("_")[0] for name in recorded}:
        damage.append(Damage(_PROVENANCE, "describes other species than it lists files for"))
    for name, checksum in recorded.items():
        if name not in names or not (folder / name).is_file():
            if checksum != hashlib.sha256().hexdigest():
                damage.append(Damage(name, "is missing"))
            continue
        with (folder / name).open("rb") as file:
            if hashlib.file_digest(file, "sha256").hexdigest() != checksum:
                damage.append(Damage(name, f"does not match its checksum in {_PROVENANCE}"))
    return damage
