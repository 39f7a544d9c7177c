"""Reads files on a server whole or by range, and checks that each reply is what was asked for."""

import gzip
import re
import tempfile
import weakref
from contextlib import ExitStack
from typing import IO, cast

from validator.core.general_rules import over_limit
from validator.core.quoting import quote, quote_path
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.io.document import read_up_to
from validator.io.http_client import HttpClient, Reply
from validator.io.link_rules import URL_UNREACHABLE

# Object stores answer 403 for a file that is not there.
_ABSENT = (403, 404, 410)
_CONTENT_RANGE = re.compile(r"bytes[ =]([0-9]{1,18})-([0-9]{1,18})/([0-9]{1,18}|\*)", re.IGNORECASE)
_GZIP_MARK = b"\x1f\x8b"


class RangeReader:
    """Reads from addresses that the user named, so private hosts are allowed.

    A file that arrives whole is kept, so a server that ignores ranges sends it only once.
    """

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._client = HttpClient(limits, allowed=lambda _: True)
        self._whole_files: dict[str, IO[bytes]] = {}
        self._file_sizes: dict[str, int] = {}
        self._to_close = ExitStack()
        self._to_close.callback(self._client.close)
        weakref.finalize(self, self._to_close.close)

    def read(self, url: str, start: int = 0, size: int | None = None) -> bytes | None:
        """Returns `size` bytes from `start`, fewer at the file's end, or all without a size.

        Returns None if there is no such file. Raises a RuleError if the server fails.
        """
        if url in self._whole_files:
            return self._read_kept(url, start, size)
        headers = {"Range": f"bytes={start}-{start + size - 1}"} if size else {}

        def receive(reply: Reply) -> bytes | None:
            status = reply.response.status_code
            if status in _ABSENT:
                return None
            if size and status == 416:
                return b""
            # Some servers send a range with the status of a whole file.
            is_part = status == 206 or (status == 200 and "Content-Range" in reply.response.headers)
            if size and is_part:
                return self._checked_part(url, reply, start, size)
            if status != 200:
                raise reply.error()
            self._keep_whole(url, reply)
            return self._read_kept(url, start, size)

        return self._client.get(url, lambda _: headers, receive)

    def _checked_part(self, url: str, reply: Reply, start: int, size: int) -> bytes:
        """Returns the body of a range reply, if it holds the very bytes that were asked for."""
        headers = reply.response.headers

        def wrong(what: str) -> RuleError:
            return URL_UNREACHABLE.error(
                f"The server of {reply.where} answered a range request wrongly: {what}.",
                "Copy the files to a folder and give that, or put them on another server.",
            )

        encoding = headers.get("Content-Encoding", "").strip().lower()
        if encoding not in ("", "identity"):
            raise wrong(f"it packed the bytes with {quote(encoding)}")
        stated = _CONTENT_RANGE.fullmatch(headers.get("Content-Range", "").strip())
        if not stated:
            raise wrong("it did not say which bytes it sent")
        first, last = int(stated[1]), int(stated[2])
        wanted_last = start + size - 1
        if stated[3] == "*":
            # The server does not know the file's size, so the file may end within the range.
            wanted_last = min(wanted_last, last)
        else:
            file_size = int(stated[3])
            if self._file_sizes.setdefault(url, file_size) != file_size:
                raise URL_UNREACHABLE.error(
                    f"The file at {reply.where} changed while it was being read.", "Try again."
                )
            wanted_last = min(wanted_last, file_size - 1)
        if (first, last) != (start, wanted_last) or last < first:
            raise wrong(f"it sent bytes {first} to {last}, not {start} to {start + size - 1}")
        length = last - first + 1
        data = read_up_to(cast(IO[bytes], reply.response.raw), length + 1)
        if len(data) != length:
            raise wrong(f"it did not send the {length:,} bytes that it announced")
        return data

    def _keep_whole(self, url: str, reply: Reply) -> None:
        _, body = self._client.save_body(reply)
        self._to_close.enter_context(body)
        if reply.is_gzipped:
            body = self._without_gzip_layer(url, body)
        self._whole_files[url] = body

    def _without_gzip_layer(self, url: str, body: IO[bytes]) -> IO[bytes]:
        """Unpacks a body, unless the server only described a .gz file as gzip-encoded."""
        most = self._limits.unpacked_bytes
        unpacked = self._to_close.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        with gzip.GzipFile(fileobj=body, mode="rb") as packed:
            if url.endswith(".gz") and not packed.peek(2).startswith(_GZIP_MARK):
                return body
            while chunk := packed.read(1 << 20):
                unpacked.write(chunk)
                if unpacked.tell() > most:
                    what = f"{quote_path(url)} is too large once unpacked"
                    raise over_limit(what, "unpacked_bytes", most)
        return unpacked

    def _read_kept(self, url: str, start: int, size: int | None) -> bytes:
        file = self._whole_files[url]
        file.seek(start)
        return file.read() if size is None else read_up_to(file, size)
