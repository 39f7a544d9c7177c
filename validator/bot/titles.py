"""Remembers a passed pull request's titles, to see whether a later merge takes one of them.

Git merges two entry files with one title, and the release then fails. The job that looks for this
may write, so it must read no contributor's file. The bot's comment holds a checksum of each title.
"""

import hashlib
import re
from contextlib import closing

from validator.bot.proposal import committed_manifest
from validator.core.finding import Finding
from validator.core.quoting import quote
from validator.core.report import PullRequest, Report
from validator.io.blobs import BlobStore
from validator.io.commit import Commit
from validator.io.github import GitHub
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.across_entries import DUPLICATE_TITLE

_MOST_TITLES = 1200
_LINE = re.compile(r"\[titles\]: #([0-9a-f]+),([0-9a-f]+),([0-9a-f,]+)")


def hidden_line(report: Report, about: PullRequest) -> str:
    """Returns the comment's last line, or '' if it needs none. Markdown does not show it."""
    checksums = [
        _checksum(change.species, change.title)
        for change in report.changes or []
        if change.kind != "removed"
    ]
    if not (report.ok and checksums and about.base_commit):
        return ""
    return f"[titles]: #{about.commit},{about.base_commit},{','.join(checksums[:_MOST_TITLES])}"


class MergedTitles:
    """The titles on the default branch, of which `checkout` is the feedstock."""

    def __init__(self, github: GitHub, checkout: Feedstock) -> None:
        self._github, self._checkout = github, checkout
        self._present = checkout.manifest()
        self._titles = _titles(self._present)

    def clashes(self, comment: str, head: str) -> list[Finding]:
        """Returns an error for each title of a comment on `head` that others have taken since."""
        found = _LINE.fullmatch(comment.rstrip().rpartition("\n")[2])
        if not found or found[1] != head:
            return []
        taken = [checksum for checksum in found[3].split(",") if checksum in self._titles]
        if not taken:
            return []
        # A pull request that changes a collection may keep its title.
        base = self._manifest_at(found[2])
        older = _titles(base)
        return [
            DUPLICATE_TITLE.finding(
                f"The title {quote(self._titles[checksum])} has meanwhile been used on the main "
                "branch.",
                "Give your collection a title that tells the two apart.",
            )
            for checksum in taken
            if base.complete and checksum not in older
        ]

    def _manifest_at(self, commit: str) -> Manifest:
        """Reads an earlier state of the default branch."""
        settings = self._checkout.settings
        with closing(BlobStore(self._github, settings.limits)) as store:
            for data in self._present.files.values():
                store.offer(data)
            return committed_manifest(Commit(store, commit), self._checkout, settings)


def _titles(manifest: Manifest) -> dict[str, str]:
    """Returns each title by its checksum."""
    titles = {}
    for entry in range(len(manifest)):
        title = manifest.text(entry, "title")
        titles[_checksum(manifest.text(entry, "species"), title)] = title
    return titles


def _checksum(species: str, title: str) -> str:
    """Returns what two entries share if they break the rule duplicate-title."""
    words = " ".join([species, *title.casefold().split()])
    return hashlib.sha256(words.encode(errors="replace")).hexdigest()[:12]
