"""Checks a pull request's entries with the code, settings and gene files of the checkout that it runs in."""

import os
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path

from github.PullRequest import PullRequest as Pull

from validator.check import check
from validator.errors import Problem, ServiceError
from validator.feedstock import Feedstock
from validator.github.api import GitHub
from validator.github.commit import Blob, CommitFolder, commit_files
from validator.manifest.duplicates import clashes_on_merge
from validator.manifest.load import Manifest
from validator.overlap import with_overlaps
from validator.report import OtherChange, PullRequest, Report, failed_report
from validator.settings import SETTINGS_FILE

_DATA_OR_PROSE = re.compile(r"\.(md|nal|pal|alx|gmt(\.\w+)?)$", re.IGNORECASE)


def unfinished_report(manifest: str, number: int, commit: str, failure: ServiceError | None = None) -> Report:
    failure = failure or ServiceError(
        "The check stopped before it had a result.", "A maintainer can see why in the log of the Bot workflow."
    )
    about = PullRequest(number=number, commit=commit)
    return failed_report(failure, None, manifest).model_copy(update={"pull_request": about})


def check_pull(github: GitHub, pull: Pull, feedstock: Feedstock) -> Report:
    repo, head = github.repo, pull.head.sha
    # Against the tip of the base branch, all that others have merged since would count as removed.
    base = github.persist("compare two commits", lambda: repo.compare(pull.base.sha, head).merge_base_commit.sha)
    new_files, old_files = commit_files(github, head), commit_files(github, base)
    new, old = (_manifest(github, files, feedstock) for files in (new_files, old_files))
    outcome = with_overlaps(check(feedstock, new, base=old), feedstock, new)
    # The checkout is the default branch as it is now, which says nothing about a pull request into another.
    if pull.base.ref == repo.default_branch and old.document.complete:
        clashes = clashes_on_merge(new, old, feedstock.manifest())
        outcome = outcome.with_findings([new.finding(problem, entry) for entry, problem in clashes])

    changed = {path for path in new_files | old_files if new_files.get(path) != old_files.get(path)}
    collections = {
        posixpath.normpath(manifest.source_name(entry)) for manifest in (new, old) for entry in range(len(manifest))
    }
    others = sorted(set(_kinds(changed - {new.path}, collections, feedstock)))
    about = PullRequest(number=pull.number, commit=head, base_commit=base, also_changes=others)
    return outcome.report.model_copy(update={"pull_request": about})


def _manifest(github: GitHub, files: dict[str, Blob], feedstock: Feedstock) -> Manifest:
    path, limits = feedstock.manifest_path.as_posix(), feedstock.settings.limits
    root, name = posixpath.split(path)
    folder = CommitFolder(github, files, root, limits.download_bytes)
    try:
        return Manifest.from_bytes(path, folder.open(name).read(limits.manifest_bytes + 1), folder, limits)
    except Problem as problem:
        return Manifest.unread(path, folder, problem)


def _kinds(paths: set[str], collections: set[str], feedstock: Feedstock) -> Iterator[OtherChange]:
    root = feedstock.manifest_path.parent
    gene_folders = [Path(os.path.relpath(feedstock.library.location)), root / "genes"]
    for path in paths:
        if path.startswith(".github/") and not path.endswith(".md"):
            yield "workflows"
        elif Path(path) == root / SETTINGS_FILE:
            yield "settings"
        elif Path(path).parent in gene_folders and re.match(r"\d+_", Path(path).name):
            yield "gene files"
        # Naming a program as an entry's file must not hide the change to it.
        elif not _DATA_OR_PROSE.search(path) and not (path in collections and _could_be_gmt(path)):
            yield "code"


def _could_be_gmt(path: str) -> bool:
    is_pin_list = re.search(r"(constraints|requirements)[^/]*$", path)
    return path.lower().endswith((".txt", ".tsv", ".gz", ".bz2", ".xz", ".zip")) and not is_pin_list
