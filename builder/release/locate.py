"""Finds the release that `build --previous` names: a folder, a URL, or a repository's newest."""

import hashlib
import os
import re
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from builder.database.store import Missing, Store
from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path

if TYPE_CHECKING:
    from github.GitRelease import GitRelease
    from github.GitReleaseAsset import GitReleaseAsset

    from validator.io.github import GitHub


class ReleaseFiles(Protocol):
    """The files of one release. Nothing is asked of a server until it is needed."""

    @property
    def exists(self) -> bool:
        """False for a repository that has yet to make its first release."""

    @property
    def tag(self) -> str | None:
        """The release's tag, where that is known."""

    def whole(self, name: str) -> bytes:
        """Reads a file. Raises Missing if it is not there."""


def locate(path_or_url: str) -> ReleaseFiles:
    """Returns the files at `path_or_url`. A repository's page of releases stands for its newest."""
    server = (os.environ.get("GITHUB_SERVER_URL") or "https://github.com").rstrip("/")
    page = re.fullmatch(
        re.escape(server) + r"/([A-Za-z0-9_-]+/[A-Za-z0-9_.-]+)/releases/?", path_or_url
    )
    return _NewestRelease(page[1]) if page else _Folder(path_or_url)


class _Folder(Store):
    """A folder on this machine or on a server."""

    exists = True

    @property
    def tag(self) -> str | None:
        found = re.search(r"/releases/download/([^/]+)$", self.path_or_url)
        return found[1] if found else None


class _NewestRelease:
    """A repository's newest database, read through the API, which serves private ones too."""

    def __init__(self, repository: str) -> None:
        self._repository = repository

    @property
    def exists(self) -> bool:
        return self._release is not None

    @property
    def tag(self) -> str | None:
        return self._release.tag_name if self._release else None

    def whole(self, name: str) -> bytes:
        asset = self._assets.get(name)
        if asset is None:
            raise Missing(
                f"The release {quote(self.tag)} has no file {quote(name)}.",
                "Give --previous the URL of an earlier release's files.",
            )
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
        # PyGithub is slow to import, and a build whose links all work has no use for it.
        from validator.io.github import GitHub

        return GitHub.from_environment(self._repository, need_token=False)

    @cached_property
    def _release(self) -> "GitRelease | None":
        from builder.release.plan import list_releases, newest

        return newest(list_releases(self._github))

    @cached_property
    def _assets(self) -> dict[str, "GitReleaseAsset"]:
        release = self._release
        if release is None:
            return {}
        listed = self._github.retry("list a release's files", lambda: list(release.get_assets()))
        return {asset.name: asset for asset in listed}
