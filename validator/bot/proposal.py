"""Reads, as data, the entries, settings and gene files that a pull request proposes."""

import os
import posixpath
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED
from validator.core.model import Model
from validator.core.quoting import listing
from validator.core.rule import RuleError
from validator.core.settings import SETTINGS_FILE, Settings
from validator.core.terms import is_remote
from validator.genes.library import UPSTREAM_GENES, GeneLibrary, find_gene_files
from validator.io.commit import Commit, CommitFolder
from validator.io.document import read_up_to
from validator.io.settings_file import load_settings
from validator.io.sources import Network
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.affected import lower_limits


@dataclass(frozen=True)
class Commits:
    """The whole repository at a pull request's head, and where it branched off."""

    head: CommitFolder
    base: CommitFolder

    def differ_in(self, path: str) -> bool:
        """Tells whether the pull request adds, edits or deletes this file."""
        return self.head.version(path) != self.base.version(path)


class CommittedGenes(GeneLibrary):
    """A gene folder that a pull request names. It is read from the commit, never from disk."""

    def __init__(self, path_or_url: str, network: Network, commits: Commits) -> None:
        super().__init__(path_or_url, network)
        self._commits = commits

    def _file_names(self) -> list[str] | None:
        return self._commits.head.names(self.path_or_url)

    def _open_local(self, name: str) -> IO[bytes]:
        return self._commits.head.open(self.path_of(name), suggest=False)


class MergedGenes(GeneLibrary):
    """The checkout's gene folder, with the files that a pull request adds, edits and deletes."""

    def __init__(self, path_or_url: str, network: Network, commits: Commits) -> None:
        super().__init__(path_or_url, network)
        self._commits = commits
        self._in_repository = Path(os.path.relpath(path_or_url)).as_posix()

    def _file_names(self) -> list[str] | None:
        on_disk, committed = super()._file_names(), self._commits.head.names(self._in_repository)
        if on_disk is None and committed is None:
            return None
        kept = [
            name
            for name in on_disk or []
            if not self._commits.differ_in(f"{self._in_repository}/{name}")
        ]
        return sorted({*kept, *(committed or [])})

    def _open_local(self, name: str) -> IO[bytes]:
        path = f"{self._in_repository}/{name}"
        return (
            self._commits.head.open(path, suggest=False)
            if self._commits.differ_in(path)
            else super()._open_local(name)
        )


def proposed_feedstock(checkout: Feedstock, commits: Commits) -> tuple[Feedstock, list[Finding]]:
    """Returns the checkout with the pull request's changes, but with no limit raised.

    A note comes with it if the pull request raises any.
    """
    path = (checkout.manifest_path.parent / SETTINGS_FILE).as_posix()
    settings, settings_findings = checkout.settings, checkout.settings_findings
    if commits.differ_in(path):
        proposed, findings = _settings_in(commits.head, path)
        settings_findings = [finding.in_file(path) for finding in findings]
        if not settings_findings:
            settings = _merged_settings(
                checkout.settings, _settings_in(commits.base, path)[0], proposed
            )

    ceiling = checkout.settings.limits
    raised = lower_limits(ceiling, settings.limits)
    limits = settings.limits.model_copy(update={name: getattr(ceiling, name) for name in raised})
    settings = settings.model_copy(update={"limits": limits})
    network = replace(checkout.network, limits=limits)
    library = _library(checkout, settings, network, commits)
    feedstock = replace(
        checkout,
        settings=settings,
        network=network,
        library=library,
        settings_findings=settings_findings,
    )
    return feedstock, [finding.in_file(path) for finding in _raised_limit_notes(raised)]


def committed_manifest(commit: Commit, checkout: Feedstock, settings: Settings) -> Manifest:
    """Reads a commit's manifest, and the entry files that `settings` names."""
    path = checkout.manifest_path.as_posix()
    root, name = posixpath.split(path)
    folder, limits = CommitFolder(commit, root), settings.limits
    try:
        manifest = Manifest.from_bytes(
            path, read_up_to(folder.open(name), limits.manifest_bytes + 1), folder, limits
        )
    except RuleError as error:
        manifest = Manifest.unread(path, folder, error)
    return manifest.with_entry_files(settings.entries, limits)


def _settings_in(commit: CommitFolder, path: str) -> tuple[Settings, list[Finding]]:
    if commit.version(path) is None:
        return Settings(), []
    with TemporaryDirectory() as folder:
        copy = Path(folder, SETTINGS_FILE)
        try:
            copy.write_bytes(commit.open(path).read())
        except RuleError as error:
            return Settings(), [error.finding]
        settings, findings = load_settings(copy)
    return settings, [
        finding.reworded(finding.message.replace(str(copy), path)) for finding in findings
    ]


def _merged_settings(tip: Settings, base: Settings, head: Settings) -> Settings:
    """Applies what changed from `base` to `head` to the default branch's present settings."""
    limits = tip.limits.model_copy(update=_edits(base.limits, head.limits))
    return tip.model_copy(update=_edits(base, head) | {"limits": limits})


def _edits(base: Model, head: Model) -> dict[str, Any]:
    return {name: value for name, value in head if value != getattr(base, name)}


def _raised_limit_notes(raised: list[str]) -> Iterator[Finding]:
    if raised:
        yield NOT_CHECKED.finding(
            f"This pull request raises {listing(raised)}, "
            "but the check keeps to the default branch's limits.",
            "If a file needs more, have the new limit merged in a pull request of its own, "
            "then comment /recheck.",
        )


def _library(
    checkout: Feedstock, settings: Settings, network: Network, commits: Commits
) -> GeneLibrary:
    root = checkout.manifest_path.parent
    if checkout.genes_flag or settings.genes:
        path_or_url = find_gene_files(checkout.genes_flag, settings, root)
    elif _keeps_gene_folder(root, commits):
        path_or_url = (root / "genes").as_posix()
    else:
        path_or_url = UPSTREAM_GENES
    has_new_setting = settings.genes not in (None, checkout.settings.genes)
    named_by_pull = has_new_setting and not checkout.genes_flag
    if is_remote(path_or_url):
        return GeneLibrary(path_or_url, network, untried=named_by_pull)
    if named_by_pull:
        return CommittedGenes(posixpath.normpath(path_or_url), network, commits)
    return MergedGenes(path_or_url, network, commits)


def _keeps_gene_folder(root: Path, commits: Commits) -> bool:
    """Tells whether there is a folder named genes after the merge."""
    folder = (root / "genes").as_posix()
    if commits.head.names(folder):
        return True
    deleted = commits.base.names(folder) or []
    return os.path.isdir(folder) and (
        not deleted or any(name not in deleted for name in os.listdir(folder))
    )
