"""Finds the release that a repository's releases address stands for, and reads its files."""

import hashlib
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING
from urllib.parse import unquote

from validator.core.errors import InputError
from validator.core.quoting import quote_path

if TYPE_CHECKING:
    from github.GitRelease import GitRelease
    from github.GitReleaseAsset import GitReleaseAsset

    from validator.io.github import GitHub

TAG_PREFIX = "indices-v"
REPOSITORY = r"[A-Za-z0-9_-]+/[A-Za-z0-9_.-]+"
_VERSIONED = re.compile(TAG_PREFIX + r"([0-9]{1,9})\.([0-9]{1,9})\.([0-9]{1,9})")


@dataclass(frozen=True)
class Release:
    """Names the release that was read."""

    tag: str
    address: str
    """Stands for this release, whatever is released later."""


def github_server() -> str:
    """Returns the address of GitHub's web pages."""
    return (os.environ.get("GITHUB_SERVER_URL") or "https://github.com").rstrip("/")


def version_of(tag: str) -> tuple[int, ...]:
    """Returns the numbers in a tag. A tag of another series has none, and so sorts lowest."""
    found = _VERSIONED.fullmatch(tag)
    return tuple(map(int, found.groups())) if found else ()


def list_releases(github: "GitHub") -> list["GitRelease"]:
    """Lists all releases, with the drafts, which cannot be found by tag."""
    repo = github.repo
    return github.retry("list releases", lambda: list(repo.get_releases()))


def newest(releases: Iterable["GitRelease"]) -> "GitRelease | None":
    """Returns the published database with the highest version.

    GitHub's "latest" will not do, as it may be a release of gene files.
    """
    published = [
        release for release in releases if not release.draft and version_of(release.tag_name)
    ]
    return max(published, key=lambda release: version_of(release.tag_name), default=None)


def release_of_downloads(url: str) -> Release | None:
    """Returns the release that a URL such as .../releases/download/indices-v0.1.0 names."""
    found = re.search(r"/releases/download/([^/]+)$", url)
    return Release(unquote(found[1]), url) if found else None


class GitHubRelease:
    """A release as the API shows it, which serves private ones too. It asks only when it must."""

    def __init__(self, repository: str, tag: str | None, waits_out_limits: bool) -> None:
        self._repository, self._tag, self._waits_out_limits = repository, tag, waits_out_limits

    @classmethod
    def at(cls, address: str, waits_out_limits: bool = False) -> "GitHubRelease | None":
        """Takes .../releases or .../releases/latest for the newest, or .../releases/tag/TAG."""
        path = rf"/({REPOSITORY})/releases(?:/latest|/tag/([^/?#]+))?/?"
        page = re.fullmatch(re.escape(github_server()) + path, address)
        return cls(page[1], page[2] and unquote(page[2]), waits_out_limits) if page else None

    @property
    def is_private(self) -> bool:
        """Whether only the API gives its files."""
        return bool(self._github.repo.raw_data.get("private"))

    @property
    def tag(self) -> str | None:
        """Its tag, or None if there is no such release."""
        return self._release.tag_name if self._release else None

    def named(self) -> Release | None:
        """Returns its tag and lasting address, or None if there is no such release."""
        if self.tag is None:
            return None
        kind = "tag" if self.is_private else "download"
        return Release(self.tag, f"{github_server()}/{self._repository}/releases/{kind}/{self.tag}")

    def names(self) -> list[str]:
        """Lists its files."""
        return list(self._assets)

    def read(self, name: str) -> bytes | None:
        """Returns a whole file, or None if there is none of that name."""
        asset = self._assets.get(name)
        if asset is None:
            return None
        data = self._github.download(asset)
        # Asking for `asset.digest` would fetch the asset again where the field is absent.
        if asset._rawData.get("digest") not in (None, f"sha256:{hashlib.sha256(data).hexdigest()}"):
            raise InputError(
                f"The download of {quote_path(name)} does not match GitHub's checksum of it.",
                "Run the command again.",
            )
        return data

    @cached_property
    def _github(self) -> "GitHub":
        # PyGithub is slow to import, and most commands have no use for it.
        from validator.io.github import GitHub

        return GitHub.from_environment(self._repository, False, self._waits_out_limits)

    @cached_property
    def _release(self) -> "GitRelease | None":
        releases = list_releases(self._github)
        if self._tag is None:
            return newest(releases)
        return next((one for one in releases if one.tag_name == self._tag and not one.draft), None)

    @cached_property
    def _assets(self) -> dict[str, "GitReleaseAsset"]:
        release = self._release
        if release is None:
            return {}
        listed = self._github.retry("list a release's files", lambda: list(release.get_assets()))
        return {asset.name: asset for asset in listed}
