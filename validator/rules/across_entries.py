"""Checks that no two entries share a title, a name or a file."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator

from validator.core.finding import Finding
from validator.core.quoting import quote, quote_path
from validator.core.rule import Rule, RuleError, Topic
from validator.core.terms import is_remote
from validator.manifest.entry import FORBIDDEN
from validator.manifest.manifest import Manifest
from validator.rules.urls import normalised, url_finding

DUPLICATE_TITLE = Rule(
    "duplicate-title",
    "error",
    Topic.ACROSS_ENTRIES,
    what="Two collections of a species share a title, ignoring case and spacing",
    remedy="Choose titles that tell them apart",
)
DUPLICATE_NAME = Rule(
    "duplicate-name",
    "error",
    Topic.ACROSS_ENTRIES,
    what="Two collections of a species share a `name`",
    remedy="Change one",
)
DUPLICATE_FILE = Rule(
    "duplicate-file",
    "error",
    Topic.ACROSS_ENTRIES,
    what="A species lists the same file twice",
    remedy="Remove one entry, or correct its `url`",
)
FILE_SHARED_BY_SPECIES = Rule(
    "file-shared-by-species",
    "warning",
    Topic.ACROSS_ENTRIES,
    what="Two species list the same file, though their genes differ",
    remedy="Check `url`",
)

_RULES = {"title": DUPLICATE_TITLE, "name": DUPLICATE_NAME, "file": DUPLICATE_FILE}
_HINTS = {
    "title": "Choose a title that tells the two apart, "
    "or edit the other entry instead of adding one.",
    "name": 'Give one of the two another "name".',
    "file": 'Remove one entry, or point "url" at the file that you meant.',
}


def duplicates(manifest: Manifest, selected: Collection[int]) -> Iterator[tuple[int, Finding]]:
    """Yields each selected entry that repeats another, with its finding.

    Entries that were there before are never the ones blamed.
    """
    earlier: dict[Hashable, int] = {}
    species_of_file: dict[str, dict[str, int]] = defaultdict(dict)
    unselected = [entry for entry in range(len(manifest)) if entry not in selected]
    for entry in [*unselected, *sorted(selected)]:
        keys = _keys(manifest, entry)
        species = manifest.text(entry, "species")
        clashes = {
            what: earlier.setdefault((species, what, key), entry) for what, key in keys.items()
        }
        clashes = {what: other for what, other in clashes.items() if other != entry}
        sharing = species_of_file[keys["file"]] if "file" in keys else {}
        first_user = next(iter(sharing.values()), None)
        sharing.setdefault(species, entry)
        if entry not in selected:
            continue
        for what, other in clashes.items():
            field = "url" if what == "file" else what
            message = (
                f"The {what} {quote_path(manifest.text(entry, field))} is already used for this "
                f"species, {manifest.where(other, field, entry)}."
            )
            yield entry, _RULES[what].finding(message, _HINTS[what], field=field)
        if first_user is not None and "file" not in clashes:
            yield entry, _shared_by_species(manifest, entry, first_user)


def _shared_by_species(manifest: Manifest, entry: int, other: int) -> Finding:
    return FILE_SHARED_BY_SPECIES.finding(
        f"The same file is listed for species {quote(manifest.text(other, 'species'))} "
        f"{manifest.where(other, 'url', entry)}.",
        'Genes differ between species. Check that "url" is the file for this one.',
    )


def clashes_on_merge(
    manifest: Manifest, base: Manifest, tip: Manifest
) -> Iterator[tuple[int, Finding]]:
    """Yields each entry that repeats one which `tip` has gained since `base`, with its finding.

    Git would merge the two without a word.
    """
    gained = _owners(tip).keys() - _owners(base).keys()
    for (species, what, key), entry in _owners(manifest).items():
        if (species, what, key) in gained:
            field = "url" if what == "file" else what
            message = (
                f"The {what} {quote_path(manifest.text(entry, field))} has meanwhile been used "
                "on the main branch."
            )
            hint = f"Merge the main branch into yours to see that entry. {_HINTS[what]}"
            yield entry, _RULES[what].finding(message, hint, field=field)


def _owners(manifest: Manifest) -> dict[tuple[str, str, str], int]:
    return {
        (manifest.text(entry, "species"), what, key): entry
        for entry in range(len(manifest))
        for what, key in _keys(manifest, entry).items()
    }


def title_key(title: str) -> str:
    """Returns a text that is equal for titles which differ only in case and spacing."""
    return " ".join(title.casefold().split())


def _keys(manifest: Manifest, entry: int) -> dict[str, str]:
    keys = {
        "title": title_key(manifest.text(entry, "title")),
        "name": manifest.text(entry, "name"),
        "file": _file(manifest, manifest.text(entry, "url")),
    }
    return {what: key for what, key in keys.items() if key}


def _file(manifest: Manifest, url: str) -> str:
    if not url or FORBIDDEN.search(url) or url_finding(url):
        return ""
    try:
        return normalised(url) if is_remote(url) else manifest.folder.locate(url)
    except RuleError:
        return ""
