"""Finds the collection that a user names."""

from validator.core.errors import InputError
from validator.core.quoting import closest, listing, quote
from validator.engine import of_species
from validator.genes import organisms
from validator.manifest.handles import handle_of, handles_of
from validator.manifest.manifest import Manifest


def find_entry(manifest: Manifest, name: str, species: str | None) -> int:
    """Returns the one entry that has this handle or exactly this title."""
    is_wanted = of_species(manifest, (species,) if species and len(manifest) else ())
    entries = [entry for entry in range(len(manifest)) if is_wanted(entry)]
    found = {entry for entry in entries if manifest.text(entry, "title") == name}
    for taxid in {manifest.text(entry, "species") for entry in entries}:
        found.update(handles_of(manifest, taxid).get(name, []))
    # An empty shell variable must not pick the entry that lacks a field.
    if not found or not name:
        raise _unknown(manifest, name, species, entries)
    if len(found) > 1:
        raise _ambiguous(manifest, name, sorted(found))
    return found.pop()


def _unknown(manifest: Manifest, name: str, species: str | None, entries: list[int]) -> InputError:
    handles = [handle_of(manifest, entry) for entry in entries]
    titles = [manifest.text(entry, "title") for entry in entries]
    by_url = [entry for entry in entries if manifest.text(entry, "url") == name]
    near = handle_of(manifest, by_url[0]) if by_url else closest(name, [*titles, *handles])
    if near:
        hint = f"Did you mean {quote(near)}?"
    elif entries:
        hint = f"The collections are {listing(map(quote, dict.fromkeys(handles)), 12)}."
    else:
        hint = "The manifest is empty. Add a collection with: feedstock add FILE"
    among = f" of {organisms.label(species)}" if species else ""
    return InputError(f"There is no collection {quote(name)}{among}.", hint)


def _ambiguous(manifest: Manifest, name: str, found: list[int]) -> InputError:
    taxids = [taxid for taxid in manifest.species() if _has_species(manifest, found, taxid)]
    if len(taxids) > 1:
        labels = listing(map(organisms.label, taxids))
        return InputError(
            f"{quote(name)} is a collection of several species: {labels}.",
            f"Give the species that is meant, such as {taxids[0]}.",
        )
    described = listing(
        f"{quote(manifest.text(entry, 'title'))} {manifest.where(entry, 'title')}"
        for entry in found
    )
    return InputError(
        f"{quote(name)} fits several collections: {described}.",
        'Give the title of the one that is meant, or give its entry a "name" of its own.',
    )


def _has_species(manifest: Manifest, entries: list[int], taxid: str) -> bool:
    return any(manifest.text(entry, "species") == taxid for entry in entries)
