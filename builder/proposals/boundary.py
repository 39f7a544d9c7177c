"""Decides which files a change may touch. This is the security boundary.

The job that made the record has read a stranger's file, so nothing in the record is trusted. The
lists come from the change's kind and from the default branch as it is checked out here.
"""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from builder.authoring.change import Change, ChangedFile, git_hash
from builder.authoring.origins import imported_together
from builder.authoring.ownership import folder_for_files, local_file, reason_to_keep
from builder.authoring.remove import reason_file
from builder.authoring.renew_genes import gene_file_names, gene_sources
from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path
from validator.manifest.editor import Editor
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest

# No part of such a path is hidden, as ".github" and ".." are.
_PLAIN_PATH = re.compile(r"([^./\\\x00-\x1f][^/\\\x00-\x1f]*/)*[^./\\\x00-\x1f][^/\\\x00-\x1f]*")
_NEW_GMT = re.compile(r"\w[\w.-]*\.gmt(\.(gz|zip|bz2|xz))?")
_NEW_ENTRY = re.compile(r"\w[\w.-]*\.json")


class OutOfDate(InputError):
    """The default branch is no longer as it was when the change was checked."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"{what} has changed on the default branch since the check.", "Check again."
        )


def require_allowed(change: Change, feedstock: Feedstock, present: Mapping[str, str]) -> None:
    """Refuses a change that goes beyond its kind. `present` has the default branch's files."""
    manifest = feedstock.manifest()
    entries = _entries_of(change, manifest)
    own = {path for entry in entries for path in _own_files(feedstock, manifest, entry)}
    if change.kind == "genes":
        own = _gene_files(feedstock, change.species)
    paths = [file.path for file in change.files]
    for file in change.files:
        is_allowed = file.path in own or _may_be_new(change, file, manifest, entries)
        if file.path == manifest.path:
            is_allowed = file.data is not None and change.kind != "genes"
        elif change.kind == "refresh" and file.data is None and file.path.endswith(".json"):
            is_allowed = False
        if not (
            is_allowed and _is_a_plain_file(file.path, present) and paths.count(file.path) == 1
        ):
            raise _beyond(change, f"write {quote_path(file.path)}")
        if present.get(file.path) != file.replaces:
            raise OutOfDate(quote_path(file.path))
        if file.path == manifest.path:
            _require_others_untouched(change, file, manifest, entries)
    entry_files = [path for path in paths if path.endswith(".json")]
    if change.kind == "add" and len(entry_files) > 1:
        raise _beyond(change, "add several collections")


def _entries_of(change: Change, manifest: Manifest) -> list[int]:
    if change.kind in ("add", "genes"):
        return []
    for entry in range(len(manifest)):
        if (manifest.text(entry, "title"), manifest.text(entry, "species")) == (
            change.title,
            change.species,
        ):
            return imported_together(manifest, entry) if change.kind == "refresh" else [entry]
    raise OutOfDate(f"The collection {quote(change.title)}")


def _gene_files(feedstock: Feedstock, species: str) -> set[str]:
    """Returns a species' gene files, if they are the feedstock's own and record their sources."""
    if gene_sources(feedstock, species) is None:
        return set()
    folder = Path(os.path.relpath(feedstock.library.path_or_url))
    return {(folder / name).as_posix() for name in gene_file_names(species)}


def _own_files(feedstock: Feedstock, manifest: Manifest, entry: int) -> set[str]:
    """Returns a collection's entry file, and its GMT file unless anything else may need that."""
    root, url = feedstock.manifest_path.parent, manifest.text(entry, "url")
    others = Editor(feedstock.settings.limits).remove(manifest, entry)
    own = {manifest.file_of(entry)}
    if local_file(root, url) and not reason_to_keep(root, others, url):
        own.add(manifest.path_of(url))
    return own


def _may_be_new(change: Change, file: ChangedFile, manifest: Manifest, entries: list[int]) -> bool:
    if file.data is None or change.kind == "genes":
        return False
    if change.kind == "withdraw":
        return file.path == manifest.path_of(reason_file(change.title, change.species))
    folder, name = folder_for_files(manifest), PurePosixPath(file.path).name
    if file.replaces is not None or file.path != manifest.path_of(f"{folder}/{name}"):
        return False
    if _NEW_ENTRY.fullmatch(name):
        return change.kind == "add" and manifest.entry_folder is not None
    # An entry file without a url takes the GMT file of its name, so a new one could displace that.
    claimant = manifest.entry_folder and manifest.entry_folder.claimant(f"{folder}/{name}")
    is_free = not claimant or manifest.path_of(claimant) in map(manifest.file_of, entries)
    return bool(_NEW_GMT.fullmatch(name) and is_free)


def _is_a_plain_file(path: str, present: Mapping[str, str]) -> bool:
    """Tells that a path is not hidden, and makes no file of a folder or the reverse."""
    folders = {str(folder) for folder in PurePosixPath(path).parents}
    is_in_the_way = any(other in folders or other.startswith(f"{path}/") for other in present)
    return bool(_PLAIN_PATH.fullmatch(path)) and not is_in_the_way


def _require_others_untouched(
    change: Change, file: ChangedFile, manifest: Manifest, entries: list[int]
) -> None:
    """Many collections share the manifest, so its new text is compared entry by entry."""
    if git_hash(manifest.data) != file.replaces:
        raise OutOfDate(quote_path(file.path))
    try:
        old, new = _entries(manifest.data), _entries(file.data or b"")
    except (ValueError, RecursionError):
        raise _beyond(change, "write a manifest that cannot be read") from None
    own = [entry for entry in entries if entry < len(old)]
    if entries and not own:
        raise _beyond(change, "change the manifest, which does not hold its entry")
    own_after = {"add": [len(old)], "withdraw": []}.get(change.kind, own)
    others = [entry for at, entry in enumerate(old) if at not in own]
    others_after = [entry for at, entry in enumerate(new) if at not in own_after]
    if others_after != others or len(new) != len(others) + len(own_after):
        raise _beyond(change, "change other collections' entries")


def _entries(data: bytes) -> list[Any]:
    # As pairs, a key that stands twice is a difference too.
    entries = json.loads(data, object_pairs_hook=tuple)
    if not isinstance(entries, list):
        raise ValueError
    return entries


def _beyond(change: Change, what: str) -> InputError:
    nouns = {"add": "submission", "correct": "correction", "withdraw": "withdrawal"}
    noun = nouns.get(change.kind, "refresh")
    return InputError(
        f"The check wants to {what}, which a {noun} may not.",
        "Make this change by hand with the feedstock command, and please report this.",
    )
