"""Compares a database with a published release, for the notes and the search page."""

import hashlib
import logging
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from github.GitRelease import GitRelease

from builder.database.provenance import DATABASE_FILE, PROVENANCE, read_provenance
from builder.difference.api import compare_at
from builder.difference.compare import Comparison
from builder.difference.version import FILES_READ
from validator.core.errors import Failure, InputError
from validator.core.quoting import quote
from validator.io.github import GitHub

_log = logging.getLogger(__name__)


def changes_since(github: GitHub, release: GitRelease, folder: Path) -> Comparison | None:
    """Returns None, with a warning, if the release cannot be read: that must stop nothing."""
    try:
        with TemporaryDirectory() as scratch:
            _fetch(github, release, folder, Path(scratch))
            return compare_at(scratch, str(folder))
    except (Failure, OSError) as error:
        why = error.message if isinstance(error, Failure) else quote(error)
        _log.warning("The sets are not compared with those of %s. %s", quote(release.tag_name), why)
        return None


def _fetch(github: GitHub, release: GitRelease, folder: Path, into: Path) -> None:
    """Gets the files that a comparison reads. Those that `folder` has too are not downloaded."""
    listed = github.retry("list a release's files", lambda: list(release.get_assets()))
    assets = {asset.name: asset for asset in listed}
    if PROVENANCE in assets:
        (into / PROVENANCE).write_bytes(github.download(assets[PROVENANCE]))
    theirs, ours = _checksums(into), _checksums(folder)
    for name, asset in assets.items():
        if not DATABASE_FILE.fullmatch(name):
            continue
        if name.endswith("_sets.tsv"):
            # Only its name is read: it tells that the species is there.
            (into / name).touch()
        elif name.endswith(FILES_READ) and name in theirs and theirs[name] == ours.get(name):
            shutil.copyfile(folder / name, into / name)
        elif name.endswith(FILES_READ):
            data = github.download(asset)
            if name in theirs and hashlib.sha256(data).hexdigest() != theirs[name]:
                raise InputError(
                    f"Its file {quote(name)} does not match its checksum.", "Run the command again."
                )
            (into / name).write_bytes(data)


def _checksums(folder: Path) -> dict[str, str]:
    files = (read_provenance(folder) or {}).get("files")
    return files if isinstance(files, dict) else {}
