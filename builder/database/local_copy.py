"""Downloads a whole database, for the commands that need all of its files in a folder."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from builder.database.damage import damage_explained
from builder.database.provenance import PROVENANCE
from builder.database.store import Missing, Store
from validator.core.errors import InputError
from validator.core.progress import progress
from validator.core.quoting import quote, quote_path
from validator.io.full_disk import writing_to


@contextmanager
def local_copy(store: Store) -> Iterator[Path]:
    """Yields a temporary folder with the store's files. It is for the verifier to miss any."""
    names = _file_names(store)
    with TemporaryDirectory(prefix="feedstock-download-") as temporary:
        folder = Path(temporary)
        with progress("Downloading", len(names)) as advance:
            for name in names:
                with suppress(Missing):
                    data = store.whole(name)
                    with writing_to(folder):
                        (folder / name).write_bytes(data)
                advance()
        yield folder


def _file_names(store: Store) -> list[str]:
    with damage_explained(store.path_or_url):
        try:
            provenance = json.loads(store.whole(PROVENANCE))
        except Missing:
            names = store.release_files()
        else:
            files = provenance.get("files") if isinstance(provenance, dict) else None
            if not isinstance(files, dict):
                raise ValueError(f"{PROVENANCE} lists no files")
            names = [PROVENANCE, *files]
        for name in names:
            if not re.fullmatch(r"\w[\w.-]{0,200}", name, re.ASCII):
                raise ValueError(f"{quote(name)} is no name for a file of a database")
    if not names:
        raise InputError(
            f"There is no {PROVENANCE} at {quote_path(store.path_or_url)} to list its files.",
            "Check the URL. Or download the files, and give their folder.",
        )
    return names
