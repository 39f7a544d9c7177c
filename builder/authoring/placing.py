"""Chooses where a collection's GMT file goes in the feedstock."""

import os
import re
from itertools import count
from pathlib import Path

from builder.authoring.draft import Draft
from builder.authoring.ownership import folder_for_files, local_file, reason_to_keep, user_of
from builder.authoring.source import require_pushable
from validator.core.file_names import fault_of_name, folded, portable_stem
from validator.core.terms import is_remote
from validator.io.folder import LocalFolder
from validator.manifest.entry import FORBIDDEN, stem
from validator.manifest.manifest import Manifest

_PACKINGS = (".gz", ".bz2", ".xz", ".zip")


def place_new(draft: Draft, path_or_url: str) -> str:
    """Returns the url for a new entry's GMT file. One from outside the feedstock is copied in."""
    if url := _as_it_is(draft, path_or_url):
        return url
    name, data = Path(path_or_url).name, Path(path_or_url).read_bytes()
    url = f"{folder_for_files(draft.new)}/{name}"
    LocalFolder(draft.root).locate(url)
    is_fit = name == f"{stem(name)}.gmt{packing(name)}" and _is_portable(url)
    twin = local_file(draft.root, url)
    if is_fit and twin and name in os.listdir(twin.parent) and twin.read_bytes() == data:
        return url
    if not (is_fit and _is_free(draft, draft.new, url)):
        url = free_url(draft, draft.new, stem(name), packing(name))
    draft.files[url] = data
    return url


def place_again(draft: Draft, number: int, path_or_url: str, given: str) -> str:
    """Returns the url for an entry's new GMT file, which is or was made from the file `given`."""
    root, old_url, others = draft.root, draft.new.text(number, "url"), draft.without([number])
    old_file = local_file(root, old_url)
    if old_file and not old_file.resolve().is_relative_to(root.resolve()):
        old_file = None
    if path_or_url == given and old_file and old_file.resolve() == Path(given).resolve():
        return old_url
    if path_or_url == given and (url := _as_it_is(draft, path_or_url)):
        return url
    require_pushable(path_or_url)
    data, url = Path(path_or_url).read_bytes(), old_url
    if old_file and old_file.read_bytes() == data:
        return old_url
    is_packed_alike = packing(old_url) == packing(path_or_url)
    if not (old_file and is_packed_alike) or reason_to_keep(root, others, old_url, given):
        name = re.sub(r"(?i)\.json$", "", stem(old_url))
        url = free_url(draft, others, name, packing(path_or_url), own=old_url)
    draft.files[url] = data
    return url


def _as_it_is(draft: Draft, path_or_url: str) -> str | None:
    """Returns the url of a link, or of a file in the feedstock that can stay where it is."""
    if is_remote(path_or_url):
        return path_or_url
    require_pushable(path_or_url)
    path, root = Path(path_or_url).resolve(), draft.root.resolve()
    url = path.relative_to(root).as_posix() if path.is_relative_to(root) else None
    return url if url and not fault_of_name(url) else None


def _is_portable(url: str) -> bool:
    return not (fault_of_name(url) or FORBIDDEN.search(url))


def packing(path: str) -> str:
    """Returns the suffix that says how a file is packed, or ''."""
    return next((suffix for suffix in _PACKINGS if path.lower().endswith(suffix)), "")


def free_url(draft: Draft, others: Manifest, name: str, packed: str, own: str = "") -> str:
    """Returns a url after `name` that every system can hold, and that nothing else has.

    The file `own` may be named alike, since it is about to go.
    """
    start = f"{folder_for_files(others)}/{portable_stem(name)}"
    urls = (f"{start}{f'-{number}' * (number > 1)}.gmt{packed}" for number in count(1))
    return next(url for url in urls if _is_free(draft, others, url, own))


def _is_free(draft: Draft, others: Manifest, url: str, own: str = "") -> bool:
    """Names that differ only in case or packing count as one: so would their handles."""
    path = draft.root / url
    folder, _, name = url.rpartition("/")
    listed = os.listdir(path.parent) if path.parent.is_dir() else []
    taken = {f"{folder}/{one}" for one in listed if ".gmt" in one.lower()} - {own}
    if os.path.lexists(path) or folded(stem(name)) in {
        folded(stem(other)) for other in (*taken, *draft.files)
    }:
        return False
    is_claimed = others.entry_folder and others.entry_folder.claimant(url)
    return not is_claimed and user_of(draft.root, others, path) is None
