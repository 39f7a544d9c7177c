"""Reads from an entry where its sets came from."""

from contextlib import suppress

from pydantic import ValidationError

from validator.core.conversion_record import Origin
from validator.core.terms import is_remote
from validator.manifest.manifest import Manifest


def origin_of(manifest: Manifest, entry: int) -> Origin | None:
    """Returns the entry's record of an import or a copy, if it has a sound one."""
    fields = manifest.fields(entry)
    with suppress(ValidationError):
        return Origin.model_validate(fields.get("origin") if isinstance(fields, dict) else None)
    return None


def link_of(manifest: Manifest, entry: int) -> str | None:
    """Returns the link of an entry's GMT file, or of the one file that this was made from."""
    fields, origin = manifest.fields(entry), origin_of(manifest, entry)
    record = fields.get("conversion") if isinstance(fields, dict) else None
    links = [
        manifest.text(entry, "url"),
        record.get("link") if isinstance(record, dict) else None,
        origin.files[0].link if origin and origin.kind == "copy" else None,
    ]
    return next((link for link in links if isinstance(link, str) and is_remote(link)), None)


def imported_together(manifest: Manifest, entry: int) -> list[int]:
    """Returns the entries that one import renews, this one among them."""
    origin = origin_of(manifest, entry)
    if origin is None or origin.kind != "msigdb":
        return [entry]
    origins = enumerate(origin_of(manifest, other) for other in range(len(manifest)))
    return [
        n for n, one in origins if one and (one.files, one.flags) == (origin.files, origin.flags)
    ]
