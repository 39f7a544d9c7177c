"""Reads the files of a commit through the API, as data. Nothing is checked out or run."""

import io
import posixpath
from typing import IO

from validator.core.errors import ServiceError
from validator.core.general_rules import over_limit
from validator.core.quoting import quote_path
from validator.core.rule import RuleError
from validator.io.blobs import Blob, BlobStore
from validator.io.folder import not_found, outside
from validator.io.github import GitHub

_LINK_MODE = "120000"
_MOST_LINKS = 40
_MOST_LINK_BYTES = 4096


def commit_files(github: GitHub, commit: str) -> dict[str, Blob]:
    """Lists every file of a commit, by path."""
    repo = github.repo
    tree = github.retry("list a commit's files", lambda: repo.get_git_tree(commit, recursive=True))
    if tree.truncated:
        raise ServiceError(
            "The commit has more files than GitHub lists.", "Remove files that do not belong."
        )
    return {
        item.path: Blob(item.sha, item.size, item.mode == _LINK_MODE)
        for item in tree.tree
        if item.type == "blob"
    }


class Commit:
    """A commit's list of files, and their bytes when they are asked for."""

    def __init__(self, store: BlobStore, sha: str) -> None:
        self.sha, self._store = sha, store
        self.most_bytes = store.limits.download_bytes
        self.files = commit_files(store.github, sha)

    def read(self, blob: Blob) -> bytes:
        """Returns the bytes of one of its files."""
        return self._store.read(blob, self.sha)


class CommitFolder:
    """A folder of a commit, which reads like a folder on disk."""

    def __init__(self, commit: Commit, root: str = "") -> None:
        """`root` is the folder's path in the repository, '' for the top."""
        self._read, self._most_bytes = commit.read, commit.most_bytes
        prefix = f"{root}/" if root else ""
        self._files = {
            path.removeprefix(prefix): blob
            for path, blob in commit.files.items()
            if path.startswith(prefix)
        }
        self._targets: dict[str, str] = {}

    def locate(self, path: str) -> str:
        """Returns where `path` leads, links followed. Raises a RuleError if it leads out."""
        walked: list[str] = []
        ahead, links = path.split("/")[::-1], 0
        while ahead:
            part = ahead.pop()
            blob = self._files.get("/".join([*walked, part]))
            if part == "..":
                if not walked:
                    raise outside(path)
                walked.pop()
            elif blob and blob.is_link:
                links += 1
                if links > _MOST_LINKS or blob.size > _MOST_LINK_BYTES:
                    raise not_found(path, [])
                if blob.sha not in self._targets:
                    self._targets[blob.sha] = self._read(blob).decode(errors="replace")
                if self._targets[blob.sha].startswith("/"):
                    raise outside(path)
                ahead += self._targets[blob.sha].split("/")[::-1]
            elif part not in ("", "."):
                walked.append(part)
        return "/".join(walked)

    def open(self, path: str, suggest: bool = True) -> IO[bytes]:
        """Fetches a file. Raises a RuleError if it is missing or too large."""
        real = self.locate(path)
        if real not in self._files:
            raise not_found(path, self._files_beside(real) if suggest else [])
        if self._files[real].size > self._most_bytes:
            raise over_limit(f"{quote_path(path)} is too large", "download_bytes", self._most_bytes)
        return io.BytesIO(self._read(self._files[real]))

    def _files_beside(self, path: str) -> list[str]:
        folder = posixpath.dirname(path)
        return [name for parent, name in map(posixpath.split, self._files) if parent == folder]

    def version(self, path: str) -> str | None:
        """Returns the file's git hash, or None if there is no such file."""
        try:
            blob = self._files.get(self.locate(path))
        except RuleError:
            return None
        return blob.sha if blob else None

    def walk(self, path: str) -> list[str]:
        """Lists the files and links in and below a folder, by their paths from it."""
        prefix = f"{self.locate(path)}/"
        return [file.removeprefix(prefix) for file in self._files if file.startswith(prefix)]

    def names(self, path: str) -> list[str] | None:
        """Lists what a folder holds; None if the commit has no such folder."""
        if path.startswith("/"):
            return None
        try:
            real = self.locate(path)
        except RuleError:
            return None
        prefix = f"{real}/" if real else ""
        inside = [file.removeprefix(prefix) for file in self._files if file.startswith(prefix)]
        return sorted({file.partition("/")[0] for file in inside}) or None
