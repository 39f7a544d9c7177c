"""Writes the notes of a release."""

from collections.abc import Sequence
from typing import NamedTuple

from builder.difference.compare import Comparison
from builder.release.contents import CarriedCollection, Contents
from builder.release.record import Record
from validator.core.difference import CollectionDifference
from validator.core.quoting import count, listing, printable, quote, shortened
from validator.manifest.withdrawals import Withdrawal
from validator.render.difference import extent
from validator.render.escaping import code, fitting

# Notes hold 125,000 characters, of which the record may take 80,000.
_ROOM = 30_000
_ROOM_FOR_CARRIED = 10_000


class _Change(NamedTuple):
    """A line of the notes."""

    kind: str
    species: str
    title: str
    extent: str = ""


def release_notes(
    contents: Contents,
    previous: Record | None,
    previous_tag: str | None,
    comparison: Comparison | None,
    download_url: str,
    page_url: str | None = None,
) -> str:
    """Returns Markdown on what changed since the previous release, and how to use this one."""
    new = _flat(contents.record)
    species = len(contents.record.collections or {})
    parts = [f"A gesel database of {count(len(new), 'collection')} for {species} species."]
    if contents.view_title:
        parts.append(f"It is the view {code(quote(contents.view_title, 400))}.")
    if page_url:
        parts.append(f"Search the newest database in your browser: <{page_url}>")
    undone = previous.undone_withdrawals if previous else ()
    withdrawals = [one for one in contents.withdrawals if one.sha256[:12] not in undone]
    if previous_tag is None:
        parts += ["## Collections", _listed([_Change("Added", *key) for key in new])]
    elif comparison:
        parts.append(f"## Changes since {code(previous_tag)}")
        if comparison.new_gene_files:
            taxids = listing(map(code, comparison.new_gene_files), 50)
            parts.append(f"The gene files of species {taxids} changed.")
        changes = [_measured(one) for one in comparison.difference.collections]
        parts.append(_listed(changes, withdrawals) or "No collection's sets or fields changed.")
    elif previous is None or previous.collections is None:
        unknown = (
            f"The files of {code(previous_tag)} could not be read, and its notes do not record "
            "its collections, so changes cannot be listed."
        )
        parts += ["## Collections", unknown, _listed([_Change("Holds", *key) for key in new])]
    else:
        old = _flat(previous)
        changes = [_Change("Added", *key) for key in new if key not in old]
        changes += [_Change("Changed", *key) for key in new if key in old and old[key] != new[key]]
        changes += [_Change("Removed", *key) for key in old if key not in new]
        same = "No collection differs. Their order, their links or the gene files do."
        parts += [
            f"## Changes since {code(previous_tag)}",
            "That release's files could not be read, so the causes and sizes are not known.",
            _listed(changes, withdrawals) or same,
        ]
    if contents.carried:
        lines = [_carried_line(collection) for collection in contents.carried]
        parts += [
            "## Carried over",
            "These collections' links failed, so their sets are those of an earlier release.",
            fitting(lines, _ROOM_FOR_CARRIED, lambda left: f"And {left:,} more."),
        ]
    parts += [
        "## Point a client at it",
        *_client_settings(download_url),
        f"Fingerprint: `{contents.record.fingerprint}`",
    ]
    return "\n\n".join(parts)


def _client_settings(url: str) -> list[str]:
    """Returns a block for each shell, since they share no way to set a variable."""
    blocks = []
    for shell, language, line in (
        ("bash or zsh", "sh", "export {}={}"),
        ("PowerShell", "powershell", '$env:{} = "{}"'),
        ("cmd.exe", "bat", 'set "{}={}"'),
    ):
        lines = [line.format(name, url) for name in ("GESEL_DATABASE_URL", "GESEL_GENE_URL")]
        blocks.append("\n".join([f"In {shell}:", "", f"```{language}", *lines, "```"]))
    return blocks


def _carried_line(collection: CarriedCollection) -> str:
    line = f"- {code(quote(collection.title, 200))}, species {code(collection.species)}"
    line += f": {code(printable(collection.reason))}."
    if collection.release:
        line += f" Last read for {code(printable(collection.release))}."
    if collection.lost_genes:
        line += (
            f" With this release's gene files it lacks {count(collection.lost_genes, 'gene')}, "
            "which `provenance.json` names."
        )
    return line


def _flat(record: Record) -> dict[tuple[str, str], str]:
    return {
        (species, title): digest
        for species, titles in (record.collections or {}).items()
        for title, digest in titles.items()
    }


def _measured(one: CollectionDifference) -> _Change:
    said = extent(one).removeprefix(f"{one.change}, with ")
    if "title" in one.fields:
        said += f". It was {code(quote(one.fields['title'][0], 200))}"
    return _Change(one.change.capitalize(), one.species, one.title, said)


def _listed(changes: list[_Change], withdrawals: Sequence[Withdrawal] = ()) -> str:
    """Lists the changes. Those with a reason come first, so that a long list does not lose it."""
    explained, others = [], []
    for kind, species, title, said in sorted(changes, key=lambda change: change.kind):
        line = f"- {kind}: {code(quote(title, 200))}, species {code(species)}"
        line += f": {said}" if said else ""
        reasons = (one.reason for one in withdrawals if one.is_of(species, title))
        if kind == "Removed" and (reason := next(reasons, None)):
            explained.append(f"{line}. The reason: {code(shortened(reason, 1000))}")
        else:
            others.append(line)
    lines = explained + others
    return fitting(lines, _ROOM, lambda left: f"And {left:,} more.")
