"""Changes which names make a set: splits those that list several, and merges spellings of one."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import compress

import numpy as np

from builder.convert.options import Options
from validator.core.ragged import Ints
from validator.tables.members import Members


def renamed(members: Members, options: Options, may_list_sets: bool) -> Members:
    """Returns the sets under the names that the options call for."""
    if separator := options.name_separator:
        parts = ([part.strip() for part in name.split(separator)] for name in members.names)
        members = _handed_on(members, [list(filter(None, found)) for found in parts])
    elif may_list_sets and (lists := names_that_list_sets(members.names)):
        members = _handed_on(members, [lists.get(name, [name]) for name in members.names])
    if options.merge_names:
        usual: dict[str, str] = {}
        for at in np.argsort(-members.sizes, kind="stable").tolist():
            usual.setdefault(plain(members.names[at]), members.names[at])
        members = _handed_on(members, [[usual[plain(name)]] for name in members.names])
    return members


def plain(name: str) -> str:
    """Returns what the spellings of a name have in common."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def parts_of(name: str) -> list[str]:
    """Returns the names that a name may list."""
    return re.split(r"\s*[,;|]\s*", name)


def names_that_list_sets(names: Sequence[str]) -> dict[str, list[str]]:
    """Finds names such as "CD4 T, CD8 T", all of whose parts have rows of their own."""
    known = set(names)
    return {n: parts for n in names if (parts := parts_of(n))[1:] and known.issuperset(parts)}


def _handed_on(members: Members, heirs: list[list[str]]) -> Members:
    """Gives the genes of each set to the sets that are named for it, after their own genes."""
    stays = np.array([found == [name] for name, found in zip(members.names, heirs, strict=True)])
    described = dict(compress(zip(members.names, members.descriptions, strict=True), stays))
    described |= {name: "" for found in heirs for name in found if name not in described}
    place = {name: at for at, name in enumerate(described)}
    places: list[Ints] = [np.flatnonzero(stays[members.owners])]
    owners = [(np.cumsum(stays) - 1)[members.owners[places[0]]]]
    for owner, own_places in members.by_set():
        for heir in [] if stays[owner] else heirs[owner]:
            places.append(own_places)
            owners.append(np.full(len(own_places), place[heir]))
    return members.take(np.concatenate(places)).regrouped(described.items(), np.concatenate(owners))
