"""Checks the setting `orthologs`, and translates collections into other species by it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from validator.core.errors import Failure
from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED, finding_of
from validator.core.quoting import quote
from validator.core.ragged import Ragged
from validator.genes import organisms
from validator.genes.files import GeneFileError, Genes
from validator.genes.library import GeneLibrary
from validator.genes.orthologs import Orthologs, orthologs_error
from validator.gmt.reader import GeneSets, MappedSets
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.across_entries import DUPLICATE_TITLE, title_key
from validator.rules.collection import CheckedCollection


@dataclass(frozen=True)
class TranslatedCollection(CheckedCollection):
    """A collection in another species than its entry's. Its number and file are the original's."""

    original: CheckedCollection
    about: dict[str, Any]
    """What the provenance says of the translation."""


def translate(
    feedstock: Feedstock, collections: list[CheckedCollection], species: Collection[str] = ()
) -> Iterator[TranslatedCollection]:
    """Yields what these species, or all, get of the collections. A set may end up empty."""
    for target, others in feedstock.settings.orthologs.items():
        for other in others if not species or target in species else ():
            if originals := [one for one in collections if one.entry.species == other]:
                genes, orthologs, table = _pairing(feedstock.library, target, other)
                yield from (_translated(one, genes, orthologs, table) for one in originals)


def _translated(
    one: CheckedCollection, genes: Genes, orthologs: Orthologs, table: Ragged
) -> TranslatedCollection:
    entry, sets, parts = one.entry, one.gmt.sets, []
    for _, piece in sets.members.pieces():
        found = table.take(piece.values)
        parts.append(Ragged.from_pairs(piece.rows()[found.rows()], found.values, len(piece)))
    members = Ragged.join(parts)
    credit = f"Translated from {_name(entry.species)} with orthologs from {orthologs.source.name}."
    stop = "" if entry.description.rstrip().endswith((".", "!", "?")) else "."
    changes = {
        "title": _title(entry.title, entry.species),
        "description": f"{entry.description.rstrip()}{stop} {credit}",
        "species": genes.species,
    }
    about = {
        "species": entry.species,
        "title": entry.title,
        "gene_files": one.genes.checksums,
        "orthologs": {**orthologs.source.model_dump(exclude_none=True), "sha256": orthologs.sha256},
        "lost_memberships": int((table.sizes == 0)[sets.members.values].sum()),
        "empty_sets": int((members.sizes == 0).sum()),
    }
    gmt = MappedSets(GeneSets(sets.names, sets.descriptions, members))
    return TranslatedCollection(
        one.number, entry.model_copy(update=changes), one.sha256, genes, gmt, one, about
    )


def ortholog_findings(feedstock: Feedstock) -> Iterator[Finding]:
    """Yields what is wrong with the files that the setting needs."""
    library = feedstock.library
    if library.out_of_reach and feedstock.settings.orthologs:
        yield NOT_CHECKED.finding(
            "The orthologs were not checked, as they are on a server.", "Leave out --offline."
        )
        return
    for target, others in feedstock.settings.orthologs.items():
        for other in others:
            try:
                _pairing(library, target, other)
            except GeneFileError as error:
                yield error.finding.in_file(library.path_of(error.name))
            except Failure as failure:
                yield finding_of(failure)


def title_clashes(
    feedstock: Feedstock, manifest: Manifest, judged: Collection[int]
) -> Iterator[tuple[int, Finding]]:
    """Yields each entry that has the title of a translation, or whose translation takes one."""
    for target, others in feedstock.settings.orthologs.items():
        species = [manifest.text(entry, "species") for entry in range(len(manifest))]
        own = {
            title_key(manifest.text(entry, "title")): entry
            for entry, taxid in enumerate(species)
            if taxid == target
        }
        for entry, taxid in enumerate(species):
            if taxid not in others:
                continue
            title = _title(manifest.text(entry, "title"), taxid)
            if (taken := own.get(title_key(title))) is not None:
                blamed, other = (taken, entry) if taken in judged else (entry, taken)
                message = (
                    f"Species {organisms.label(target)} would have {quote(title)} twice: as its "
                    "own collection, and as one that the setting orthologs translates. The other "
                    f"entry is {manifest.where(other, 'title', blamed)}."
                )
                hint = "Change the title of one of the two entries."
                yield blamed, DUPLICATE_TITLE.finding(message, hint, field="title")


def _pairing(library: GeneLibrary, target: str, other: str) -> tuple[Genes, Orthologs, Ragged]:
    """Returns the target's genes and orthologs, and its genes for each gene of the other."""
    wish = f"Species {organisms.label(target)} is to get the sets of {organisms.label(other)}"
    genes, other_genes = library.genes(target), library.genes(other)
    if genes is None or other_genes is None:
        missing = target if genes is None else other
        raise GeneFileError(
            f"{missing}_entrez.tsv.gz",
            f'{wish}, but "{missing}" has no gene files.',
            f"A maintainer can run feedstock genes --species {missing}, "
            "or correct the setting orthologs in feedstock.toml.",
        )
    orthologs = library.orthologs(target)
    if orthologs is None:
        raise orthologs_error(target, f"{wish}, but it has no file of orthologs.")
    table = orthologs.table(other_genes, genes)
    if not len(table.values):
        raise orthologs_error(target, f"{wish}, but its orthologs pair no genes of the two.")
    return genes, orthologs, table


def _name(species: str) -> str:
    return organisms.scientific_name(species) or f"taxon {species}"


def _title(title: str, species: str) -> str:
    return f"{title} (from {_name(species)})"
