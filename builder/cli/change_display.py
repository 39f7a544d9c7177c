"""Words how a collection's sets have changed."""

from collections.abc import Iterator

from validator.core.quoting import count, listing, quote
from validator.gmt.set_changes import ChangedSet, SetChanges

_SHOWN_SETS = 20


def change_lines(changes: SetChanges) -> Iterator[str]:
    """Yields the counts, and then the first sets of each kind."""
    kinds = {
        "added": [quote(name) for name in changes.added],
        "removed": [quote(name) for name in changes.removed],
        "changed": [_described(one) for one in changes.changed],
    }
    counts = ", ".join(f"{len(sets):,} {kind}" for kind, sets in kinds.items())
    yield f"Sets: {counts}, {changes.unchanged:,} unchanged."
    for kind, sets in kinds.items():
        for text in sets[:_SHOWN_SETS]:
            yield f"  {kind:8} {text}"
        if len(sets) > _SHOWN_SETS:
            yield f"  {kind:8} and {len(sets) - _SHOWN_SETS:,} more"


def _described(one: ChangedSet) -> str:
    parts = []
    if len(one.gained):
        parts.append(f"{count(len(one.gained), 'gene')} gained")
    if len(one.lost):
        parts.append(f"{count(len(one.lost), 'gene')} lost")
    if one.has_new_description:
        parts.append("another description")
    return f"{quote(one.name)}: {listing(parts)}"
