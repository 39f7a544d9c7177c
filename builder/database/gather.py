"""Joins builds of single species into the folder that one build of them all would have written."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from builder.database.provenance import (
    Provenance,
    built_files,
    require_every_species,
    write_provenance,
)
from builder.database.staging import replacing
from builder.database.verified import verified_provenance
from validator.core.errors import InputError
from validator.core.quoting import quote_path

_OWN_TO_A_SHARD = ("species", "files")


def gather_shards(shards: Sequence[Path], out: Path) -> Provenance:
    """Verifies the shards, joins them in `out`, and returns the joint provenance."""
    parts = [verified_provenance(shard) for shard in shards]
    whole: Provenance = parts[0] | {"species": {}, "files": {}}
    for shard, part in zip(shards, parts, strict=True):
        if "view" in part or any(
            part.get(key) != whole[key] for key in whole if key not in _OWN_TO_A_SHARD
        ):
            raise InputError(
                f"{quote_path(shard)} is a view, or was built from another manifest, "
                "settings or version than "
                f"{quote_path(shards[0])}.",
                "Build every species from one commit, with feedstock build --species.",
            )
        if twice := sorted(set(part["species"]) & set(whole["species"])):
            raise InputError(
                f"Species {twice[0]} is in two of the folders.", "Give each species once."
            )
        for key in _OWN_TO_A_SHARD:
            whole[key] |= part[key]
    require_every_species(whole, out)
    with replacing(out, built_files) as folder:
        for shard, part in zip(shards, parts, strict=True):
            for name in part["files"]:
                shutil.copyfile(shard / name, folder / name)
        write_provenance(folder, whole)
    return whole
