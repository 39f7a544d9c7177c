"""Tells whether a later merge has taken one of a passed pull request's titles.

Git merges two entry files with one title, and the release then fails. The job that looks for this
may write, so it must read no contributor's file. The bot's comment holds a checksum of each title.
"""

from contextlib import closing

from validator.bot.proposal import committed_manifest
from validator.bot.title_line import remembered_titles, title_checksum
from validator.core.finding import Finding
from validator.core.quoting import quote
from validator.io.blobs import BlobStore
from validator.io.commit import Commit
from validator.io.github import GitHub
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.across_entries import DUPLICATE_TITLE


class MergedTitles:
    """The titles on the default branch, of which `checkout` is the feedstock."""

    def __init__(self, github: GitHub, checkout: Feedstock) -> None:
        self._github, self._checkout = github, checkout
        self._present = checkout.manifest()
        self._titles = _titles(self._present)

    def clashes(self, comment: str, head: str) -> list[Finding]:
        """Returns an error for each title of a comment on `head` that others have taken since."""
        passed = remembered_titles(comment)
        if not passed or passed.commit != head:
            return []
        taken = [checksum for checksum in passed.checksums if checksum in self._titles]
        if not taken:
            return []
        # A pull request that changes a collection may keep its title.
        base = self._manifest_at(passed.base_commit)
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
        titles[title_checksum(manifest.text(entry, "species"), title)] = title
    return titles
