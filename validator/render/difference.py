"""Renders a difference, as text for a terminal or as Markdown."""

from collections.abc import Callable, Sized

from validator.core.difference import CollectionDifference, Difference, SetDifference
from validator.core.quoting import count, listing, quote
from validator.genes import organisms
from validator.render.escaping import code, fitting, size

Show = Callable[[str], str]
"""Makes other people's text harmless."""

_CAUSES = {
    "source": "its source",
    "genes": "the gene files",
    "orthologs": "the orthologs",
    "fields": "its fields",
}
_MOST_SETS, _MOST_GENES = 20, 10


def as_text(difference: Difference) -> str:
    """Returns a list for a terminal, with the first sets and genes of each kind."""
    items = [_item(one, quote, _MOST_SETS) for one in difference.collections]
    return "\n".join(items) or "Nothing differs."


def as_markdown(difference: Difference, room: int = 60_000) -> str:
    """Returns a list that names as many sets as fit in `room` bytes."""
    for most in (_MOST_SETS, 5, 0):
        items = [_item(one, as_code, most) for one in difference.collections]
        if size("\n".join(items)) <= room:
            break
    text = fitting(items, room, lambda left: f"And {count(left, 'more collection')}.")
    return text or "Nothing differs."


def as_code(text: str) -> str:
    """Shows a text in Markdown."""
    return code(quote(text))


def extent(one: CollectionDifference) -> str:
    """Says in one line what happened to a collection, how much of it, and why."""
    if one.change != "changed":
        return f"{one.change}, with {count(len(one.sets_added + one.sets_removed), 'set')}"
    kinds: dict[str, Sized] = {
        "added": one.sets_added,
        "removed": one.sets_removed,
        "changed": one.sets_changed,
    }
    parts = [f"{count(len(sets), 'set')} {kind}" for kind, sets in kinds.items() if sets]
    lost = len({gene for changed in one.sets_changed for gene in changed.lost})
    gained = len({gene for changed in one.sets_changed for gene in changed.gained})
    genes = [f"{count(n, 'gene')} {how}" for n, how in ((lost, "lost"), (gained, "gained")) if n]
    said = [listing(parts) + (f" ({listing(genes)})" if genes else "")] if parts else []
    said += [f"another {listing(one.fields)}"] if one.fields else []
    causes = [_CAUSES[cause] for cause in one.causes if cause != "fields"]
    return "; ".join(said or ["no set changed"]) + (f", by {listing(causes)}" if causes else "")


def details(one: CollectionDifference, show: Show, most: int) -> list[str]:
    """Returns a line for each changed field, and names up to `most` sets of each kind."""
    if not most or one.change != "changed":
        return []
    lines = [
        f"{show(name)} was {show(old)}, and is {show(new)}"
        for name, (old, new) in one.fields.items()
    ]
    for kind, names in (("Removed", one.sets_removed), ("Added", one.sets_added)):
        if names:
            lines.append(f"{kind}: {listing(map(show, names), most)}")
    losers_first = sorted(one.sets_changed, key=lambda changed: not changed.lost)
    lines += [_changed_set(changed, show) for changed in losers_first[:most]]
    if len(losers_first) > most:
        lines.append(f"And {count(len(losers_first) - most, 'more changed set')}")
    return lines


def _item(one: CollectionDifference, show: Show, most: int) -> str:
    species = organisms.label(one.species) if one.species.isdecimal() else show(one.species)
    heading = f"- {show(one.title)}, {species}: {extent(one)}"
    return "\n  - ".join([heading, *details(one, show, most)])


def _changed_set(changed: SetDifference, show: Show) -> str:
    parts = [
        f"{how} {listing(map(show, genes), _MOST_GENES)}"
        for how, genes in (("lost", changed.lost), ("gained", changed.gained))
        if genes
    ]
    parts += ["has another description"] if changed.has_new_description else []
    return f"{show(changed.name)} {'; '.join(parts)}"
