"""Finds the account that added a collection, so that it hears of a change by somebody else."""

import logging
from bisect import bisect_left
from collections.abc import Callable
from itertools import islice

from validator.core.errors import Failure
from validator.core.report import Change
from validator.core.settings import Limits
from validator.io.commit import Commit, CommitFolder
from validator.io.document import read_up_to
from validator.io.github import GitHub
from validator.manifest.manifest import Manifest

# Each takes a few requests, of which the repository has 1,000 an hour.
_MOST_COLLECTIONS, _MOST_COMMITS = 10, 500
_log = logging.getLogger(__name__)


class Owners:
    """Looks through the history that leads to the commit `base`."""

    def __init__(
        self, github: GitHub, base: str, commit_at: Callable[[str], Commit], limits: Limits
    ) -> None:
        self._github, self._base, self._commit_at, self._limits = github, base, commit_at, limits
        self._histories: dict[str, list[tuple[str, str | None]]] = {}
        self._manifests: dict[str, Manifest | None] = {}

    def noted(
        self, changes: list[Change], new: Manifest, old: Manifest, author: str
    ) -> list[Change]:
        """Returns the changes with `added_by`, wherever that is not the pull request's `author`."""
        noted = list(changes)
        existing = (at for at, change in enumerate(changes) if change.kind != "added")
        for at in islice(existing, _MOST_COLLECTIONS):
            try:
                login = self._who_added(old, _old_entry(changes[at], new, old))
            except Failure as failure:
                _log.warning("%s Nobody is mentioned.", failure.message)
                break
            if login and login.lower() != author.lower() and not login.endswith("[bot]"):
                noted[at] = changes[at].model_copy(update={"added_by": login})
        return noted

    def _who_added(self, old: Manifest, entry: int | None) -> str | None:
        if entry is None:
            return None
        history = self._history(old.file_of(entry))
        first = 0
        if not old.entries[entry].file:
            # Many entries share the manifest, so the first commit that has this one is sought.
            first = bisect_left(history, True, key=lambda one: self._has(one[0], old, entry))
        is_cut_off = first == 0 and len(history) == _MOST_COMMITS
        return history[first][1] if first < len(history) and not is_cut_off else None

    def _history(self, path: str) -> list[tuple[str, str | None]]:
        """Returns each commit that changed a file with its author's account, the oldest first."""

        def listed() -> list[tuple[str, str | None]]:
            commits = islice(self._github.repo.get_commits(self._base, path), _MOST_COMMITS)
            return [(one.sha, one.author.login if one.author else None) for one in commits][::-1]

        if path not in self._histories:
            self._histories[path] = self._github.retry("list commits", listed)
        return self._histories[path]

    def _has(self, sha: str, old: Manifest, entry: int) -> bool:
        if sha not in self._manifests:
            folder = CommitFolder(self._commit_at(sha))
            self._manifests[sha] = None
            if folder.version(old.path):
                with folder.open(old.path) as file:
                    data = read_up_to(file, self._limits.manifest_bytes + 1)
                self._manifests[sha] = Manifest.from_bytes(old.path, data, folder, self._limits)
        then = self._manifests[sha]
        return then is not None and _find(then, old, entry) is not None


def _find(manifest: Manifest, other: Manifest, entry: int) -> int | None:
    """Finds another manifest's entry: by its species and title, or else by its url."""
    for fields in (("species", "title"), ("url",)):
        for number in range(len(manifest)):
            if all(manifest.text(number, name) == other.text(entry, name) for name in fields):
                return number
    return None


def _old_entry(change: Change, new: Manifest, old: Manifest) -> int | None:
    if change.entry is not None:
        return _find(old, new, change.entry)
    named = (n for n in range(len(old)) if old.text(n, "title") == change.title)
    return next((number for number in named if old.text(number, "species") == change.species), None)
