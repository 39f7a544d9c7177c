"""Renders in Markdown how a changed collection's sets differ from the old version's."""

from validator.core.quoting import count, listing, quote
from validator.core.report import EditedSet, SetComparison
from validator.render.escaping import code, prose, size


def comparison_text(comparison: SetComparison, room: int) -> str:
    """Returns a list to append to the collection's item, naming as many sets as fit in `room`."""
    for most_names in (20, 5, 0):
        text = "".join(f"\n{item}" for item in _items(comparison, most_names))
        if size(text) <= room:
            return text
    return ""


def _items(comparison: SetComparison, most_names: int) -> list[str]:
    if comparison.obstacle:
        return [
            "  - The old version cannot be had, so its sets are not compared. "
            + prose(comparison.obstacle)
        ]
    kinds = [
        ("added", comparison.added, [_name(name) for name in comparison.first_added]),
        ("removed", comparison.removed, [_name(name) for name in comparison.first_removed]),
        ("changed", comparison.changed, [_edited(one) for one in comparison.first_changed]),
    ]
    items = [
        f"  - {count(total, 'set')} {kind}{_some_of(total, named[:most_names])}"
        for kind, total, named in kinds
        if total
    ]
    if not items:
        return ["  - No set is added, removed or changed."]
    return [*items, f"  - {count(comparison.unchanged, 'set')} unchanged"]


def _some_of(total: int, named: list[str]) -> str:
    if not named:
        return ""
    more = f" and {total - len(named):,} more" if total > len(named) else ""
    return f": {', '.join(named)}{more}"


def _name(name: str) -> str:
    return code(quote(name))


def _edited(one: EditedSet) -> str:
    parts = []
    if one.gained:
        parts.append(f"{count(one.gained, 'gene')} gained")
    if one.lost:
        parts.append(f"{count(one.lost, 'gene')} lost")
    if one.has_new_description:
        parts.append("another description")
    return f"{_name(one.name)} ({listing(parts)})"
