"""Writes a static site: a database, and the page that searches it."""

import shutil
from pathlib import Path

from builder.database.staging import replacing, require_replaceable
from builder.database.verified import require_sound
from builder.site.page_files import (
    DEFAULT_TITLE,
    Naming,
    database_files,
    page_files,
    searchable_species,
    site_files,
)
from validator.core.errors import InputError
from validator.core.quoting import quote_path

PAGES_LIMIT = 1_000_000_000
"""The most bytes that GitHub Pages takes for a site."""


def write_site(
    folder: Path,
    out: Path,
    title: str = DEFAULT_TITLE,
    any_size: bool = False,
    release: str = "",
    changes: bytes = b"",
) -> int:
    """Verifies the database in `folder`, and makes `out` its site. Returns the site's bytes."""
    if out.resolve().is_relative_to(folder.resolve()):
        raise InputError(
            f"{quote_path(out)} is the database's own folder, or lies in it.",
            "Give --out a folder beside it, such as site.",
        )
    require_replaceable(out, site_files)
    searchable_species(folder)
    database = database_files(folder)
    size = sum(path.stat().st_size for path in database)
    if not any_size:
        # Verifying so large a database takes minutes, so refuse it first.
        _require_fit(size)
    require_sound(folder)
    page = page_files(folder, Naming(title, release, changes))
    size += sum(map(len, page.values()))
    if not any_size:
        _require_fit(size)
    with replacing(out, site_files) as new:
        for path in database:
            shutil.copyfile(path, new / path.name)
        for name, data in page.items():
            (new / name).write_bytes(data)
    return size


def _require_fit(size: int) -> None:
    if size > PAGES_LIMIT:
        raise InputError(
            f"The site would take at least {size:,} bytes, "
            f"but GitHub Pages allows {PAGES_LIMIT:,}.",
            "Make it from a smaller database, built with --species or --view. "
            "For another host, give --any-size.",
        )
