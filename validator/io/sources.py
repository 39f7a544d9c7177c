"""Opens what an entry or a setting points to, whether it is a path or a link."""

import gzip
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from hashlib import sha256
from typing import IO

from validator.core.settings import Limits
from validator.core.terms import is_remote
from validator.io.folder import Folder, sha256_of


@dataclass(frozen=True)
class Source:
    """An open file and its checksum."""

    file: IO[bytes]
    sha256: str
    final_url: str | None = None
    """Where a link led, if it was redirected."""
    content_encoding: str = ""

    def matches(self, pin: str, limits: Limits) -> bool:
        """Tells whether the file has the pinned SHA-256.

        A server that packs its answer gives a browser other bytes than us, so a pin may be of
        either.
        """
        if pin.lower() == self.sha256 or not self.content_encoding:
            return pin.lower() == self.sha256
        digest, unpacked = sha256(), gzip.GzipFile(fileobj=self.file, mode="rb")
        try:
            while unpacked.tell() <= limits.unpacked_bytes and (chunk := unpacked.read(1 << 20)):
                digest.update(chunk)
        except (OSError, EOFError, zlib.error):
            return False
        finally:
            self.file.seek(0)
        return pin.lower() == digest.hexdigest()


@dataclass(frozen=True)
class Network:
    """How a run may use the network."""

    limits: Limits
    offline: bool = False
    allow_private_hosts: bool = False
    no_cache: bool = False

    @contextmanager
    def open(self, url: str) -> Iterator[Source]:
        """Downloads a file, and keeps it open for the block. Raises a RuleError on failure."""
        # requests takes longer to import than a small local feedstock takes to check.
        from validator.io.cache import Cache
        from validator.io.download import Downloader
        from validator.io.guard import is_public

        assert not self.offline
        allowed = (lambda _: True) if self.allow_private_hosts else is_public
        downloader = Downloader(self.limits, allowed, None if self.no_cache else Cache())
        record, body = downloader.get(url)
        with body:
            final_url = record.final_url if record.final_url != url else None
            yield Source(body, record.sha256, final_url, record.content_encoding)


@contextmanager
def open_source(
    path_or_url: str, folder: Folder, network: Network, suggest: bool = True
) -> Iterator[Source]:
    """Opens a link through `network`, or a path within `folder`, which is given `suggest`."""
    if is_remote(path_or_url):
        with network.open(path_or_url) as source:
            yield source
    else:
        with folder.open(path_or_url, suggest) as file:
            yield Source(file, sha256_of(file))
