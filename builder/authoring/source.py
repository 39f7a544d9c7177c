"""Finds the file that the user names, and any fields beside it."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any
from urllib.parse import unquote, urlparse

from builder.convert.context import Earlier
from builder.convert.options import Options
from builder.convert.sources.folder import pack_folder
from builder.convert.sources.frame import InMemory
from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path
from validator.core.rule import RuleError
from validator.core.terms import is_remote
from validator.io.document import decode_document, read_document
from validator.io.folder import sha256_of
from validator.io.sources import Source
from validator.manifest.entry import Entry, stem
from validator.manifest.feedstock import Feedstock
from validator.manifest.parser import JSON_SYNTAX

RECORDS = ("conversion", "origin")
"""The fields that say how one GMT file was made, and so hold of no other."""
_GITHUB_FILE_BYTES = 100 << 20
_MOST_BYTES_OF_FIELDS = 1 << 20


@dataclass(frozen=True)
class GivenFile:
    """A file that the user gave, and what was said about it."""

    path_or_url: str
    fields: dict[str, Any]
    options: Options
    list_name: str | None = None
    """What to call the one set of a plain list. The default is the file's name."""
    name: str | None = None
    """What its author calls the file, if the path does not tell."""
    earlier: Earlier | None = None
    data: InMemory | None = None
    """What stands in for the file. The path then only names the GMT file."""
    link: str | None = None
    """Where the file at the path was downloaded from."""
    is_to_be_copied: bool = False
    """Whether a GMT file at a link is committed, where the entry would otherwise point to it."""

    @property
    def stem(self) -> str:
        """The link, or the last part of the path."""
        path = self.path_or_url
        return path if is_remote(path) else os.path.basename(os.path.abspath(path))

    @property
    def file_name(self) -> str:
        """The file's name, without folders or a link's query."""
        return self.name or name_of(self.path_or_url)


def name_of(path_or_url: str) -> str:
    """Returns a file's name, without folders or a link's parameters."""
    if not is_remote(path_or_url):
        return os.path.basename(os.path.abspath(path_or_url))
    return unquote(urlparse(path_or_url).path).rstrip("/").rpartition("/")[2]


def pair_of(path_or_url: str) -> tuple[str, dict[str, Any]]:
    """Returns the file of sets, and the fields from an x.json beside x.gmt.

    Either may be named. But an x.json that holds sets, or has no GMT file, is the file of sets.
    """
    if is_remote(path_or_url) or os.path.isdir(path_or_url):
        return path_or_url, {}
    path = Path(path_or_url)
    if not path.is_file():
        beside = _gmt_beside(path) if path.suffix == ".json" else None
        hint = f"Did you mean {quote_path(beside)}?" if beside else None
        raise InputError(
            f"There is no file {quote_path(path)}.",
            hint or "Give the path of a GMT file or a table, or an http(s) link.",
        )
    if path.suffix == ".json":
        gmt = _gmt_beside(path)
        fields = _read_fields(path) if gmt else None
        return (str(path), {}) if fields is None else (str(gmt), fields)
    details = path.parent / f"{stem(path.name) or 'x'}.json"
    has_details = details.is_file() and details.name != "manifest.json"
    return str(path), (has_details and _read_fields(details)) or {}


def _gmt_beside(path: Path) -> Path | None:
    beside = (path.with_suffix(suffix) for suffix in (".gmt", ".gmt.gz"))
    return next((gmt for gmt in beside if gmt.is_file()), None)


def _read_fields(details: Path) -> dict[str, Any] | None:
    """Returns the fields of an entry in a JSON file, or None if it holds something else."""
    if details.stat().st_size > _MOST_BYTES_OF_FIELDS:
        return None
    try:
        data = read_document(details, _MOST_BYTES_OF_FIELDS, JSON_SYNTAX)
        value = json.loads(decode_document(data, JSON_SYNTAX))
    except (RuleError, ValueError, RecursionError) as error:
        raise InputError(
            f"{quote_path(details)} cannot be read: {quote(error, 200)}.",
            'It must be one object, as in {"title": "...", "species": "9606"}. Mend it, or move '
            "it away.",
        ) from None
    if not isinstance(value, dict):
        return None
    fields = {name: value[name] for name in value if name in Entry.model_fields}
    for record in RECORDS:
        if isinstance(fields.get(record), dict):
            del value[record], fields[record]
    lists = [name for name in value if isinstance(value[name], list | dict)]
    if len(fields.keys() - lists) < max(len(lists), bool(value)):
        return None
    if isinstance(fields.get("species"), int):
        fields["species"] = str(fields["species"])
    fields.pop("url", None)
    return fields


@contextmanager
def open_given(feedstock: Feedstock, path_or_url: str) -> Iterator[Source]:
    """Opens what the command line names, which may lie outside the feedstock."""
    if is_remote(path_or_url):
        with feedstock.network.open(path_or_url) as source:
            yield source
    else:
        is_folder = os.path.isdir(path_or_url)
        with TemporaryFile() if is_folder else open(path_or_url, "rb") as file:
            if is_folder and feedstock.manifest_path.resolve().is_relative_to(
                Path(path_or_url).resolve()
            ):
                message = f"{quote_path(path_or_url)} holds the feedstock itself."
                raise InputError(message, "Give a file, or a folder that has only your lists.")
            if is_folder:
                pack_folder(Path(path_or_url), file, feedstock.settings.limits)
            yield Source(file, sha256_of(file))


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
