"""Says what a refresh does to one collection."""

from validator.core.difference import CollectionDifference, SetDifference
from validator.core.quoting import count
from validator.genes.files import Genes
from validator.gmt.set_changes import SetChanges


def grave_loss(changes: SetChanges) -> str | None:
    """Words the loss of most sets, or of most of their genes."""
    before = len(changes.removed) + len(changes.changed) + changes.unchanged
    if len(changes.removed) * 2 > before:
        return f"{len(changes.removed):,} of its {count(before, 'set')}"
    return f"{changes.lost_share:.0%} of its sets' genes" if changes.lost_share > 0.5 else None


def as_difference(
    title: str, genes: Genes, changes: SetChanges | None, fields: dict[str, list[str]]
) -> CollectionDifference:
    """Returns the record. Without `changes`, the old sets could not be had."""
    return CollectionDifference(
        title=title,
        species=genes.species,
        change="changed",
        causes=["source"],
        sets_added=changes.added if changes else [],
        sets_removed=changes.removed if changes else [],
        sets_changed=[
            SetDifference(
                name=one.name,
                gained=sorted(genes.labels[gene] for gene in one.gained),
                lost=sorted(genes.labels[gene] for gene in one.lost),
                has_new_description=one.has_new_description,
            )
            for one in (changes.changed if changes else [])
        ],
        fields=fields,
    )
