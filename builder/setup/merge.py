"""Merges two changed versions of a text, with git."""

import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from validator.core.errors import ServiceError
from validator.core.quoting import quote

# git exits with the number of conflicts, up to this. A higher status is a failure.
_MOST_CONFLICTS = 127


@dataclass(frozen=True)
class Merged:
    """The merged text. Conflicts stand in it between git's markers."""

    text: str
    has_conflicts: bool = False


def merge(yours: str, original: str, new: str) -> Merged:
    """Applies to `yours` the changes from `original` to `new`."""
    if yours in (original, new):
        return Merged(new)
    if new == original:
        return Merged(yours)
    versions = {"yours": yours, "original": original, "new": new}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in versions.items():
            Path(folder, name).write_bytes(text.encode())
        command = ["git", "merge-file", "--stdout", "--diff3", *versions]
        try:
            done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
        except FileNotFoundError:
            message = "Merging your edits needs git, which was not found."
            raise ServiceError(message, "Install git, and run the command again.") from None
    if not 0 <= done.returncode <= _MOST_CONFLICTS:
        reason = quote(done.stderr.decode(errors="replace").strip(), 200)
        raise ServiceError(f"git could not merge your edits: {reason}.", "Nothing was changed.")
    return Merged(done.stdout.decode(), has_conflicts=done.returncode > 0)
