"""Searches an EMBLCD folder by binary search over range reads."""

import re
import struct
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache
from typing import NoReturn

from builder.database.store import Store
from builder.emblcd import layout
from builder.query.records import FoundSet
from builder.query.wildcards import matcher
from validator.core.errors import InputError

# A request costs some hundred bytes of headers, so this much is read at once rather than halved
# again.
_LAST_READ_BYTES = 1500
_FIRST_READ_BYTES = 400
_FIRST_READ_WITH_GENES_BYTES = 4000


class _Table:
    """A file of sorted, fixed-width records.

    The text that sorts them fills all of each but `before` and `after` bytes.
    """

    def __init__(self, store: Store, name: str, before: int = 0, after: int = 0) -> None:
        self.store, self.name = store, name
        header = store.part(name, 0, layout.HEADER_START.size)
        _, self.length, self.width, _, release = layout.HEADER_START.unpack(header)
        self.release: str = release.rstrip(b"\0").decode()
        self._key = slice(before, self.width - after)

    def records(self, start: int, stop: int) -> list[bytes]:
        data = self.store.part(
            self.name, layout.HEADER.size + start * self.width, (stop - start) * self.width
        )
        return [data[at : at + self.width] for at in range(0, len(data), self.width)]

    def key(self, record: bytes) -> str:
        return record[self._key].rstrip(b"\0").decode("latin-1")

    def starting_with(self, prefix: str) -> Iterator[tuple[int, bytes]]:
        """Yields the records whose text has this prefix, in order, with their numbers.

        It reads no further than the caller asks.
        """
        low, high = 0, self.length
        batch = max(1, _LAST_READ_BYTES // self.width)
        while prefix and high - low > batch:
            middle = (low + high) // 2
            if self.key(self.records(middle, middle + 1)[0]) < prefix:
                low = middle + 1
            else:
                high = middle
        batch += 1
        while low < self.length:
            records = self.records(low, min(low + batch, self.length))
            for at in range(bisect_left(records, prefix, key=self.key), len(records)):
                if not self.key(records[at]).startswith(prefix):
                    return
                yield low + at, records[at]
            low, batch = low + len(records), batch * 4


class _Query:
    """A pattern, and what it says about terms that were shortened to `width`."""

    def __init__(self, text: str, width: int) -> None:
        self._pattern, self._kept = layout.pattern(text, width), width - layout.HASH_WIDTH
        self.matches = matcher(self._pattern)
        start, *rest = re.split("[*?]", self._pattern)
        self.is_wild = bool(rest)
        self.prefix = start[: self._kept] if rest else start

    def may_fit(self, key: str) -> bool:
        """Tells whether the term was shortened, so that only the set's record shows if it fits."""
        return self.is_wild and key[self._kept : self._kept + 1] == "~"

    def fits(self, key: str) -> bool:
        if self.may_fit(key):
            return self._pattern.endswith("*") and bool(self.matches(key[: self._kept]))
        return bool(self.matches(key))


class EmblcdSearch:
    """Searches a look-up index. A set's number is that of its record in the index of names."""

    word_characters = layout.WORD_CHARACTERS

    def __init__(self, store: Store) -> None:
        self.release = store.release
        self._store = store
        self._entries = _Table(store, layout.ENTRIES, after=10)
        self._targets = cache(lambda field: _Table(store, f"{field}.trg", before=8))
        self._holders = cache(lambda gene: self._hits("keyword", gene)[0])
        self.species = self._entries.release

    def knows(self, gene: str) -> bool:
        """Tells whether any set holds the gene."""
        return bool(self.with_gene(gene))

    def with_gene(self, gene: str) -> set[int]:
        """Returns the sets that hold the gene."""
        return self._holders(gene.upper())

    def database(self) -> NoReturn:
        """Refuses, since the index has no totals of genes, and no list of sizes or collections."""
        raise InputError(
            "A look-up index does not hold the totals that --enrich, --collection, --min-size "
            "and --max-size need.",
            "Give the database that it was exported from.",
        )

    def with_word(self, word: str) -> set[int]:
        """Returns the sets with the word in their description."""
        found, doubtful = self._hits("des", word)
        fits, words = matcher(word.upper()), re.compile(f"[{layout.WORD_CHARACTERS}]+").findall
        return found | self._confirmed(
            doubtful - found, lambda s: any(fits(w.upper()) for w in words(s.description))
        )

    def with_name(self, name: str) -> set[int]:
        """Returns the sets with this name, ID or accession."""
        query = _Query(name, layout.NAME_WIDTH)
        found: set[int] = set()
        doubtful: set[int] = set()
        if name.upper().startswith("GS"):
            found, doubtful = self._hits("acnum", name)
        for number, record in self._entries.starting_with(query.prefix):
            key = self._entries.key(record)
            without_repeat_number = re.sub(r"~\d{1,7}$", "", key)
            if key == name.upper() or query.fits(without_repeat_number):
                found.add(number)
            elif query.may_fit(without_repeat_number):
                doubtful.add(number)
        return found | self._confirmed(
            doubtful, lambda s: query.matches(layout.safe(s.name).upper())
        )

    def _hits(self, field: str, text: str) -> tuple[set[int], set[int]]:
        """Returns the sets of the terms that fit, and those of shortened terms that may."""
        table, query = self._targets(field), _Query(text, layout.TERM_WIDTH)
        fitting: list[bytes] = []
        doubtful: list[bytes] = []
        for _, record in table.starting_with(query.prefix):
            if query.fits(key := table.key(record)):
                fitting.append(record)
            elif query.may_fit(key):
                doubtful.append(record)
            if not query.is_wild:
                break
        return self._sets_of(field, fitting), self._sets_of(field, doubtful)

    def _sets_of(self, field: str, targets: list[bytes]) -> set[int]:
        runs = (struct.unpack_from("<II", target) for target in targets)
        parts = self._store.parts(
            f"{field}.hit", [(layout.HEADER.size + 4 * (first - 1), 4 * n) for n, first in runs]
        )
        return {number - 1 for part in parts for (number,) in struct.iter_unpack("<I", part)}

    def _confirmed(self, doubtful: set[int], fits: Callable[[FoundSet], object]) -> set[int]:
        numbers = sorted(doubtful)
        return {
            number
            for number, found in zip(numbers, self.details(numbers), strict=True)
            if fits(found)
        }

    def details(self, numbers: list[int]) -> list[FoundSet]:
        """Reads the record of each set, up to its genes."""
        return [self._record(offset) for offset in self._offsets(numbers)]

    def members(self, numbers: list[int]) -> list[list[str]]:
        """Reads the genes of each set."""
        return [[names[0] for names in self._genes(offset)] for offset in self._offsets(numbers)]

    def identities(self, genes: list[str], holder: int) -> list[frozenset[int]]:
        """Returns the lines of one set's record that each name stands for.

        Only a record shows which names belong to one gene.
        """
        lines = self._genes(self._offsets([holder])[0])
        return [
            frozenset(
                at
                for at, names in enumerate(lines)
                if any(query.fits(name.upper()) for name in names)
            )
            for query in (_Query(gene, layout.TERM_WIDTH) for gene in genes)
        ]

    def _offsets(self, numbers: list[int]) -> list[int]:
        width = self._entries.width
        entries = self._store.parts(
            layout.ENTRIES, [(layout.HEADER.size + n * width, width) for n in numbers]
        )
        return [struct.unpack_from("<I", entry, width - 10)[0] for entry in entries]

    def _text_until(self, offset: int, ending: bytes, first_read: int) -> str:
        """Reads a record up to the pattern `ending`, in ever larger steps."""
        data = b""
        while not (end := re.search(ending, data)):
            more = self._store.part(
                layout.DATA, offset + len(data), first_read + 3 * len(data), exact=False
            )
            if not more:
                raise ValueError("a record has no end")
            data += more
        return data[: end.start()].decode()

    def _genes(self, offset: int) -> list[list[str]]:
        """Returns the names of each gene in a record."""
        record = self._text_until(offset, rb"\n//\n", _FIRST_READ_WITH_GENES_BYTES)
        return [line.split("; ") for line in re.findall(r"(?m)^KW   (.*);$", record)]

    def _record(self, offset: int) -> FoundSet:
        head = self._text_until(offset, rb"\n(KW   |//\n)", _FIRST_READ_BYTES)
        fields = dict(re.findall(r"(?m)^(CC   \w+: |\w\w   )(.*)", head))
        return FoundSet(
            name=fields.get("CC   Name: ", fields["ID   "]),
            description=fields.get("DE   ", ""),
            collection=fields["CC   Collection: "],
            size=int(fields["CC   Size: "]),
            set=int(fields["AC   "].strip("GS;")),
        )
