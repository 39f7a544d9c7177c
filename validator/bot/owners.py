"""Finds the account that added a collection, so that it hears of a change by somebody else.

Only git's history and GitHub's own records are asked, since a pull request can edit any file.
"""

import logging
import posixpath
import re
from bisect import bisect_left
from collections.abc import Callable
from contextlib import closing
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from github.PullRequest import PullRequest as Pull

from validator.core.errors import Failure
from validator.core.report import Change
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.io.blobs import BlobStore
from validator.io.commit import Commit, CommitFolder
from validator.io.document import read_up_to
from validator.io.github import GitHub, Refused
from validator.manifest.entry_files import SUFFIX, EntryFile
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.manifest.withdrawals import WITHDRAWN
from validator.render.review import LOGIN

# Each takes a few requests, of which the repository has 1,000 an hour.
_MOST_COLLECTIONS, _MOST_COMMITS, _MOST_LOOKS = 10, 500, 20
_FORM_BRANCH = re.compile(r"feedstock-submission-([0-9]{1,10})")
_DELETED_ACCOUNT = "ghost"
_log = logging.getLogger(__name__)

_Fields = dict[str, str]


class _Step(NamedTuple):
    """A commit in a file's history."""

    sha: str
    parent: str | None
    login: str | None


class _Entry(NamedTuple):
    """An entry as some commit has it, and the file that holds it."""

    path: str
    fields: _Fields


def owner_of(github: GitHub, feedstock: Feedstock, entry: int) -> str | None:
    """Returns the login of whoever added an entry of the default branch, if that can be told.

    The token must be able to read contents, pull requests and issues.
    """
    limits = feedstock.settings.limits
    try:
        with closing(BlobStore(github, limits)) as store:
            owners = Owners(github, github.repo.default_branch, partial(Commit, store), limits)
            return owners.of(feedstock.manifest(), entry)
    except Failure as failure:
        _log.warning("%s Nobody is mentioned.", failure.message)
        return None


def is_from_the_form(github: GitHub, pull: Pull) -> bool:
    """Tells that a workflow made the pull request, which the form and the refresh do."""
    is_ours = pull.head.repo is not None and pull.head.repo.full_name == github.repo.full_name
    return is_ours and pull.user is not None and pull.user.login == "github-actions[bot]"


class Owners:
    """Looks through the history that leads to `base`, a commit or a branch."""

    def __init__(
        self, github: GitHub, base: str, commit_at: Callable[[str], Commit], limits: Limits
    ) -> None:
        self._github, self._base, self._limits = github, base, limits
        self._commit_at = cache(commit_at)
        self._history = cache(self._read_history)
        self._issue_of = cache(self._read_issue_of)
        self._entries: dict[tuple[str, str], list[_Entry]] = {}

    def noted(
        self, changes: list[Change], new: Manifest, old: Manifest, author: str
    ) -> list[Change]:
        """Returns the changes with `added_by`, wherever that is not the pull request's `author`."""
        noted = list(changes)
        existing = (at for at, change in enumerate(changes) if change.kind != "added")
        for at in islice(existing, _MOST_COLLECTIONS):
            entry = _old_entry(changes[at], new, old)
            try:
                login = None if entry is None else self.of(old, entry)
            except Failure as failure:
                _log.warning("%s Nobody is mentioned.", failure.message)
                break
            if login and login.lower() != author.lower():
                noted[at] = changes[at].model_copy(update={"added_by": login})
        return noted

    def of(self, manifest: Manifest, number: int) -> str | None:
        """Follows an entry back through its corrections, and returns who added it."""
        entry, until = _Entry(manifest.file_of(number), _texts(manifest.fields(number))), self._base
        for _ in range(_MOST_LOOKS):
            step = self._arrival(manifest, entry, until)
            if step is None:
                return None
            earlier = self._before_correction(manifest, entry, step)
            if earlier is None or step.parent is None:
                return self._credited(step)
            entry, until = earlier, step.parent
        return None

    def _arrival(self, manifest: Manifest, entry: _Entry, until: str) -> _Step | None:
        """Returns the commit since which its file has held the entry."""
        history = self._history(entry.path, until)

        def has(step: _Step) -> bool:
            if entry.path != manifest.path:
                return entry.path in self._commit_at(step.sha).files
            return _same_among(self._read(manifest, step.sha, entry.path), entry) is not None

        # A collection that was taken out and added again belongs to whoever added it again.
        gaps = list(range(len(history)))
        if entry.path == manifest.path:
            withdrawals = self._history(manifest.path_of(WITHDRAWN), self._base)
            gaps = [at for at in gaps if history[at] in withdrawals]
        start = next((at + 1 for at in gaps[::-1][:_MOST_LOOKS] if not has(history[at])), 0)
        first = bisect_left(history, True, start, key=has)
        is_cut_off = first == 0 and len(history) == _MOST_COMMITS
        return history[first] if first < len(history) and not is_cut_off else None

    def _before_correction(self, manifest: Manifest, entry: _Entry, step: _Step) -> _Entry | None:
        """Returns what the entry was before this commit, or None if the commit added it."""
        if step.parent is None:
            return None
        paths = self._edited_entry_files(manifest, step.parent, step.sha)
        before = [one for path in paths for one in self._read(manifest, step.parent, path)]
        after = [one for path in paths for one in self._read(manifest, step.sha, path)]
        own = self._read(manifest, step.sha, entry.path) if before else []
        entry = _same_among(own, entry) or (own[0] if own else entry)
        kept = {key for one in after if one != entry for key in _keys(one)}
        gone = [one for one in before if kept.isdisjoint(_keys(one))]
        if same := _same_among(gone, entry):
            return same
        # The form changes one collection at a time, so what it took out is what it put in.
        if len(gone) == 1 and self._issue_of(step.sha):
            return gone[0]
        return next((one for one in gone if _is_much_like(one, entry)), None)

    def _edited_entry_files(self, manifest: Manifest, parent: str, sha: str) -> list[str]:
        """Lists the files with entries that a commit changed or deleted."""
        folder = manifest.entry_folder and manifest.path_of(manifest.entry_folder.name)
        now = self._commit_at(sha).files
        return [
            path
            for path, blob in self._commit_at(parent).files.items()
            if now.get(path) != blob
            and (
                path == manifest.path
                or (posixpath.dirname(path) == folder and path.endswith(SUFFIX))
            )
        ][:_MOST_LOOKS]

    def _credited(self, step: _Step) -> str | None:
        """Returns a commit's author. A squash merge credits the bot: then it is the issue's."""
        login = step.login
        if not LOGIN.fullmatch(login or "") and (issue := self._issue_of(step.sha)):
            login = self._author_of(issue)
        return login if LOGIN.fullmatch(login or "") and login != _DELETED_ACCOUNT else None

    def _read_issue_of(self, sha: str) -> int | None:
        """Returns the issue from which the form made the pull request that brought a commit."""
        github = self._github
        try:
            pulls = github.retry(
                "list a commit's pull requests",
                lambda: list(github.repo.get_commit(sha).get_pulls()),
            )
        except Refused as refused:
            _log.info("%s", refused.message)
            return None
        for pull in pulls:
            branch = _FORM_BRANCH.fullmatch(pull.head.ref)
            if branch and is_from_the_form(github, pull) and pull.merged_at:
                return int(branch[1])
        return None

    def _author_of(self, issue: int) -> str | None:
        github = self._github
        try:
            user = github.retry("read an issue", lambda: github.repo.get_issue(issue).user)
        except Refused as refused:
            _log.info("%s", refused.message)
            return None
        return user.login if user else None

    def _read_history(self, path: str, until: str) -> list[_Step]:
        """Returns each commit that changed a file or a folder, the oldest first."""

        def listed() -> list[_Step]:
            return [
                _Step(
                    one.sha,
                    one.parents[0].sha if one.parents else None,
                    one.author.login if one.author else None,
                )
                for one in islice(self._github.repo.get_commits(until, path), _MOST_COMMITS)
            ][::-1]

        return self._github.retry("list commits", listed)

    def _read(self, manifest: Manifest, sha: str, path: str) -> list[_Entry]:
        """Returns the entries that the manifest, or an entry file, held at a commit."""
        if (sha, path) not in self._entries:
            folder, limits = CommitFolder(self._commit_at(sha)), self._limits
            try:
                with folder.open(path, suggest=False) as file:
                    data = read_up_to(file, limits.manifest_bytes + 1)
            except RuleError:
                data = b""
            if path == manifest.path:
                document = Manifest.from_bytes(path, data, folder, limits).document
            else:
                document = EntryFile.from_bytes(path, data, (), limits).document
            self._entries[sha, path] = [_Entry(path, _texts(one.value)) for one in document.items]
        return self._entries[sha, path]


def _texts(value: object) -> _Fields:
    fields = value if isinstance(value, dict) else {}
    return {name: text for name, text in fields.items() if text and isinstance(text, str)}


def _keys(entry: _Entry) -> list[tuple[str, ...]]:
    """Returns what no two entries share, the surest first."""
    return [
        (*names, *(entry.fields[name] for name in names))
        for names in (("species", "title"), ("url",), ("species", "name"))
        if all(name in entry.fields for name in names)
    ]


def _same_among(entries: list[_Entry], entry: _Entry) -> _Entry | None:
    return next((one for key in _keys(entry) for one in entries if key in _keys(one)), None)


def _is_much_like(one: _Entry, other: _Entry) -> bool:
    shared = {name for name, _ in one.fields.items() & other.fields.items()}
    return "species" in shared and len(shared & {"description", "maintainer", "source"}) >= 2


def _old_entry(change: Change, new: Manifest, old: Manifest) -> int | None:
    fields = {"species": change.species, "title": change.title}
    if change.entry is not None:
        fields = _texts(new.fields(change.entry))
    entries = [_Entry(old.path, _texts(old.fields(number))) for number in range(len(old))]
    same = _same_among(entries, _Entry(new.path, fields))
    return entries.index(same) if same else None
