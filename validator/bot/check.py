"""Checks a pull request's entries with the code and limits of the checkout that it runs in."""

import os
import posixpath
import re
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from github.PullRequest import PullRequest as Pull

from validator.bot.changed_sets import compare_collections
from validator.bot.owners import Owners, is_from_the_form
from validator.bot.proposal import Commits, committed_manifest, proposed_feedstock
from validator.bot.reasons import reason_notes
from validator.bot.suggestions import suggestions_for
from validator.bot.unchanged_entries import effect_on_unchanged
from validator.core.errors import Failure
from validator.core.finding import Finding
from validator.core.general_rules import INTERNAL_FAILURE, INVALID_GENE_FILES
from validator.core.report import OtherChange, PullRequest, Report
from validator.core.settings import SETTINGS_FILE
from validator.core.terms import is_remote
from validator.engine import Base, check
from validator.io.blobs import BlobStore
from validator.io.commit import Commit, CommitFolder
from validator.io.github import GitHub
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.manifest.withdrawals import is_withdrawal_file
from validator.rules.affected import changed_gene_files

_DATA_OR_PROSE = re.compile(r"\.(md|nal|pal|alx|gmt(\.\w+)?)$", re.IGNORECASE)


def check_pull(github: GitHub, pull: Pull, checkout: Feedstock) -> Report:
    """Judges what a merge would give. `checkout` is the feedstock of the default branch."""
    repo, head = github.repo, pull.head.sha
    # Against the tip of the base branch, all that others have merged since would count as removed.
    base = github.retry(
        "compare two commits", lambda: repo.compare(pull.base.sha, head).merge_base_commit.sha
    )
    with closing(BlobStore(github, checkout.settings.limits)) as store:
        present = checkout.manifest()
        for file in present.entry_files:
            store.offer(file.data)
        owners = Owners(github, base, partial(Commit, store), checkout.settings.limits)
        commits = Commit(store, head), Commit(store, base)
        return _check_commits(github, pull, checkout, present, *commits, owners)


def _check_commits(
    github: GitHub,
    pull: Pull,
    checkout: Feedstock,
    present: Manifest,
    head: Commit,
    base: Commit,
    owners: Owners,
) -> Report:
    commits = Commits(CommitFolder(head), CommitFolder(base))
    feedstock, notes = proposed_feedstock(checkout, commits)
    new = committed_manifest(head, checkout, feedstock.settings)
    old = committed_manifest(base, checkout, checkout.settings)
    # The checkout is the default branch as it is now, which says nothing about a pull request
    # into another.
    tip = present if pull.base.ref == github.repo.default_branch else None
    checked = check(feedstock, new, base=Base(old, checkout, tip)).with_findings(notes)
    checked = checked.with_findings(list(reason_notes(checked.report.changes or [], new, old)))

    paths = head.files | base.files
    changed = {path for path in paths if head.files.get(path) != base.files.get(path)}
    collections = {
        posixpath.normpath(manifest.source_name(entry))
        for manifest in (new, old)
        for entry in range(len(manifest))
    }
    others = sorted(
        set(_kinds_of_change(changed - {*new.files, *old.files}, collections, checkout, feedstock))
    )
    effect = {}
    if "settings" in others or "gene files" in others:
        checked = checked.with_findings(
            list(_inherited_gene_findings(checked.report, new, feedstock, checkout))
        )
        effect = effect_on_unchanged(checked, new, checkout)
    about = PullRequest(
        number=pull.number, commit=head.sha, base_commit=base.sha, also_changes=others
    )
    by_the_form = {"is_from_the_form": is_from_the_form(github, pull)}
    additions = {
        "changes": owners.noted(checked.report.changes or [], new, old, pull.user.login),
        "reviews": [review.model_copy(update=by_the_form) for review in checked.report.reviews],
        "pull_request": about,
        "suggestions": suggestions_for(github, pull, checked.report.findings, new.files),
        "set_comparisons": list(compare_collections(checked, old, feedstock)),
    }
    return checked.report.model_copy(update=additions | effect)


def _inherited_gene_findings(
    report: Report, manifest: Manifest, feedstock: Feedstock, checkout: Feedstock
) -> Iterator[Finding]:
    """Says which unusable gene files are ours, so that the pull request is not blamed for them."""
    faulty = [
        finding.file or "" for finding in report.findings if finding.breaks(INVALID_GENE_FILES)
    ]
    for species in manifest.species():
        folder = feedstock.library.path_of("")
        prefix = feedstock.library.path_of(f"{species}_")
        is_faulty = any(file == folder or file.startswith(prefix) for file in faulty)
        if not is_faulty or feedstock.library.path_or_url != checkout.library.path_or_url:
            continue
        if changed_gene_files(feedstock.library, checkout.library, species):
            continue
        try:
            checkout.library.genes(species)
        except Failure:
            message = (
                f'The gene files of species "{species}" are unusable on the default branch too.'
            )
            yield INTERNAL_FAILURE.finding(
                message, "A maintainer should fix them, then comment /recheck."
            )


def _kinds_of_change(
    paths: set[str], collections: set[str], checkout: Feedstock, feedstock: Feedstock
) -> Iterator[OtherChange]:
    """Yields what kind of file each changed path is, but nothing for data and prose."""
    root = feedstock.manifest_path.parent
    locations = [checkout.library.path_or_url, feedstock.library.path_or_url, str(root / "genes")]
    gene_folders = [
        Path(os.path.relpath(path_or_url))
        for path_or_url in locations
        if not is_remote(path_or_url)
    ]
    for path in paths:
        if path.startswith(".github/") and not path.endswith(".md"):
            yield "workflows"
        elif Path(path) == root / SETTINGS_FILE:
            yield "settings"
        elif Path(path).parent in gene_folders and re.fullmatch(
            r"\d+_(.*\.tsv(\.gz)?|sources\.json)", Path(path).name
        ):
            yield "gene files"
        elif is_withdrawal_file(Path(os.path.relpath(path, root)).as_posix()):
            continue
        # Naming a program as an entry's file must not hide the change to it.
        elif not _DATA_OR_PROSE.search(path) and not (path in collections and _could_be_gmt(path)):
            yield "code"


def _could_be_gmt(path: str) -> bool:
    is_pin_list = re.search(r"(constraints|requirements)[^/]*$", path)
    return path.lower().endswith((".txt", ".tsv", ".gz", ".bz2", ".xz", ".zip")) and not is_pin_list
