"""Decides, by reading only, whether to release and under which tag."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from github.GitRelease import GitRelease

from builder.database.releases import TAG_PREFIX, list_releases, newest, version_of
from builder.release.changes import changes_since
from builder.release.contents import Contents
from builder.release.notes import release_notes
from builder.release.record import Record
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.io.github import GitHub, Refused


@dataclass(frozen=True)
class Plan:
    """A release to make."""

    tag: str
    notes_for: Callable[[str], str]
    """Writes the notes for a tag, since they hold the release's URL."""
    make_latest: bool
    is_tag_given: bool

    @property
    def notes(self) -> str:
        """The notes, without the record."""
        return self.notes_for(self.tag)

    def with_next_tag(self) -> "Plan":
        """Returns the same release, one version up."""
        return replace(self, tag=_tag_after(version_of(self.tag)))


@dataclass(frozen=True)
class Unchanged:
    """There is nothing to release, since this release has the same contents."""

    release: GitRelease


def release_before(github: GitHub, tag: str) -> GitRelease | None:
    """Returns the database that was the newest before this tag. Any other name comes after all."""
    version = version_of(tag)
    releases = list_releases(github)
    return newest(one for one in releases if not version or version_of(one.tag_name) < version)


def make_plan(
    github: GitHub, contents: Contents, tag: str | None, page_url: str | None = None
) -> Plan | Unchanged:
    """Plans the next release, unless the contents are already published."""
    if contents.view_title is not None and (not tag or version_of(tag)):
        hint = "Give it a tag of its own, such as --tag panel-v1."
        raise InputError(
            "The folder holds a view, which would take the place of the whole database.", hint
        )
    releases = list_releases(github)
    last = newest(releases)
    same_tag = next(
        (release for release in releases if release.tag_name == tag and not release.draft), None
    )
    compared = same_tag or last
    previous = Record.in_notes(compared.body) if compared else None
    if compared and previous and previous.stands_for(contents.record):
        return Unchanged(compared)
    if same_tag:
        raise InputError(
            f"The release {quote(tag)} is already published, "
            "and a published release is never altered.",
            "Leave out --tag to get the next version, or give a new tag.",
        )
    is_tag_given = bool(tag)
    tag = tag or _next_tag(github, releases)
    previous_tag = last.tag_name if last and version_of(tag) else None
    comparison = changes_since(github, last, contents.folder) if last and previous_tag else None

    def notes_for(final_tag: str) -> str:
        url = f"{github.repo.html_url}/releases/download/{final_tag}"
        return release_notes(contents, previous, previous_tag, comparison, url, page_url)

    is_highest = version_of(tag) > version_of(last.tag_name if last else "")
    return Plan(tag, notes_for, is_highest, is_tag_given)


def _next_tag(github: GitHub, releases: list[GitRelease]) -> str:
    # Clients cache by URL, so the tag of a deleted release is not used again. Only our own drafts'
    # are free.
    taken = [
        release.tag_name
        for release in releases
        if not (release.draft and Record.in_notes(release.body))
    ]
    repo = github.repo
    try:
        refs = github.retry(
            "list tags", lambda: list(repo.get_git_matching_refs(f"tags/{TAG_PREFIX}"))
        )
        taken += [ref.ref.removeprefix("refs/tags/") for ref in refs]
    except Refused as refused:
        if refused.http_status not in (404, 409):
            raise
    return _tag_after(max(map(version_of, taken), default=()))


def _tag_after(version: tuple[int, ...]) -> str:
    if not version:
        return f"{TAG_PREFIX}0.1.0"
    major, minor, patch = version
    return f"{TAG_PREFIX}{major}.{minor}.{patch + 1}"
