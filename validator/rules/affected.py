"""Which unchanged entries a change to the settings or the gene files can break."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from validator.core.finding import Finding
from validator.core.quoting import count, listing
from validator.core.rule import Rule, Topic
from validator.core.settings import Limits
from validator.core.terms import TAXID, is_remote
from validator.genes import organisms
from validator.genes.library import GeneLibrary, gene_file_names
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest

JUDGED_AGAIN = Rule(
    "judged-again",
    "note",
    Topic.ACROSS_ENTRIES,
    what="With `--base`: changed settings or gene files can affect unchanged entries",
    remedy="Fix any error in those too",
)

# Limits on the manifest apply whenever it is parsed. These others bear on no entry's file.
_OTHER_LIMITS = ("manifest_", "overlap_", "view_", "parallel_", "table_", "json_", "workbook_")
_DOWNLOAD_LIMITS = {"download_bytes", "download_seconds", "stall_seconds", "retries", "redirects"}


@dataclass
class Affected:
    """Unchanged entries that need another look."""

    reasons: dict[int, str] = field(default_factory=dict)
    """Entries whose files must be read again, and why."""
    species_only: set[int] = field(default_factory=set)
    """Entries that stand for a species whose taxon and gene files must be checked.

    Their files are not read.
    """

    def notes(self) -> Iterator[Finding]:
        """Yields one note for each reason."""
        reasons = list(self.reasons.values())
        for reason in dict.fromkeys(reasons):
            message = (
                f"This run judges {count(reasons.count(reason), 'unchanged entry')} again, "
                f"because {reason}."
            )
            yield JUDGED_AGAIN.finding(
                message, "An error in one of them would stop the next release too."
            )


def affected_entries(
    now: Feedstock,
    before: Feedstock,
    manifest: Manifest,
    unchanged: list[int],
    every_species: bool = False,
) -> Affected:
    """Finds those of the `unchanged` entries that may pass in `before` and yet fail `now`.

    With `every_species`, gene files are read even where no change to them is seen.
    """
    by_species: dict[str, list[int]] = defaultdict(list)
    for entry in unchanged:
        if TAXID.fullmatch(species := manifest.text(entry, "species")):
            by_species[species].append(entry)
    lowered = lower_limits(now.settings.limits, before.settings.limits)
    lowered = [name for name in lowered if not name.startswith(_OTHER_LIMITS)]
    new_taxonomy = now.settings.taxonomy_url != before.settings.taxonomy_url

    affected = Affected()
    for species, entries in by_species.items():
        changed = changed_gene_files(now.library, before.library, species)
        for entry in entries:
            if changed.intersection(gene_file_names(species, manifest.text(entry, "id"))):
                affected.reasons[entry] = (
                    f'the gene files of species "{species}" are not those of the base'
                )
            elif limits := _limits_on(manifest.text(entry, "url"), lowered):
                affected.reasons[entry] = f"the settings lower {listing(limits)}"
        taxon_in_doubt = new_taxonomy and not organisms.scientific_name(species)
        if (
            every_species
            or changed
            or taxon_in_doubt
            or _limits_on(now.library.path_or_url, lowered)
        ):
            affected.species_only.add(entries[0])
    affected.species_only -= affected.reasons.keys()
    return affected


def lower_limits(limits: Limits, others: Limits) -> list[str]:
    """Names the limits that are lower in `limits` than in `others`."""
    return [name for name, value in limits if value < getattr(others, name)]


def changed_gene_files(now: GeneLibrary, before: GeneLibrary, species: str) -> set[str]:
    """Names the species' files that were added, edited or deleted.

    Files on a server are known only by its URL.
    """
    names = gene_file_names(species)
    if now is before:
        return set()
    if is_remote(now.path_or_url) or is_remote(before.path_or_url):
        return set() if now.path_of("") == before.path_of("") else set(names)
    return {name for name in names if now.version(name) != before.version(name)}


def _limits_on(path_or_url: str, limits: list[str]) -> list[str]:
    """Keeps those of the `limits` that apply to a file at this path or URL."""
    return [name for name in limits if is_remote(path_or_url) or name not in _DOWNLOAD_LIMITS]
