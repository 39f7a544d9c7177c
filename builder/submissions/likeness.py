"""Asks whether a new submission is meant as a correction of a collection that it is like."""

from builder.authoring.old_version import read_old_version
from builder.convert.questions import Option, Preview, Question
from builder.submissions.values import AFRESH, COLLECTION, SEPARATE
from validator.core.quoting import quote
from validator.core.report import Report
from validator.genes import organisms
from validator.gmt.reader import GeneSets
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest


def about_its_title(manifest: Manifest, title: str, species: str | None) -> Question | None:
    """Returns the question if a collection has this title, whatever its letter case."""
    same = [
        entry
        for entry in range(len(manifest))
        if manifest.text(entry, "title").casefold() == title.casefold()
        if species in (None, manifest.text(entry, "species"))
    ]
    if not same:
        return None
    text = f"The feedstock has a collection called {quote(title)} already."
    hint = 'For a new collection, give another title, as in "/set title My markers".'
    if not species:
        hint += ' If yours is of another species, say so, as in "/set species mouse".'
    options = [_correcting(manifest, entry) for entry in same]
    return Question(id="correction", text=text, options=options, hint=hint)


def about_its_sets(
    feedstock: Feedstock, old: Manifest, new: Manifest, report: Report
) -> Question | None:
    """Returns the question if the new collection has most of the sets of one that is at hand."""
    (summary,) = report.collections
    near = {
        one.closest.collection.removesuffix("…")
        for r in report.reviews
        for one in r.sets
        if one.closest
    }
    for entry in range(len(old)):
        title = old.text(entry, "title")
        if old.text(entry, "species") != summary.species or not title.startswith(tuple(near)):
            continue
        theirs = read_old_version(feedstock, old, entry, in_place=False).sets
        ours = read_old_version(feedstock, new, summary.entry, in_place=False).sets
        if theirs and ours and (shared := _shared_sets(theirs, ours)) * 2 > len(theirs):
            text = (
                f"It has {shared:,} of the {len(theirs):,} sets of the collection {quote(title)}."
            )
            # These sets were read without that collection's recorded conversion.
            correcting = _correcting(old, entry, **{AFRESH: True})
            separate = option({SEPARATE: True}, "add it as a collection of its own")
            return Question(id="correction", text=text, options=[correcting, separate])
    return None


def _shared_sets(theirs: GeneSets, ours: GeneSets) -> int:
    """Counts their sets that ours repeat: gene for gene, or by name and with half of the genes."""
    members = [frozenset(ours.members[at].tolist()) for at in range(len(ours))]
    by_name, exactly = dict(zip(ours.names.to_pylist(), members, strict=True)), set(members)
    shared = 0
    for at, name in enumerate(theirs.names.to_pylist()):
        genes, namesake = frozenset(theirs.members[at].tolist()), by_name.get(name, frozenset())
        shared += genes in exactly or len(genes & namesake) * 2 >= len(genes | namesake)
    return shared


def _correcting(manifest: Manifest, entry: int, **more: bool) -> Option:
    title, species = manifest.text(entry, "title"), manifest.text(entry, "species")
    meaning = f"replace {quote(title)} of {organisms.label(species)}, as its correction"
    return option({COLLECTION: title, "species": species, **more}, meaning)


def option(arguments: dict[str, object], meaning: str) -> Option:
    """Returns an answer that says nothing about the sets."""
    return Option(arguments=arguments, meaning=meaning, preview=Preview(sets=0, first=[]))
