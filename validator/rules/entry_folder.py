"""Finds files among the entry files that look like contributions, but would not be built."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress

from validator.core.finding import Finding
from validator.core.quoting import quote_path
from validator.core.rule import Rule, RuleError, Topic
from validator.core.terms import is_remote
from validator.manifest.entry import FORBIDDEN, stem
from validator.manifest.entry_files import SUFFIX, EntryFolder, byte_order, default_urls
from validator.manifest.manifest import Manifest

FILE_WITHOUT_ENTRY = Rule(
    "file-without-entry",
    "warning",
    Topic.ACROSS_ENTRIES,
    what="No entry uses a GMT file that lies among the entry files, so it is not built",
    remedy="`feedstock add collections/x.gmt`, or delete it",
)
IGNORED_ENTRY_FILE = Rule(
    "ignored-entry-file",
    "warning",
    Topic.ACROSS_ENTRIES,
    what="A JSON file among the entry files is hidden, in a subfolder, or has another ending",
    remedy="`collections/lab/x.JSON` → `collections/x.json`",
)

_GMT = re.compile(r"\.gmt(\.(gz|bz2|xz|zip|txt))?$", re.IGNORECASE)
_JSON = re.compile(r"(\.json[c5]?)+(\.txt)?\s*$", re.IGNORECASE)
_SYSTEM_FILES = ("._", ".#")


def stray_files(manifest: Manifest) -> Iterator[tuple[str, Finding]]:
    """Yields each such file's path from the manifest's folder, with its finding."""
    entries = manifest.entry_folder
    if entries is None:
        return
    paths = [
        path
        for path in sorted(entries.other_files, key=byte_order)
        if not posixpath.basename(path).startswith(_SYSTEM_FILES)
    ]
    for path in filter(_JSON.search, paths):
        yield path, _ignored(entries, path)
    # Entries below a syntax error may well use them.
    if manifest.complete:
        for path in _unused(manifest, entries, list(filter(_GMT.search, paths))):
            yield path, _without_entry(entries, path)


def _unused(manifest: Manifest, entries: EntryFolder, paths: list[str]) -> list[str]:
    urls = {manifest.text(entry, "url") for entry in range(len(manifest))}
    urls.update(url for file in entries.files for url in file.claims)
    unnamed = [path for path in paths if path not in urls]
    if not unnamed:
        return []
    used = {_located(manifest, url) for url in urls if not is_remote(url)}
    return [path for path in unnamed if _located(manifest, path) not in used]


def _located(manifest: Manifest, path: str) -> str:
    if not FORBIDDEN.search(path):
        with suppress(RuleError):
            return manifest.folder.locate(path)
    return path


def _ignored(entries: EntryFolder, path: str) -> Finding:
    name = _JSON.sub("", posixpath.basename(path)).lstrip(".") or "x"
    return IGNORED_ENTRY_FILE.finding(
        f"{quote_path(path)} is not read. An entry file lies directly in "
        f'{quote_path(entries.name)}, ends in "{SUFFIX}", and does not start with a dot.',
        f"If it is an entry, give it a name such as {quote_path(f'{entries.name}/{name}{SUFFIX}')}."
        " Otherwise move it out of the folder.",
    )


def _without_entry(entries: EntryFolder, path: str) -> Finding:
    entry_file = f"{entries.name}/{stem(path)}{SUFFIX}"
    if entry_file in entries.file_names:
        hint = (
            f'{quote_path(entry_file)} means another file. Correct its "url", or delete this file.'
        )
    else:
        with_url = "" if path in default_urls(entry_file) else ', with this file as its "url"'
        hint = (
            f"Write its entry in {quote_path(entry_file)}{with_url}, or have feedstock add do "
            "that. If it is not needed, delete it."
        )
    return FILE_WITHOUT_ENTRY.finding(
        f"No entry uses {quote_path(path)}, so its sets are not checked and will not be released.",
        hint,
    )
