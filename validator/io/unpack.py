"""Takes the packing off a file, judging by content and never by name."""

import bz2
import errno
import io
import lzma
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from validator.core.general_rules import over_limit
from validator.core.quoting import listing, quote
from validator.core.rule import Rule, RuleError, Topic
from validator.core.settings import Limits
from validator.io.fast_gzip import igzip, isal_zlib

NOT_A_GMT = Rule(
    "not-a-gmt",
    "error",
    Topic.READING,
    what="It is a web page, a workbook, a Git LFS pointer or other binary data",
    remedy="Use the raw text, or convert a workbook with `feedstock add`",
)
DAMAGED_ARCHIVE = Rule(
    "damaged-archive",
    "error",
    Topic.READING,
    what="Its packing is cut off, damaged or locked",
    remedy="Pack and upload it again",
)
SEVERAL_FILES_IN_ZIP = Rule(
    "several-files-in-zip",
    "error",
    Topic.READING,
    what="A zip holds more than one file",
    remedy="Give each file its own entry",
)

_PACKINGS = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bzip2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    "xz": re.compile(rb"\xfd7zXZ\x00"),
    "zip": re.compile(rb"PK(\x03\x04|\x05\x06)"),
}
_UNPACKING_ERRORS = (
    *(OSError, EOFError, ValueError, OverflowError, RuntimeError),
    *(zlib.error, isal_zlib.error, lzma.LZMAError, zipfile.BadZipFile),
)
_REPACK = "Unpack it, and use the file inside, as it is or packed with gzip."
_ONE_FILE = "Use one GMT file for each collection. feedstock add makes one of a zip of lists."
_FOREIGN = [
    (rb"(?s).{257}ustar(\x00|  \x00)", "a tar archive", _REPACK),
    (rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a", "a zstd, 7z or RAR archive", _REPACK),
    (
        rb"%PDF-|\{\\rtf",
        "a PDF or rich text document",
        "Save the data as plain, tab-separated text.",
    ),
]
_R_DATA = re.compile(rb"(RD[XAB]\d\r?\n)?(X\n\0\0\0|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n)")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_CLUTTER = re.compile(r"/$|^__MACOSX/|(^|/)(\.DS_Store|Thumbs\.db)$")


class WorkbookError(RuleError):
    """The file is a workbook or R data, where text was wanted. Its rule is NOT_A_GMT."""

    def __init__(self, what: str = "a spreadsheet workbook (Excel or similar)") -> None:
        message = f"The file is {what}, not tab-separated text."
        super().__init__(NOT_A_GMT.finding(message, "Convert it with feedstock add."))


class Layer(io.RawIOBase):
    """The bytes under one layer of packing, counted, with a look at their start.

    Damage raises a RuleError.
    """

    def __init__(self, stream: IO[bytes], packing: str | None, limits: Limits) -> None:
        self._stream, self._packing, self._most = stream, packing, limits.unpacked_bytes
        self._size = 0
        self._unread = b""
        self.head = self._unread = self.read(512)

    def readable(self) -> bool:
        """Tells the io module that this stream can be read."""
        return True

    def read(self, size: int = -1) -> bytes:
        """Reads up to `size` bytes. Raises a RuleError once the layer is too large."""
        assert size >= 0, "a layer may be far too large to read whole"
        start, self._unread = self._unread[:size], self._unread[size:]
        with _reporting_damage(self._packing):
            data = self._stream.read(size - len(start))
        self._size += len(data)
        if self._size > self._most:
            raise over_limit("The file is too large once unpacked", "unpacked_bytes", self._most)
        return start + data

    def readinto(self, buffer: Any) -> int:
        """Fills `buffer` as `read` would, and returns the number of bytes."""
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class _Streams(io.RawIOBase):
    """Packed streams, one after another.

    bz2.open and lzma.open take a damaged later one for the end of the file.
    """

    def __init__(
        self, packed: Layer, decompressor: Callable[[], bz2.BZ2Decompressor | lzma.LZMADecompressor]
    ) -> None:
        self._packed, self._new, self._current = packed, decompressor, decompressor()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = b""
        while not data:
            more = b""
            if self._current.eof:
                # Zero bytes may pad a stream.
                more = self._current.unused_data.lstrip(b"\0")
                while not more and (chunk := self._packed.read(1 << 16)):
                    more = chunk.lstrip(b"\0")
                if not more:
                    break
                self._current = self._new()
            elif self._current.needs_input and not (more := self._packed.read(1 << 16)):
                raise EOFError
            data = self._current.decompress(more, len(buffer))
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def _reporting_damage(packing: str | None) -> Iterator[None]:
    try:
        yield
    except _UNPACKING_ERRORS as error:
        # An errno marks a failure of the machine, except for a zip's attempt to seek to a nonsense
        # offset.
        if packing is None or getattr(error, "errno", None) not in (None, errno.EINVAL):
            raise
        state = (
            "cut off (truncated)"
            if isinstance(error, EOFError)
            else f"damaged or cut off: {quote(error)}"
        )
        hint = "Pack and upload the file again, and check that the upload finishes."
        raise DAMAGED_ARCHIVE.error(f"The {packing} file is {state}.", hint) from None


@contextmanager
def unpacked(file: IO[bytes], limits: Limits) -> Iterator[Layer]:
    """Yields the innermost layer of a file. Refuses formats that are known to hold no text."""
    with ExitStack() as stack:
        layer, is_workbook = _innermost(file, limits, stack)
        if is_workbook:
            raise WorkbookError
        if _R_DATA.match(layer.head):
            raise WorkbookError("an R data file")
        for magic, what, hint in _FOREIGN:
            if re.match(magic, layer.head):
                raise NOT_A_GMT.error(f"The file is {what}, not tab-separated text.", hint)
        yield layer


@contextmanager
def workbook_in(file: IO[bytes], limits: Limits) -> Iterator[Layer | None]:
    """Yields the workbook that a file is, or holds packed. Yields None for any other file."""
    with ExitStack() as stack:
        layer, is_workbook = _innermost(file, limits, stack)
        yield layer if is_workbook else None


@contextmanager
def r_data_in(file: IO[bytes], limits: Limits) -> Iterator[Layer | None]:
    """Yields the R data that a file is, or holds packed. Yields None for any other file."""
    with ExitStack() as stack:
        layer, _ = _innermost(file, limits, stack)
        yield layer if _R_DATA.match(layer.head) else None


def _innermost(file: IO[bytes], limits: Limits, stack: ExitStack) -> tuple[Layer, bool]:
    """Returns the innermost layer, and whether it is a workbook, whose own zip stays on."""
    layer, depth = Layer(file, None, limits), 0
    while packing := next((name for name, it in _PACKINGS.items() if it.match(layer.head)), None):
        if depth == limits.packing_layers:
            raise over_limit("The file is packed too many times", "packing_layers", depth)
        with _reporting_damage(packing):
            if packing == "zip":
                archive = _copy(layer, stack) if depth else file
                inner = _only_member(archive, stack)
                if inner is None:
                    archive.seek(0)
                    return Layer(archive, None, limits), True
            elif packing == "gzip":
                inner = stack.enter_context(igzip.open(layer, "rb"))
            else:
                decompressor = bz2.BZ2Decompressor if packing == "bzip2" else lzma.LZMADecompressor
                inner = io.BufferedReader(_Streams(layer, decompressor))
        layer, depth = Layer(inner, packing, limits), depth + 1
    return layer, layer.head.startswith(_OLD_OFFICE)


def _copy(layer: Layer, stack: ExitStack) -> IO[bytes]:
    """Copies a layer to a temporary file, since a zip is read from its end."""
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(layer, copy)
    return copy


def _only_member(file: IO[bytes], stack: ExitStack) -> IO[bytes] | None:
    """Opens the one file in a zip. Returns None if the zip is a workbook."""
    archive, members = _opened_zip(file, stack)
    names = [member.filename for member in members]
    if "[Content_Types].xml" in names or {"mimetype", "content.xml"} <= set(names):
        return None
    if len(members) > 1:
        message = f"The zip holds {len(members)} files: {listing(map(quote, names), 10)}."
        raise SEVERAL_FILES_IN_ZIP.error(message, _ONE_FILE)
    return stack.enter_context(_opened_member(archive, members[0])) if members else io.BytesIO()


def files_in_zip(file: IO[bytes], limits: Limits) -> Iterator[tuple[str, IO[bytes]]]:
    """Yields the path and a copy of each file in a zip. The size limit is for all together."""
    with ExitStack() as stack, _reporting_damage("zip"):
        archive, members = _opened_zip(file, stack)
        if sum(member.file_size for member in members) > limits.unpacked_bytes:
            what = "The zip is too large once unpacked"
            raise over_limit(what, "unpacked_bytes", limits.unpacked_bytes)
        for member in members:
            with _opened_member(archive, member) as packed, tempfile.TemporaryFile() as copy:
                shutil.copyfileobj(packed, copy)
                copy.seek(0)
                yield member.filename, copy


def _opened_zip(file: IO[bytes], stack: ExitStack) -> tuple[zipfile.ZipFile, list[zipfile.ZipInfo]]:
    if _directory_bytes(file) > 1 << 20:
        raise SEVERAL_FILES_IN_ZIP.error("The zip holds thousands of files.", _ONE_FILE)
    archive = stack.enter_context(zipfile.ZipFile(file))
    return archive, [one for one in archive.infolist() if not _CLUTTER.search(one.filename)]


def _opened_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & 1:
        raise DAMAGED_ARCHIVE.error(
            "The zip is protected by a password.", "Pack it again without one."
        )
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile unpacks its other methods without a bound on memory.
        raise DAMAGED_ARCHIVE.error("The zip uses an unusual compression method.", _REPACK)
    return archive.open(member)


def _directory_bytes(file: IO[bytes]) -> int:
    """Returns the size of the zip's table of contents, which zipfile would load whole."""
    file.seek(max(0, file.seek(0, io.SEEK_END) - (1 << 17)))
    tail = file.read()
    fields = [(b"PK\x05\x06", slice(8, 12)), (b"PK\x06\x06", slice(36, 44))]
    return max(
        (
            int.from_bytes(tail.rpartition(mark)[2][size], "little")
            for mark, size in fields
            if mark in tail[-200:]
        ),
        default=0,
    )
