"""Searches an EMBLCD folder by binary search over range reads."""

import re
import struct
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache

from builder.emblcd import layout
from builder.query.search import Found, matcher
from builder.query.store import Store

# A request costs some hundred bytes of headers, so this much is read at once rather than halved again.
_LAST_READ_BYTES = 1500
_HEADER_FIELDS = struct.Struct("<IIH20s10s")
_FIRST_READ_BYTES = 400


class _Table:
    """A file of fixed-width records, sorted by the text that fills all of each but `before` and `after` bytes."""

    def __init__(self, store: Store, name: str, before: int = 0, after: int = 0) -> None:
        self.store, self.name = store, name
        _, self.length, self.width, _, release = _HEADER_FIELDS.unpack(store.part(name, 0, _HEADER_FIELDS.size))
        self.release: str = release.rstrip(b"\0").decode()
        self._key = slice(before, self.width - after)

    def records(self, start: int, stop: int) -> list[bytes]:
        data = self.store.part(self.name, layout.HEADER.size + start * self.width, (stop - start) * self.width)
        return [data[at : at + self.width] for at in range(0, len(data), self.width)]

    def key(self, record: bytes) -> str:
        return record[self._key].rstrip(b"\0").decode("latin-1")

    def starting_with(self, prefix: str) -> Iterator[tuple[int, bytes]]:
        """In order, with their numbers. Reads no further than the caller asks."""
        low, high = 0, self.length
        batch = max(1, _LAST_READ_BYTES // self.width)
        while prefix and high - low > batch:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if self.key(self.records(middle, middle + 1)[0]) < prefix else (low, middle)
        batch += 1
        while low < self.length:
            records = self.records(low, min(low + batch, self.length))
            for at in range(bisect_left(records, prefix, key=self.key), len(records)):
                if not self.key(records[at]).startswith(prefix):
                    return
                yield low + at, records[at]
            low, batch = low + len(records), batch * 4


class EmblcdSearch:
    """Sets are known by their record in the index of names, from 0."""

    word_characters = layout.WORD_CHARACTERS

    def __init__(self, store: Store) -> None:
        self._store = store
        self._entries = _Table(store, layout.ENTRIES, after=10)
        self._targets = cache(lambda field: _Table(store, f"{field}.trg", before=8))
        self.species = self._entries.release

    def with_gene(self, gene: str) -> set[int] | None:
        return self._hits("keyword", gene) or None

    def with_word(self, word: str) -> set[int]:
        return self._hits("des", word)

    def with_name(self, name: str) -> set[int]:
        query = layout.pattern(name, layout.NAME_WIDTH)
        fits = matcher(query)
        numbers = {
            number
            for number, record in self._entries.starting_with(_prefix(query))
            if fits(self._entries.key(record)) or fits(re.sub(r"~\d{1,7}$", "", self._entries.key(record)))
        }
        return numbers | self._hits("acnum", name) if name.upper().startswith("GS") else numbers

    def _hits(self, field: str, text: str) -> set[int]:
        table, query = self._targets(field), layout.pattern(text, layout.TERM_WIDTH)
        fits, spans = matcher(query), []
        for _, record in table.starting_with(_prefix(query)):
            if fits(table.key(record)):
                hits, first = struct.unpack_from("<II", record)
                spans.append((layout.HEADER.size + 4 * (first - 1), 4 * hits))
            if not re.search("[*?]", query) and table.key(record) >= query:
                break
        parts = self._store.parts(f"{field}.hit", spans)
        return {number - 1 for part in parts for (number,) in struct.iter_unpack("<I", part)}

    def details(self, numbers: list[int]) -> list[Found]:
        width = self._entries.width
        entries = self._store.parts(layout.ENTRIES, [(layout.HEADER.size + n * width, width) for n in numbers])
        return [self._record(struct.unpack_from("<I", entry, width - 10)[0]) for entry in entries]

    def _record(self, offset: int) -> Found:
        head = b""
        while not (end := re.search(rb"\n(KW   |//\n)", head)):
            more = self._store.part(layout.DATA, offset + len(head), _FIRST_READ_BYTES + 3 * len(head), exact=False)
            if not more:
                raise ValueError("a record has no end")
            head += more
        fields = dict(re.findall(r"(?m)^(CC   \w+: |\w\w   )(.*)", head[: end.start()].decode()))
        return Found(
            name=fields.get("CC   Name: ", fields["ID   "]),
            description=fields.get("DE   ", ""),
            collection=fields["CC   Collection: "],
            size=int(fields["CC   Size: "]),
            set=int(fields["AC   "].strip("GS;")),
        )


def _prefix(query: str) -> str:
    return re.split("[*?]", query)[0]
