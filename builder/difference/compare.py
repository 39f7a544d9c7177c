"""Works out how two databases differ."""

import json
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from builder.database.damage import damage_explained
from builder.database.reader import Collection
from builder.database.species_choice import listed_species
from builder.database.store import Store
from builder.difference.genes import SharedGenes
from builder.difference.version import Version
from validator.core.difference import Cause, CollectionDifference, Difference, SetDifference
from validator.core.errors import InputError
from validator.core.quoting import listing, quote, quote_path
from validator.genes.organisms import taxid_of
from validator.gmt.set_changes import SetContents, pair_off, pair_sets
from validator.manifest.entry import Entry


@dataclass(frozen=True)
class Comparison:
    """How two databases differ."""

    difference: Difference
    new_gene_files: list[str]
    """The species whose gene files differ, whether or not that changed a set."""


def compare(
    old: Store, new: Store, species: str | None = None, titles: Sequence[str] = ()
) -> Comparison:
    """Compares all species or one, and all collections or those that have or had these titles."""
    asked = taxid_of(species) if species else None
    in_old, in_new = _species(old, asked), _species(new, asked)
    if asked and asked not in in_old | in_new:
        raise InputError(
            f"Neither database holds species {asked}.",
            f"Give --species {listing(sorted(in_old | in_new, key=int), 20, 'or')}.",
        )
    wanted = {title.casefold() for title in titles}

    def is_wanted(*collections: Collection) -> bool:
        return not wanted or any(one.title.casefold() in wanted for one in collections)

    found: list[CollectionDifference] = []
    new_gene_files, present = [], []
    for taxid in [asked] if asked else sorted(in_old | in_new, key=int):
        before = Version(old, taxid) if taxid in in_old else None
        after = Version(new, taxid) if taxid in in_new else None
        present += [one.title for side in (after, before) if side for one in side.collections]
        removed = before.collections if before else []
        added = after.collections if after else []
        if before and after:
            both = _Both(before, after, taxid)
            pairs, removed, added = both.pair_collections()
            changed = (both.changed(*pair) for pair in pairs if is_wanted(*pair))
            found += filter(None, changed)
            new_gene_files += [taxid] if both.has_new_gene_files else []
        if after:
            found += (_whole(after, one, taxid, "added") for one in added if is_wanted(one))
        if before:
            found += (_whole(before, one, taxid, "removed") for one in removed if is_wanted(one))
    for title in titles:
        if title.casefold() not in map(str.casefold, present):
            raise InputError(
                f"Neither database has a collection {quote(title)}.",
                f"Choose from {listing(map(quote, dict.fromkeys(present)), 20)}.",
            )
    return Comparison(Difference(collections=found), new_gene_files)


def _species(store: Store, asked: str | None) -> set[str]:
    with damage_explained(store.path_or_url):
        if listed := listed_species(store):
            return set(listed)
    if not asked:
        raise InputError(
            f"Nothing at {quote_path(store.path_or_url)} says which species it holds.",
            "Check the folder or URL. If it is right, give --species.",
        )
    return {asked}


def _whole(
    version: Version, collection: Collection, species: str, change: Literal["added", "removed"]
) -> CollectionDifference:
    names = [name for name, _, _ in version.sets(collection, None)]
    return CollectionDifference(
        title=collection.title,
        species=species,
        change=change,
        causes=[],
        sets_added=names if change == "added" else [],
        sets_removed=names if change == "removed" else [],
        sets_changed=[],
    )


class _Both:
    """The two versions of one species."""

    def __init__(self, old: Version, new: Version, species: str) -> None:
        self._old, self._new, self._species = old, new, species
        self._genes = SharedGenes(old.genes, new.genes, (old.synonyms, new.synonyms))
        same_lines = self._genes.have_same_lines
        self._numbers = (None, None) if same_lines else self._genes.numbers
        self.has_new_gene_files = not same_lines
        if old.gene_checksums and new.gene_checksums:
            self.has_new_gene_files = old.gene_checksums != new.gene_checksums

    def pair_collections(
        self,
    ) -> tuple[list[tuple[Collection, Collection]], list[Collection], list[Collection]]:
        """Pairs by title, then by source file, then by sets. Returns the old and new rest too."""
        old, new = self._old.collections, self._new.collections
        pairs, removed, added = pair_off(
            enumerate(one.title for one in old), enumerate(one.title for one in new)
        )
        withdrawn = {
            at
            for at in removed
            if any(one.is_of(self._species, old[at].title) for one in self._new.withdrawals)
        }
        removed = [at for at in removed if at not in withdrawn]
        for key in (self._source_key, self._sets_key):
            if removed and added:
                retitled, removed, added = pair_off(
                    self._keyed(0, removed, key), self._keyed(1, added, key)
                )
                pairs += retitled
        return (
            [(old[then], new[now]) for then, now in sorted(pairs, key=lambda pair: pair[1])],
            [old[at] for at in sorted([*removed, *withdrawn])],
            [new[at] for at in added],
        )

    def _keyed(
        self, side: int, positions: list[int], key: Callable[[int, Collection], Hashable]
    ) -> Iterator[tuple[int, Hashable]]:
        collections = (self._old, self._new)[side].collections
        return ((at, key(side, collections[at])) for at in positions)

    def _source_key(self, side: int, collection: Collection) -> Hashable:
        origin = (self._old, self._new)[side].origins.get(collection.title)
        return origin.sha256 if origin else object()

    def _sets_key(self, side: int, collection: Collection) -> Hashable:
        return frozenset(Counter(self._sets(side, collection)).items())

    def _sets(self, side: int, collection: Collection) -> list[SetContents]:
        return (self._old, self._new)[side].sets(collection, self._numbers[side])

    def changed(self, old: Collection, new: Collection) -> CollectionDifference | None:
        """Compares the two versions of a collection. Returns None if they are the same."""
        before, after = self._sets(0, old), self._sets(1, new)
        added, removed, pairs = pair_sets(before, after)
        fields = self._fields(old, new)
        if not (added or removed or pairs or fields):
            return None
        causes = self._causes_of_sets(old, new) if added or removed or pairs else []
        had = self._old.members([old.sets[then] for then, _ in pairs], self._numbers[0])
        has = self._new.members([new.sets[now] for _, now in pairs], self._numbers[1])
        old_occurrences, new_occurrences = _occurrences(before), _occurrences(after)
        changed = []
        for row, (then, now) in enumerate(pairs):
            old_genes, new_genes = set(had[row].tolist()), set(has[row].tolist())
            changed.append(
                SetDifference(
                    name=after[now][0],
                    gained=self._genes.labels(new_genes - old_genes),
                    lost=self._genes.labels(old_genes - new_genes),
                    has_new_description=before[then][1] != after[now][1],
                    occurrence=old_occurrences[then],
                )
            )
        return CollectionDifference(
            title=new.title,
            species=self._species,
            change="changed",
            causes=[*causes, "fields"] if fields else causes,
            sets_added=[after[at][0] for at in added],
            sets_removed=[before[at][0] for at in removed],
            sets_changed=changed,
            fields=fields,
            added_occurrences=_unless_all_first([new_occurrences[at] for at in added]),
            removed_occurrences=_unless_all_first([old_occurrences[at] for at in removed]),
        )

    def _causes_of_sets(self, old: Collection, new: Collection) -> list[Cause]:
        then, now = self._old.origins.get(old.title), self._new.origins.get(new.title)
        # Without a provenance, the source is named only where nothing else could be the cause.
        has_new_source = then.sha256 != now.sha256 if then and now else not self.has_new_gene_files
        causes: list[Cause] = ["source"] if has_new_source else []
        if self.has_new_gene_files or (then and now and then.original_genes != now.original_genes):
            causes.append("genes")
        if then and now and then.orthologs != now.orthologs:
            causes.append("orthologs")
        return causes

    def _fields(self, old: Collection, new: Collection) -> dict[str, list[str]]:
        before, after = old.fields, new.fields
        then, now = self._old.origins.get(old.title), self._new.origins.get(new.title)
        if then and now:
            names = ["id", "url", "license"]
            if then.is_whole_entry and now.is_whole_entry:
                # A new pin or origin is a new source, or else no change at all.
                names = [name for name in Entry.model_fields if name not in ("sha256", "origin")]
            before = {name: _text(then.fields.get(name, "")) for name in names} | before
            after = {name: _text(now.fields.get(name, "")) for name in names} | after
        return {name: [before[name], after[name]] for name in after if before[name] != after[name]}


def _text(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, sort_keys=True)


def _occurrences(sets: list[SetContents]) -> list[int]:
    """Numbers the sets of each name, from 1."""
    seen: dict[str, int] = {}
    numbers = []
    for name, _, _ in sets:
        seen[name] = seen.get(name, 0) + 1
        numbers.append(seen[name])
    return numbers


def _unless_all_first(occurrences: list[int]) -> list[int]:
    return occurrences if max(occurrences, default=1) > 1 else []
