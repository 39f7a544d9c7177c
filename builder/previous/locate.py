"""Finds the release that `build --previous` names: a folder, a URL, or a repository's newest."""

from typing import Protocol

from builder.database.releases import GitHubRelease
from builder.database.store import Missing, Store
from validator.core.quoting import quote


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


def locate(path_or_url: str, waits_out_limits: bool = True) -> ReleaseFiles:
    """Returns the files at `path_or_url`. A repository's page of releases stands for its newest."""
    release = GitHubRelease.at(path_or_url, waits_out_limits)
    return _OnGitHub(release) if release else _Folder(path_or_url)


class _Folder(Store):
    """A folder on this machine or on a server."""

    exists = True

    @property
    def tag(self) -> str | None:
        return self.release.tag if self.release else None


class _OnGitHub:
    """A release that may not exist yet, and is not looked for until it is needed."""

    def __init__(self, release: GitHubRelease) -> None:
        self._release = release

    @property
    def exists(self) -> bool:
        return self.tag is not None

    @property
    def tag(self) -> str | None:
        return self._release.tag

    def whole(self, name: str) -> bytes:
        data = self._release.read(name)
        if data is None:
            raise Missing(
                f"The release {quote(self.tag)} has no file {quote(name)}.",
                "Give --previous the URL of an earlier release's files.",
            )
        return data
