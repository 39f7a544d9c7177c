"""Fetches the bytes of commits' files, in fewer requests than GitHub allows in an hour.

The first files cost a request each. After those, the commit's archive is downloaded once. Nothing
is unpacked by its name: bytes are kept under their git hash, so a file that .gitattributes alters
in the archive, or leaves out of it, is simply not found there.
"""

import base64
import hashlib
import logging
import os
import tarfile
import tempfile
import zlib
from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from threading import Lock
from typing import IO

from validator.core.errors import ServiceError
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.io.github import GitHub
from validator.io.http_client import HttpClient, Reply

_log = logging.getLogger(__name__)

REQUESTS_BEFORE_ARCHIVE = 30
MOST_REQUESTS = 500
"""Half of an hour's requests, which all of the repository's workflows share."""
# GitHub takes no larger file.
_LARGEST_FILE_BYTES = 100 << 20


@dataclass(frozen=True)
class Blob:
    """A file or a symbolic link in a commit."""

    sha: str
    size: int
    is_link: bool


class BlobStore:
    """The files that have been fetched, of any commit. They lie in one temporary file."""

    def __init__(self, github: GitHub, limits: Limits) -> None:
        self.github, self.limits = github, limits
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._offsets: dict[str, int] = {}
        self._requests: Counter[str] = Counter()
        self._archives_tried: set[str] = set()
        # PyGithub's connection holds one request at a time.
        self._one_at_a_time = Lock()

    def close(self) -> None:
        """Deletes what was fetched."""
        self._file.close()

    def read(self, blob: Blob, commit: str) -> bytes:
        """Returns the bytes of a file of `commit`."""
        with self._one_at_a_time:
            many = self._requests[commit] >= REQUESTS_BEFORE_ARCHIVE
            if blob.sha not in self._offsets and many and commit not in self._archives_tried:
                self._archives_tried.add(commit)
                self._fetch_archive(commit)
            if blob.sha in self._offsets:
                self._file.seek(self._offsets[blob.sha])
                return self._file.read(blob.size)
            self._requests[commit] += 1
            data = self._fetch_one(blob)
            self._keep(blob.sha, data)
            return data

    def offer(self, data: bytes) -> None:
        """Keeps bytes that are at hand, so that a file with just those costs no request."""
        self._keep(_git_hash(data), data)

    def _keep(self, sha: str, data: bytes) -> None:
        if sha not in self._offsets:
            offset = self._file.seek(0, os.SEEK_END)
            self._file.write(data)
            self._offsets[sha] = offset

    def _fetch_one(self, blob: Blob) -> bytes:
        if self._requests.total() > MOST_REQUESTS:
            raise ServiceError(
                f"Over {MOST_REQUESTS} files could not be read from the commit's archive, "
                "and GitHub allows too few requests to fetch them one by one.",
                "Remove any rule of .gitattributes that alters them or leaves them out, or split "
                "the pull request. Then comment /recheck.",
            )
        repo = self.github.repo
        content = self.github.retry("read a file", lambda: repo.get_git_blob(blob.sha).content)
        return base64.b64decode(content)

    def _fetch_archive(self, commit: str) -> None:
        """Keeps as many of the commit's files as can be had. The others are asked for singly."""
        repo = self.github.repo
        try:
            url = self.github.retry(
                "find a commit's archive", lambda: repo.get_archive_link("tarball", commit)
            )
        except (ServiceError, KeyError):
            # PyGithub raises KeyError for an answer that is no redirect.
            _log.warning("GitHub gave no link to the commit's archive.")
            return
        try:
            with self._download(url) as archive:
                self._keep_members(archive)
        except RuleError as error:
            # Its message would show the link, which holds a secret in a private repository.
            _log.warning("The commit's archive could not be downloaded (%s).", error.rule)
        except (tarfile.TarError, EOFError, zlib.error):
            _log.warning("The commit's archive is damaged.")

    def _download(self, url: str) -> IO[bytes]:
        # The link is the API's own, not a contributor's, so it may be as private as the API is.
        with closing(HttpClient(self.limits, allowed=lambda _: True)) as client:

            def receive(reply: Reply) -> IO[bytes]:
                if reply.response.status_code != 200:
                    raise reply.error()
                return client.save_body(reply)[1]

            return client.get(url, lambda _: {}, receive)

    def _keep_members(self, archive: IO[bytes]) -> None:
        with tarfile.open(fileobj=archive, mode="r:gz") as members:
            for member in members:
                if member.offset_data + member.size > self.limits.unpacked_bytes:
                    return
                if member.issym():
                    data = os.fsencode(member.linkname)
                elif member.size <= _LARGEST_FILE_BYTES and (file := members.extractfile(member)):
                    data = file.read()
                else:
                    continue
                self._keep(_git_hash(data), data)


def _git_hash(data: bytes) -> str:
    digest = hashlib.sha1(b"blob %d\0" % len(data))
    digest.update(data)
    return digest.hexdigest()
