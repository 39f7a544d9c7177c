"""Checks one species' files. Each check stops at the first damage, and none stops the others."""

import re
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np

from builder.verify.reader import (
    Damage,
    DamageError,
    Numbers,
    columns_of,
    line_lengths,
    lines_of,
    numbers_of,
    pairs_of,
    read_text,
)

_Result = TypeVar("_Result")
_TOKEN = re.compile(rb"[a-z0-9-]+")
_LOW = (1 << 32) - 1


@dataclass(frozen=True)
class DetailsTable:
    """The columns of sets.tsv or collections.tsv, and each row's number of members."""

    columns: list[list[bytes]]
    counts: Numbers


@dataclass(frozen=True)
class ListsTable:
    """A file of integer lists, as `pairs_of` decodes it, and each line's token if it has one."""

    pairs: Numbers
    height: int
    tokens: list[bytes]


@dataclass
class SpeciesCheck:
    """The checks on one species, and what they found."""

    folder: Path
    taxid: str
    damage: list[Damage] = field(default_factory=list)
    sets: int = 0
    has_gene_files: bool = False

    def verify(self) -> None:
        """Runs every check, and fills in `damage`, `sets` and `has_gene_files`."""
        collections = self._attempt(lambda: self._details("collections", 5))
        sets = self._attempt(lambda: self._details("sets", 2))
        genes = self._attempt(self._gene_count)
        height = self.sets = len(sets.counts) if sets else 0
        bound = height if sets else None
        pool = ThreadPoolExecutor(2)
        try:
            reading = [
                pool.submit(self._attempt, lambda: self._lists("set2gene", genes)),
                pool.submit(self._attempt, lambda: self._lists("gene2set", bound)),
            ]
            if collections:
                self._attempt(lambda: self._check_collections(collections, bound))
            self._attempt(lambda: self._check_tokens("names", sets.columns[0] if sets else None))
            self._attempt(
                lambda: self._check_tokens("descriptions", sets.columns[1] if sets else None)
            )
            forward, backward = (future.result() for future in reading)
        finally:
            # After Ctrl-C, nobody wants to wait for the lists.
            pool.shutdown(wait=False, cancel_futures=True)
        if forward and sets:
            self._attempt(lambda: self._check_sizes(forward, sets.counts))
        if forward and backward:
            self._attempt(lambda: self._check_directions(forward, backward, genes))

    def _attempt(self, step: Callable[[], _Result]) -> _Result | None:
        try:
            return step()
        except DamageError as error:
            self.damage.append(error.damage)
            return None

    def _name(self, suffix: str) -> str:
        return f"{self.taxid}_{suffix}"

    def _read(self, suffix: str) -> bytes:
        return read_text(self.folder / self._name(suffix))

    def _require(self, suffix: str, found: Numbers, expected: Numbers, source: str) -> None:
        """Requires a file's numbers, one for each line, to agree with those from `source`."""
        name, other = self._name(suffix), self._name(source)
        if len(found) != len(expected):
            raise DamageError(name, f"has {len(found)} lines, but {other} has {len(expected)}")
        if len(wrong := np.flatnonzero(found != expected)):
            at = wrong[0]
            raise DamageError(
                name, f"line {at + 1} gives {found[at]}, but {other} makes it {expected[at]}"
            )

    def _ranges(self, stem: str, plain: bytes, width: int, column: int) -> list[list[bytes]]:
        suffix = f"{stem}.tsv.ranges.gz"
        columns = columns_of(self._name(suffix), self._read(suffix), width)
        self._require(
            suffix,
            numbers_of(self._name(suffix), columns[column]),
            line_lengths(plain),
            f"{stem}.tsv",
        )
        return columns

    def _require_twin(self, stem: str, expected: bytes) -> None:
        twin = self._read(f"{stem}.tsv.gz")
        if twin != expected:
            pairs = zip(lines_of(twin), lines_of(expected), strict=False)
            line = next(
                (f"line {n}" for n, (a, b) in enumerate(pairs, 1) if a != b), "the number of lines"
            )
            raise DamageError(
                self._name(f"{stem}.tsv.gz"),
                f"differs in {line} from {self._name(stem)}.tsv and its ranges",
            )

    def _details(self, stem: str, width: int) -> DetailsTable:
        plain = self._read(f"{stem}.tsv")
        columns = columns_of(self._name(f"{stem}.tsv"), plain, width)
        counts = self._ranges(stem, plain, width=2, column=0)[1]
        numbers = numbers_of(self._name(f"{stem}.tsv.ranges.gz"), counts)
        self._require_twin(
            stem, b"".join(b"%b\t%b\n" % row for row in zip(lines_of(plain), counts, strict=True))
        )
        return DetailsTable(columns, numbers)

    def _lists(self, stem: str, bound: int | None) -> ListsTable:
        named = stem.startswith("tokens")
        # GitHub takes no empty asset, so a release lacks a token list that has no line.
        absent = named and not (self.folder / self._name(f"{stem}.tsv")).exists()
        left_out = absent and not self._read(f"{stem}.tsv.ranges.gz")
        plain = b"" if left_out else self._read(f"{stem}.tsv")
        # The ranges of a token list have the token before each length.
        width = 2 if named else 1
        ranges = self._ranges(stem, plain, width, column=width - 1)
        self._require_twin(stem, plain)
        return ListsTable(
            pairs_of(self._name(f"{stem}.tsv"), plain, bound),
            len(ranges[0]),
            ranges[0] if named else [],
        )

    def _gene_count(self) -> int | None:
        """Counts the genes. Returns None if the gene files are elsewhere, as the format allows."""
        suffixes = [f"{kind}.tsv.gz" for kind in ("ensembl", "entrez", "symbol")]
        if (self.folder / self._name("gene-types.tsv")).exists():
            suffixes = [
                f"gene-type-{kind.decode()}.tsv.gz"
                for kind in lines_of(self._read("gene-types.tsv"))
            ]
        elif not any((self.folder / self._name(suffix)).exists() for suffix in suffixes):
            suffixes = []
        self.has_gene_files = bool(suffixes)
        optional = ("biotype.tsv.gz", "synonyms.tsv.gz")
        suffixes += [suffix for suffix in optional if (self.folder / self._name(suffix)).exists()]
        heights = {}
        for suffix in suffixes:
            data = self._read(suffix)
            if data.startswith(b"\t") or any(gap in data for gap in (b"\t\t", b"\t\n", b"\n\t")):
                raise DamageError(self._name(suffix), "has an empty field")
            heights[suffix] = data.count(b"\n")
            if heights[suffix] != heights[suffixes[0]]:
                first = f"{self._name(suffixes[0])} has {heights[suffixes[0]]}"
                raise DamageError(self._name(suffix), f"has {heights[suffix]} lines, but {first}")
        return heights[suffixes[0]] if suffixes else None

    def _check_collections(self, collections: DetailsTable, sets: int | None) -> None:
        name, titles = self._name("collections.tsv"), collections.columns[0]
        if not titles:
            raise DamageError(name, "lists no collection")
        if len(set(titles)) < len(titles):
            raise DamageError(name, "uses a title twice")
        if set(collections.columns[2]) != {self.taxid.encode()}:
            raise DamageError(name, f"names another species than {self.taxid}")
        if sets is not None and (total := collections.counts.sum()) != sets:
            raise DamageError(
                f"{name}.gz", f"counts {total} sets, but {self._name('sets.tsv')} has {sets}"
            )

    def _check_sizes(self, forward: ListsTable, sizes: Numbers) -> None:
        found = np.diff(np.searchsorted(forward.pairs, np.arange(forward.height + 1) << 32))
        self._require("sets.tsv.ranges.gz", sizes, found, "set2gene.tsv")

    def _check_directions(
        self, forward: ListsTable, backward: ListsTable, genes: int | None
    ) -> None:
        name = self._name("gene2set.tsv")
        if genes is not None and backward.height != genes:
            raise DamageError(name, f"has {backward.height} lines, but the gene files have {genes}")
        turned = forward.pairs
        for start in range(0, len(turned), 1 << 20):
            part = turned[start : start + (1 << 20)]
            part[:] = (part & _LOW) << 32 | part >> 32
        turned.sort()
        if (pair := _first_difference(turned, backward.pairs)) is not None:
            other = self._name("set2gene.tsv")
            raise DamageError(
                name, f"and {other} disagree on whether gene {pair >> 32} is in set {pair & _LOW}"
            )

    def _check_tokens(self, kind: str, texts: list[bytes] | None) -> None:
        found = self._lists(f"tokens-{kind}", None if texts is None else len(texts))
        if texts is None:
            return
        holders: dict[bytes, list[int]] = defaultdict(list)
        for index, text in enumerate(texts):
            for token in set(_TOKEN.findall(text.lower())):
                holders[token].append(index)
        name, tokens = self._name(f"tokens-{kind}.tsv"), sorted(holders)
        if found.tokens != tokens:
            odd = min(set(tokens) ^ set(found.tokens), default=None)
            how = (
                "in byte order, each once"
                if odd is None
                else f"of the sets' {kind}: see {odd[:60]!r}"
            )
            raise DamageError(f"{name}.ranges.gz", f"does not list the tokens {how}")
        expected = (
            line << 32 | index for line, token in enumerate(tokens) for index in holders[token]
        )
        if (pair := _first_difference(np.fromiter(expected, np.int64), found.pairs)) is not None:
            raise DamageError(
                name,
                f"is wrong about whether set {pair & _LOW} holds {tokens[pair >> 32].decode()!r}",
            )


def _first_difference(one: Numbers, other: Numbers) -> int | None:
    """Returns the least number that is in just one of two ascending arrays."""
    shared = min(len(one), len(other))
    differs = one[:shared] != other[:shared]
    if differs.any():
        return int(min(one[differs.argmax()], other[differs.argmax()]))
    if len(one) == len(other):
        return None
    longer = max(one, other, key=len)
    return int(longer[shared])
