"""What a comparison with a base manifest excuses, and what it cannot tell."""

import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from validator.errors import Problem
from validator.folder import LocalFolder
from validator.genes.library import GeneLibrary
from validator.manifest.changes import Difference
from validator.manifest.load import Manifest
from validator.quoting import count, quote, quote_place


def without_inherited(problems: list[Problem], manifest: Manifest, base: Manifest) -> Iterator[Problem]:
    """Faults that the base has too become notes, unless they hide a change."""
    untouched = bool(manifest.data) and manifest.data == base.data
    comparable = manifest.document.complete and base.document.complete
    inherited = Counter((p.rule, p.spot.excerpt) for p in base.document.problems if comparable)
    for problem in problems:
        inherited[problem.rule, problem.spot.excerpt] -= 1
        if untouched or inherited[problem.rule, problem.spot.excerpt] >= 0:
            message = f"The base has this fault too, so it is not counted. {problem.message}"
            yield Problem("not-checked", message, "A maintainer should fix the base branch.", problem.spot)
        else:
            yield problem


def comparison_notes(base: Manifest, difference: Difference) -> Iterator[Problem]:
    if not base.document.complete:
        message = f"The base manifest {quote_place(base.path)} cannot be read, so all entries count as new."
        yield Problem("not-checked", message, "Removed entries cannot be reported.")
    if difference.uncompared:
        message = (
            f"{count(difference.uncompared, 'local GMT file')} of unchanged entries could have been edited, "
            "but went not checked: the base manifest lies in the same folder."
        )
        hint = "Give the base its own checkout (git worktree add ../base main), or leave out --base."
        yield Problem("not-checked", message, hint)
    for change in difference.changes:
        if change.kind == "removed":
            message = f"The collection {quote(change.title)} of species {quote(change.species)} is removed."
            hint = "It will be missing from the next release. Restore its entry if that is not meant."
            yield Problem("collection-removed", message, hint)


def species_with_new_genes(library: GeneLibrary, manifest: Manifest, base: Manifest) -> list[str]:
    """Those whose gene files lie in the feedstock, and differ between the two checkouts."""
    new, old, genes = manifest.folder, base.folder, Path(os.path.realpath(library.location))
    if not (isinstance(new, LocalFolder) and isinstance(old, LocalFolder) and genes.is_relative_to(new.root)):
        return []
    folder, listed = genes.relative_to(new.root), manifest.species()
    if old.root == new.root or not (old.root / folder).is_dir():
        return []
    paths = {folder / path.name for root in (new.root, old.root) for path in (root / folder).glob("[1-9]*_*")}
    changed = {path.name.partition("_")[0] for path in paths if new.version(str(path)) != old.version(str(path))}
    return [species for species in listed if species in changed]


def gene_file_note(species: str, entries: int) -> Problem:
    message = (
        f'The gene files of species "{species}" have changed, and {count(entries, "unchanged entry")} went not checked.'
    )
    return Problem("not-checked", message, "Run validate without --base before the merge.")
