"""Reports the markers of a git merge conflict, with a fix where both sides only added entries.

Git compares lines, so it puts the markers inside the entries and shows the lines that both have
only once. Each side is therefore put together and parsed as a manifest of its own.
"""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass

from validator.core.fix import Edit, Fix
from validator.core.settings import Limits
from validator.manifest.document import Document, Item, Span
from validator.manifest.fixes import replace_text
from validator.manifest.parser import JSON_SYNTAX, parse

_MARKER = re.compile(r"(?m)^([<|=>])\1{6}(?: .*)?$\n?")
# Git's diff3 and zdiff3 styles show the common ancestor's lines after |||||||.
_MARKER_ORDER = re.compile(r"(?:<\|?=>)+")
# No real merge has more, and each costs a pass over the text.
_MOST_PLACES = 100

_MESSAGE = "The file still holds the markers of a git merge conflict."
_HINT_WITH_FIX = (
    "Both sides added entries: run validate --fix to keep them all. By hand, write each entry "
    "whole, in its own { }, with a comma between them, and delete the marker lines."
)
_HINT_WITHOUT_FIX = (
    "Where both sides changed one entry, keep one version of each line. Where both added one, "
    "write each entry whole, in its own { }, with a comma between them. Then delete the rest, "
    "from <<<<<<< to >>>>>>>."
)


@dataclass(frozen=True)
class _Conflict:
    """The text from one <<<<<<< line to its >>>>>>> line, and the three versions in it."""

    whole: Span
    ours: Span
    ancestor: Span
    theirs: Span


def conflicted_document(
    text: str, limits: Limits, read_ancestor: Callable[[], str | None]
) -> Document | None:
    """Returns a document with the one finding if the text holds conflict markers.

    `read_ancestor` gives the manifest that both sides started from, where that is known.
    """
    markers = list(_MARKER.finditer(text))
    if not markers:
        return None
    document = Document(text)
    fix = _keeping_both(document, _conflicts(markers), limits, read_ancestor)
    finding = JSON_SYNTAX.finding(
        _MESSAGE,
        _HINT_WITH_FIX if fix else _HINT_WITHOUT_FIX,
        document.location(markers[0].start()),
        fix=fix,
    )
    document.findings.append(finding)
    return document


def conflicted_entry(text: str) -> Document | None:
    """Returns a document with the one finding if an entry file holds conflict markers."""
    marker = _MARKER.search(text)
    if marker is None:
        return None
    document = Document(text)
    hint = (
        "Keep one version of each line, and delete the rest, from <<<<<<< to >>>>>>>. "
        "If the two sides are different collections, give yours a file with another name."
    )
    document.findings.append(JSON_SYNTAX.finding(_MESSAGE, hint, document.location(marker.start())))
    return document


def _conflicts(markers: list[re.Match[str]]) -> list[_Conflict]:
    """Groups the markers into conflicts. There are none if a marker is missing or out of order."""
    if not _MARKER_ORDER.fullmatch("".join(marker[1] for marker in markers)):
        return []
    conflicts = []
    seen: dict[str, re.Match[str]] = {}
    for marker in markers:
        seen[marker[1]] = marker
        if marker[1] == ">":
            opening, divider, bars = seen["<"], seen["="], seen.get("|")
            conflict = _Conflict(
                whole=Span(opening.start(), marker.end()),
                ours=Span(opening.end(), (bars or divider).start()),
                ancestor=Span(bars.end(), divider.start()) if bars else Span(0, 0),
                theirs=Span(divider.end(), marker.start()),
            )
            conflicts.append(conflict)
            seen = {}
    return conflicts


def _version(text: str, conflicts: list[_Conflict], side: Callable[[_Conflict], Span]) -> str:
    """Returns the text with one side in place of each conflict."""
    pieces, copied_up_to = [], 0
    for conflict in conflicts:
        start, end = side(conflict)
        pieces += [text[copied_up_to : conflict.whole.start], text[start:end]]
        copied_up_to = conflict.whole.end
    return "".join(pieces) + text[copied_up_to:]


def _keeping_both(
    document: Document,
    conflicts: list[_Conflict],
    limits: Limits,
    read_ancestor: Callable[[], str | None],
) -> Fix | None:
    """Returns the fix that keeps our side, and puts their new entries after ours."""
    if not conflicts:
        return None
    text = document.text
    ours = parse(_version(text, conflicts, lambda conflict: conflict.ours), limits)
    theirs = parse(_version(text, conflicts, lambda conflict: conflict.theirs), limits)
    if not (_is_clear(ours) and _is_clear(theirs)):
        return None
    additions = _additions(ours.items, theirs.items)
    if not additions or len(additions) > _MOST_PLACES:
        return None

    ancestor = read_ancestor()
    shows_ancestor = any(conflict.ancestor.start < conflict.ancestor.end for conflict in conflicts)
    if ancestor is None and shows_ancestor:
        ancestor = _version(text, conflicts, lambda conflict: conflict.ancestor)
    if ancestor and not _still_has(_shared(ours.items, theirs.items), parse(ancestor, limits)):
        return None

    edits: list[Edit] = []
    for conflict in conflicts:
        edits.append(document.edit(conflict.whole.start, conflict.ours.start, ""))
        edits.append(document.edit(conflict.ours.end, conflict.whole.end, ""))
    for our_run, their_run in additions:
        before = theirs.text[: their_run[0].start]
        space = before[len(before.rstrip()) :]
        entries = theirs.text[their_run[0].start : their_run[-1].end]
        offset = _offset_among_markers(our_run[-1].end, conflicts)
        edits.append(document.edit(offset, offset, f",{space}{entries}"))
    edits.sort(key=lambda edit: edit.start)
    return replace_text("Keep the entries that both sides of the merge added.", *edits)


def _is_clear(side: Document) -> bool:
    """Tells whether a side is a list of entries, with no finding but those that have a fix."""
    return (
        side.complete
        and all(finding.fix for finding in side.findings)
        and all(isinstance(item.value, dict) for item in side.items)
    )


def _content(item: Item) -> str:
    return json.dumps(item.value, sort_keys=True)


def _shared(items: list[Item], others: list[Item]) -> list[Item]:
    contents = set(map(_content, others))
    return [item for item in items if _content(item) in contents]


def _runs_between(items: list[Item], shared: list[Item]) -> list[list[Item]]:
    """Returns the entries before the first shared one, between each two, and after the last."""
    shared_starts = {item.start for item in shared}
    runs: list[list[Item]] = [[]]
    for item in items:
        if item.start in shared_starts:
            runs.append([])
        else:
            runs[-1].append(item)
    return runs


def _additions(ours: list[Item], theirs: list[Item]) -> list[tuple[list[Item], list[Item]]]:
    """Pairs the runs of entries that the sides added at the same place.

    There are none if the sides differ in any other way.
    """
    our_shared, their_shared = _shared(ours, theirs), _shared(theirs, ours)
    if list(map(_content, our_shared)) != list(map(_content, their_shared)):
        return []
    pairs = zip(_runs_between(ours, our_shared), _runs_between(theirs, their_shared), strict=True)
    additions = [(our_run, their_run) for our_run, their_run in pairs if our_run or their_run]
    # An entry that faces nothing may have been removed by the other side.
    if not all(our_run and their_run for our_run, their_run in additions):
        return []
    our_new = [item for our_run, _ in additions for item in our_run]
    their_new = [item for _, their_run in additions for item in their_run]
    are_versions_of_one_entry = _identities(our_new) & _identities(their_new)
    return [] if are_versions_of_one_entry else additions


def _identities(items: list[Item]) -> set[str]:
    """Returns what tells these entries from others: each one's file, title and name."""
    identities = set()
    for item in items:
        fields = item.value if isinstance(item.value, dict) else {}
        if "url" in fields:
            identities.add(json.dumps(fields["url"]))
        for name in fields.keys() & {"title", "name"}:
            identities.add(json.dumps([fields.get("species"), name, fields[name]]))
    return identities


def _still_has(shared: list[Item], ancestor: Document) -> bool:
    """Tells whether all the ancestor's entries are outside the conflict, so the rest are new."""
    known = _identities(shared)
    return ancestor.complete and all(_identities([item]) & known for item in ancestor.items)


def _offset_among_markers(offset: int, conflicts: list[_Conflict]) -> int:
    """Turns an offset into our side into one into the text that has the markers."""
    for conflict in conflicts:
        if offset > conflict.whole.start:
            offset += conflict.ours.start - conflict.whole.start
        if offset > conflict.ours.end:
            offset += conflict.whole.end - conflict.ours.end
    return offset
