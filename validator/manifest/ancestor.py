"""Asks git what a file was before the two sides of an unfinished merge changed it."""

import subprocess
from pathlib import Path


def merge_ancestor(path: Path) -> str | None:
    """Returns the file's text in the common ancestor, or None if git is not merging it."""
    try:
        result = subprocess.run(
            # During a merge, the index holds the ancestor as stage 1.
            ["git", "cat-file", "blob", f":1:./{path.name}"],
            cwd=path.parent,
            capture_output=True,
            encoding="utf-8-sig",
            errors="replace",
            check=True,
        )
    except (OSError, subprocess.CalledProcessError):
        return None
    return result.stdout
