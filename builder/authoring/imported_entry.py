"""Words the entry of an imported collection, and finds it again.

The source's version and licence end the description, in square brackets. So clients show them,
also where the feedstock's bot is too old for the field `license`.
"""

import re
from typing import Any

from builder.importers.imported import ImportedCollection
from validator.core.errors import InputError
from validator.core.quoting import printable, quote
from validator.manifest.entry import stem
from validator.manifest.handles import handles_of
from validator.manifest.manifest import Manifest

_ORIGIN = re.compile(r"\[Imported from [^\[\]]*\]")


def file_stem(collection: ImportedCollection) -> str:
    """Returns what a new collection's file is called. All species' files share one folder."""
    return f"{collection.name}-{collection.species}"


def origin_in(description: str) -> str:
    """Returns the part of a description that an import wrote and renews, or ''."""
    found = _ORIGIN.search(description)
    return found[0] if found else ""


def find_imported(manifest: Manifest, collection: ImportedCollection) -> int | None:
    """Returns the entry that an earlier import made, and refuses a namesake that none made.

    Its maintainer may have rewritten the description or changed the name.
    """
    named = handles_of(manifest, collection.species).get(collection.name, [])
    filed = [
        entry
        for entry in range(len(manifest))
        if manifest.text(entry, "species") == collection.species
        and stem(manifest.text(entry, "url")) == file_stem(collection)
    ]
    for entry in named + filed:
        if origin_in(manifest.text(entry, "description")) or (entry in named and entry in filed):
            return entry
    if named:
        raise InputError(
            f"{quote(manifest.text(named[0], 'title'))} is called {quote(collection.name)}, "
            "but was not imported, so it is not overwritten.",
            'Give its entry another "name", or take it out with feedstock remove.',
        )
    return None


def entry_fields(
    collection: ImportedCollection, before: dict[str, Any] | None, stated: dict[str, Any]
) -> dict[str, Any]:
    """Returns the entry's fields but for its file. What was there `before` stays, unless stated."""
    if before is None and "maintainer" not in stated:
        raise InputError(
            f"{quote(collection.title)} is new to this feedstock, so it needs a maintainer.",
            'Add --maintainer "Your Name".',
        )
    fields = before or {
        "title": collection.title,
        "description": collection.description,
        "species": collection.species,
        "maintainer": "",
        "source": collection.source,
        "id": collection.id_type,
        "url": "",
        "name": collection.name,
    }
    of_another_file = ("encoding", "has_descriptions", "conversion")
    fields = {name: fields[name] for name in fields if name not in of_another_file}
    if collection.license:
        fields.setdefault("license", collection.license)
    description = _with_origin(str(fields.get("description", "")), collection.origin)
    return fields | stated | {"description": description, "id": collection.id_type}


def _with_origin(description: str, origin: str) -> str:
    # Parts of the origin come from the source's own files.
    text = printable(origin).replace("[", "(").replace("]", ")")
    if old := origin_in(description):
        return description.replace(old, f"[Imported from {text}]", 1)
    return f"{description} [Imported from {text}]".lstrip()
