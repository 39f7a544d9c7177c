"""Finds the reasons that a pull request gives for the collections that it removes."""

from collections.abc import Iterator

from validator.core.finding import Finding
from validator.core.quoting import quote
from validator.core.report import Change
from validator.manifest.manifest import Manifest
from validator.manifest.withdrawals import read_withdrawals, withdrawal_files
from validator.rules.base import COLLECTION_REMOVED


def reason_notes(changes: list[Change], new: Manifest, old: Manifest) -> Iterator[Finding]:
    """Yields a note for each reason, which is also its excerpt.

    A file that the base has too is about an earlier withdrawal, and explains nothing.
    """
    removed = [change for change in changes if change.kind == "removed"]
    paths = withdrawal_files(new.folder) if removed else []
    written = [path for path in paths if new.folder.version(path) != old.folder.version(path)]
    withdrawals = read_withdrawals(new.folder, written)
    for change in removed:
        for path, withdrawal in withdrawals.items():
            if withdrawal.is_of(change.species, change.title):
                note = COLLECTION_REMOVED.finding(
                    f"The reason for {quote(change.title)}: {quote(withdrawal.reason, 1000)}",
                    "The next release's notes will give it.",
                )
                yield note.in_file(new.path_of(path)).model_copy(
                    update={"excerpt": withdrawal.reason[:200]}
                )
                break
