"""Keeps one pull request for each source that has changed, in the job that may write.

The record comes from a job that has read strangers' files. So the sources, their names and the
paths that each may touch are all taken from the default branch, as it is checked out here.
"""

import hashlib
import json
import logging
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from github.PullRequest import PullRequest

from builder.authoring.change import Change, git_hash
from builder.authoring.checking import sound_manifest
from builder.proposals.boundary import OutOfDate
from builder.proposals.pull_request import TREE, commit_change, open_pull, point_branch
from builder.refresh import wording
from builder.refresh.record import Outcome, Outcomes
from builder.refresh.sources import Source, sources_of
from validator.bot.own_issue import keep_one_issue
from validator.bot.owners import owner_of
from validator.core.errors import Failure
from validator.io.github import GitHub, comes_from
from validator.manifest.feedstock import Feedstock

_BRANCHES = "feedstock-refresh"
_MARKER = "<!-- gesel-feedstock refresh {} {} -->"
_MARKED = re.compile(_MARKER.format("([0-9a-f]+)", "([0-9a-f]+)"))
# A person's commit has no such line, and one that a person has amended has other files.
_SEAL = "Refreshed-Tree: {}"
_log = logging.getLogger(__name__)


@dataclass
class Proposed:
    """What the job did."""

    pulls: list[int] = field(default_factory=list)
    """The open pull requests that are ours alone. Each needs its status."""
    has_failed: bool = False


def propose(github: GitHub, feedstock: Feedstock, found: Outcomes, login: str) -> Proposed:
    """Opens, updates and closes pull requests, and lists the failed sources in one issue."""
    manifest = sound_manifest(feedstock, "proposed")
    outcomes = {one.key: one for one in found.outcomes}
    proposed, failed, ours = Proposed(), [], _our_pulls(github, login)
    for source in sources_of(feedstock, manifest):
        if (outcome := outcomes.get(source.key)) is None:
            continue
        pulls = [pull for pull in ours if pull.head.ref.startswith(f"{_BRANCHES}/{source.key}/")]
        try:
            if number := _Proposal(github, feedstock, source, outcome, pulls).keep():
                proposed.pulls.append(number)
        except Failure as failure:
            hint = "Run the workflow again." if isinstance(failure, OutOfDate) else failure.hint
            _log.warning("%s: %s %s", source, failure.message, hint)
            outcome = Outcome(key=source.key, state="failed", notes=[failure.message, hint])
            proposed.has_failed = True
        if outcome.state == "failed":
            failed.append((source, outcome))
    title, body = "Some sources cannot be refreshed", wording.issue_text(failed)
    _log.info("%s", keep_one_issue(github, login, wording.ISSUE_MARKER, title, body))
    return proposed


def _our_pulls(github: GitHub, login: str) -> list[PullRequest]:
    repo = github.repo
    return [
        pull
        for pull in github.retry("list pull requests", lambda: list(repo.get_pulls(state="all")))
        if pull.user and pull.user.login.lower() == login.lower()
        if pull.head.repo and pull.head.repo.full_name == repo.full_name
    ]


def _checksum(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:12]


def _marks(pull: PullRequest) -> tuple[str, ...]:
    """Returns the version that a pull request proposes, and what that was to replace."""
    marked = _MARKED.search(pull.body or "")
    return marked.groups() if marked else ("", "")


@dataclass
class _Proposal:
    """One source, and the pull requests that it has had."""

    github: GitHub
    feedstock: Feedstock
    source: Source
    outcome: Outcome
    pulls: list[PullRequest]

    def keep(self) -> int | None:
        """Brings its pull request up to date, and returns the number if it is to be checked."""
        pull = next((pull for pull in self.pulls if pull.state == "open"), None)
        if self.outcome.state == "current" and pull and self._is_ours_alone(pull.head.ref):
            # Without the marker, this does not count as a maintainer's refusal.
            body = "The default branch now has what the source has, so this is no longer needed."
            self.github.retry("close a pull request", lambda: pull.edit(body=body, state="closed"))
        if self.outcome.state != "changed":
            return None
        marks = self._version(), _checksum([file.replaces for file in self.outcome.files])
        refused = [one for one in self.pulls if one.state != "open" and not one.merged_at]
        if any(_marks(one)[0] == marks[0] for one in refused):
            _log.info("%s: this version was closed before, so it is left out.", self.source)
            return None
        branch = pull.head.ref if pull else f"{_BRANCHES}/{self.source.key}/{marks[0]}"
        if not self._is_ours_alone(branch):
            _log.warning("%s: %s has a person's commit, so it is left alone.", self.source, branch)
            return None
        if pull and _marks(pull) == marks:
            return pull.number
        return self._push(branch, pull, _MARKER.format(*marks))

    def _version(self) -> str:
        """Names what is proposed, whatever else has happened to the manifest, and on any date."""
        files = [one.data or b"" for one in self.outcome.files if not one.path.endswith(".json")]
        changed = self.outcome.difference.collections
        fields = [pair[-1:] for one in changed for pair in one.fields.values()]
        return _checksum([list(map(git_hash, files)), fields])

    def _is_ours_alone(self, branch: str) -> bool:
        repo = self.github.repo

        def step() -> bool:
            for ref in repo.get_git_matching_refs(f"heads/{branch}"):
                if ref.ref == f"refs/heads/{branch}":
                    commit = repo.get_git_commit(ref.object.sha)
                    return _SEAL.format(commit.tree.sha) in commit.message
            return True

        return self.github.retry("read a branch", step)

    def _push(self, branch: str, pull: PullRequest | None, marker: str) -> int:
        github, feedstock, source = self.github, self.feedstock, self.source
        change = Change(
            kind="refresh" if source.titles else "genes",
            files=self.outcome.files,
            title=next(iter(source.titles), ""),
            species=source.species,
        )
        title = f"Refresh {source.key}"
        commit = commit_change(github, feedstock, change, f"{title}\n\n{_SEAL.format(TREE)}")
        entries = source.entries(feedstock.manifest())
        owner = owner_of(github, feedstock, entries[0]) if entries else None
        text = f"{marker}\n{wording.pull_request_text(source, self.outcome, owner)}"
        point_branch(github, branch, commit)
        if pull:
            github.retry("edit a pull request", lambda: pull.edit(body=text))
        number = pull.number if pull else open_pull(github, branch, title, text, self._open(branch))
        _log.info("%s: see pull request %d.", source, number)
        return number

    def _open(self, branch: str) -> Callable[[], int | None]:
        repo = self.github.repo
        return lambda: next(
            (one.number for one in repo.get_pulls() if comes_from(one, repo.full_name, branch)),
            None,
        )
