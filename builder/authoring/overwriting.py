"""Keeps a command's output from replacing a file of a feedstock or a database."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from builder.authoring.init import COPIED
from builder.authoring.ownership import is_same_file, user_of
from builder.database.provenance import PROVENANCE
from builder.emblcd import layout
from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path
from validator.core.settings import SETTINGS_FILE
from validator.manifest.feedstock import Feedstock

_OF_A_SPECIES = re.compile(r"[1-9]\d*_.+\.(tsv|tsv\.gz|ranges\.gz|json)")


def require_spare(out: Path) -> None:
    """Refuses an existing file that something else needs, by whichever path it is named."""
    real = Path(os.path.realpath(out))
    if what := _in_a_database(real) or next(_in_feedstocks(real), None):
        raise InputError(
            f"{quote_path(out)} is {what}, so it is not overwritten.", "Give another name."
        )


def _in_a_database(path: Path) -> str | None:
    if _OF_A_SPECIES.fullmatch(path.name) or path.name == PROVENANCE:
        return "a file of a database or of its genes"
    is_of_an_index = path.suffix in (".idx", ".lkp", ".trg", ".hit") or path.name == layout.DATA
    return (
        "a file of a look-up index"
        if is_of_an_index and (path.parent / layout.ENTRIES).exists()
        else None
    )


def _in_feedstocks(path: Path) -> Iterator[str]:
    """Asks each feedstock around the file, through every manifest that it has."""
    for root in path.parents:
        if not any(os.path.exists(root / name) for name in ("manifest.json", SETTINGS_FILE)):
            continue
        if path.relative_to(root).as_posix() in (SETTINGS_FILE, "manifest.json", *COPIED):
            yield "a file of the feedstock"
        for candidate in root.glob("*.json"):
            manifest = Feedstock.open(candidate, offline=True).manifest()
            holders = [
                file
                for file in manifest.files
                if len(manifest.document.items) or file != manifest.path
            ]
            if any(is_same_file(Path(file), path) for file in holders):
                yield "a file of the feedstock's entries"
            if (entry := user_of(root, manifest, path)) is not None:
                yield f"the file of the collection {quote(manifest.text(entry, 'title'))}"
