"""Defines `builder.add`."""

import os
from dataclasses import dataclass
from typing import Any, NoReturn

from builder.authoring.add import add_entry
from builder.authoring.tables import Dialogue
from builder.convert.converted import Converted
from builder.convert.keywords import AS_KEYWORDS
from builder.convert.options import Options
from builder.convert.sources.frame import InMemory
from validator.api import open_feedstock
from validator.core.errors import InputError
from validator.core.file_names import portable_stem
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.genes import organisms


class AddRefusedError(RefusedError):
    """Nothing was added, because the check did not pass. `report` says why."""


@dataclass(frozen=True)
class AddedCollection:
    """What `add` wrote."""

    title: str
    files: list[str]
    """What has to be committed."""
    notes: list[str]
    """What was taken from the table, and what was not used."""
    report: Report
    """The check that it passed, with any warnings."""


def add(
    data: Any,
    *,
    manifest: str | os.PathLike[str] = "manifest.json",
    title: str,
    description: str,
    maintainer: str,
    source: str,
    genes: str | os.PathLike[str] | None = None,
    species: str | int | None = None,
    name: str | None = None,
    license: str | None = None,
    offline: bool = False,
    allow_private_hosts: bool = False,
    no_cache: bool = False,
    **options: Any,
) -> AddedCollection:
    """Adds a collection, as `feedstock add` does. If it fails, nothing is written.

    Args:
        data: A path, a link, a dict of lists, one list, or a pandas or Polars frame.
        options: The flags of `feedstock add` with underscores, as `keep=["padj<0.05"]`.

    Raises:
        QuestionsError: The table can be read in several ways.
        AddRefusedError: The check did not pass.
        InputError: An argument or the table cannot be used.
    """
    feedstock = open_feedstock(
        manifest, genes, offline=offline, allow_private_hosts=allow_private_hosts, no_cache=no_cache
    )
    fields = {"title": title, "description": description, "maintainer": maintainer}
    taxid = None if species is None else organisms.taxid_of(str(species))
    more = {"source": source, "species": taxid, "name": name, "license": license}
    notes: list[str] = []

    def tell(lines: list[str], _: Converted | None) -> None:
        notes.extend(lines)

    is_a_file = isinstance(data, str | os.PathLike)
    try:
        added = add_entry(
            feedstock,
            os.fspath(data) if is_a_file else portable_stem(str(title).lower()),
            fields | more,
            Options.of(options, AS_KEYWORDS),
            _ask,
            Dialogue(AS_KEYWORDS, tell=tell),
            list_name=None if is_a_file else title,
            data=None if is_a_file else InMemory(data),
        )
    except RefusedError as refusal:
        first = next(one for one in refusal.report.findings if one.severity == "error")
        message = f"Nothing was added. {first.message}"
        raise AddRefusedError(message, first.hint, refusal.report) from None
    return AddedCollection(added.title, added.files, notes, added.report)


def _ask(field: str, explanation: str, *_: object) -> NoReturn:
    raise InputError(f"{field}= is missing.", explanation)
