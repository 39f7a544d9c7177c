"""The starter data, under a manifest of the tests' own. The live one is a fork's to change."""

import json
import shutil

from support.stock import ROOT, entry, write

ID_TYPES = {"go-process": "entrez", "go-component": "ensembl", "chromosome-bands": "symbol"}


def copy_starter(folder):
    """Makes `folder` a feedstock of the starter collections, and returns its manifest."""
    shutil.copytree(ROOT / "data/genes", folder / "genes")
    entries = [entry(title=name, id=id_type, url=f"{name}.gmt.gz") for name, id_type in ID_TYPES.items()]
    for about in entries:
        files = [path for home in ("data", "collections") for path in (ROOT / home).rglob(about["url"])]
        assert files, f"The tests need the starter file {about['url']}. Keep it, even if you remove its entry."
        shutil.copy(files[0], folder)
    return write(folder / "manifest.json", json.dumps(entries))
