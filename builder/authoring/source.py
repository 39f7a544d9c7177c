"""Finds the GMT file that is added and any fields beside it, and places it in the feedstock."""

import filecmp
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from builder.database.full_disk import writing_to
from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path
from validator.core.rule import RuleError
from validator.core.terms import is_remote
from validator.io.document import decode_document, read_document
from validator.io.folder import LocalFolder, sha256_of
from validator.io.sources import Source
from validator.manifest.entry import Entry, stem
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.manifest.parser import JSON_SYNTAX

COLLECTIONS = "collections"
_GITHUB_FILE_BYTES = 100 << 20
_UPDATE_OR_RENAME = (
    "To update that collection, run feedstock update NAME FILE. For a new one, rename your file."
)


def pair_of(path_or_url: str) -> tuple[str, dict[str, Any]]:
    """Returns the GMT file, and the fields from an x.json beside x.gmt. Either may be named.

    An x.json with no GMT file beside it holds the sets itself.
    """
    if is_remote(path_or_url):
        return path_or_url, {}
    path = Path(path_or_url)
    details = path if path.suffix == ".json" else path.parent / f"{stem(path.name) or 'x'}.json"
    if path == details:
        beside = (path.with_suffix(suffix) for suffix in (".gmt", ".gmt.gz"))
        path = next((gmt for gmt in beside if gmt.is_file()), details)
    if not path.is_file():
        raise InputError(
            f"There is no file {quote_path(path)}.",
            "Give the path of a GMT file or a table, or an http(s) link.",
        )
    if not details.is_file() or details == path or details.name == "manifest.json":
        return str(path), {}
    return str(path), _read_fields(details)


def _read_fields(details: Path) -> dict[str, Any]:
    hint = (
        'It must be one object, as in {"title": "...", "species": "9606"}. '
        "Mend it, or move it away."
    )
    try:
        fields = json.loads(
            decode_document(read_document(details, 1 << 20, JSON_SYNTAX), JSON_SYNTAX)
        )
        fields = {
            name: value
            for name, value in fields.items()
            if name in Entry.model_fields and name != "url"
        }
    except (RuleError, ValueError, AttributeError, RecursionError) as error:
        raise InputError(
            f"{quote_path(details)} cannot be read: {quote(error, 200)}.", hint
        ) from None
    if isinstance(fields.get("species"), int):
        fields["species"] = str(fields["species"])
    return fields


@contextmanager
def open_given(feedstock: Feedstock, path_or_url: str) -> Iterator[Source]:
    """Opens what the command line names, which may lie outside the feedstock."""
    if is_remote(path_or_url):
        with feedstock.network.open(path_or_url) as source:
            yield source
    else:
        with open(path_or_url, "rb") as file:
            yield Source(file, sha256_of(file))


def folder_for_files(manifest: Manifest) -> str:
    """Returns the folder that new GMT files go into: that of the entry files, if there is one."""
    return manifest.entry_folder.name if manifest.entry_folder else COLLECTIONS


def claimant(manifest: Manifest, url: str) -> str | None:
    """Returns the entry file that would take a new GMT file at `url` for its own, if any would."""
    return manifest.entry_folder.claimant(url) if manifest.entry_folder else None


@contextmanager
def placed(path_or_url: str, root: Path, manifest: Manifest) -> Iterator[str]:
    """Yields the entry's url.

    A file from outside the feedstock is copied in, and taken out again if the block fails.
    """
    if is_remote(path_or_url):
        yield path_or_url
        return
    source, real_root = Path(os.path.realpath(path_or_url)), os.path.realpath(root)
    require_pushable(path_or_url)
    if source.is_relative_to(real_root):
        yield source.relative_to(real_root).as_posix()
        return
    url = f"{folder_for_files(manifest)}/{Path(path_or_url).name}"
    target = root / LocalFolder(root).locate(url)
    if target.exists():
        if not filecmp.cmp(source, target, shallow=False):
            raise InputError(
                f"The feedstock already has another {quote_path(url)}.", _UPDATE_OR_RENAME
            )
        yield url
        return
    if entry_file := claimant(manifest, url):
        raise InputError(
            f"The feedstock already has {quote_path(entry_file)}, "
            f"which would take {quote_path(url)} for its own file.",
            _UPDATE_OR_RENAME,
        )
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with writing_to(target):
            shutil.copyfile(source, target)
        yield url
    except BaseException:
        target.unlink(missing_ok=True)
        raise


def require_pushable(path_or_url: str) -> None:
    """Refuses a file that GitHub would, before it is in a commit that is hard to take back."""
    size = os.path.getsize(path_or_url)
    if size > _GITHUB_FILE_BYTES:
        raise InputError(
            f"{quote_path(path_or_url)} has {size:,} bytes, "
            f"and GitHub refuses a file over 100 MB ({_GITHUB_FILE_BYTES:,} bytes).",
            "If it is plain text, pack it with gzip and add the .gz file. "
            "Otherwise host it elsewhere, such as on Zenodo or in a GitHub release, "
            "and add its link.",
        )
