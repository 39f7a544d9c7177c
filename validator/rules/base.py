"""Says what a comparison with a base manifest excuses, and what it cannot tell."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED
from validator.core.quoting import count, quote, quote_path
from validator.core.rule import Rule, Topic
from validator.core.settings import SETTINGS_FILE
from validator.core.terms import is_remote
from validator.io.folder import LocalFolder
from validator.manifest.diff import Difference
from validator.manifest.entry import FORBIDDEN
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.manifest.parser import EMPTY_MANIFEST

COLLECTION_REMOVED = Rule(
    "collection-removed",
    "note",
    Topic.ACROSS_ENTRIES,
    what="With `--base`: a collection will be missing from the next release",
    remedy="Restore its entry if that is not meant",
)

_OWN_CHECKOUT = (
    "Give the base its own checkout (git worktree add ../base main), or leave out --base."
)


def document_findings(manifest: Manifest) -> list[Finding]:
    """Lists the findings on the manifest as a whole."""
    document = manifest.document
    findings = list(document.findings)
    if document.complete and not document.items:
        hint = "Add one with: feedstock add FILE.gmt"
        findings.append(
            EMPTY_MANIFEST.finding("The manifest lists no collections.", hint, document.location(0))
        )
    return findings


def without_inherited(
    findings: list[Finding], manifest: Manifest, base: Manifest
) -> Iterator[Finding]:
    """Turns findings that the base has too into notes, unless they hide a change."""
    untouched = bool(manifest.data) and manifest.data == base.data
    comparable = untouched or (manifest.document.complete and base.document.complete)
    base_findings = document_findings(base) if comparable else []
    inherited = Counter((finding.rule, finding.excerpt) for finding in base_findings)
    for finding in findings:
        if inherited[finding.rule, finding.excerpt] > 0:
            inherited[finding.rule, finding.excerpt] -= 1
            message = f"The base has this fault too, so it is not counted. {finding.message}"
            yield NOT_CHECKED.finding(
                message, "A maintainer should fix the base branch.", finding.location
            )
        else:
            yield finding


def comparison_notes(base: Manifest, difference: Difference) -> Iterator[Finding]:
    """Yields notes on what could not be compared, and on each removed collection."""
    if not base.document.complete:
        message = (
            f"The base manifest {quote_path(base.path)} cannot be read, "
            "so all entries count as new."
        )
        yield NOT_CHECKED.finding(message, "Removed entries cannot be reported.")
    if difference.uncompared:
        message = (
            f"{count(difference.uncompared, 'local GMT file')} of unchanged entries could have "
            "been edited, but went not checked: the base manifest lies in the same folder."
        )
        yield NOT_CHECKED.finding(message, _OWN_CHECKOUT)
    for change in difference.changes:
        if change.kind == "removed":
            message = (
                f"The collection {quote(change.title)} of species {quote(change.species)} "
                "is removed."
            )
            hint = (
                "It will be missing from the next release. Restore its entry if that is not meant."
            )
            yield COLLECTION_REMOVED.finding(message, hint)


def base_feedstock(feedstock: Feedstock, base: Manifest) -> tuple[Feedstock, list[Finding]]:
    """Returns the settings and gene files that go with `base`.

    A note comes with them if its gene files are not known.
    """
    if not isinstance(base.folder, LocalFolder):
        return feedstock, []
    before = feedstock.at_base(Path(base.path))
    same_genes = feedstock.genes_flag or before.library.path_or_url == feedstock.library.path_or_url
    if same_genes or not _is_lone_copy(base, base.folder):
        return before, []
    message = (
        "Unchanged entries were not matched with the gene files: "
        "the base is a lone copy of the manifest."
    )
    return replace(before, library=feedstock.library), [NOT_CHECKED.finding(message, _OWN_CHECKOUT)]


def _is_lone_copy(base: Manifest, folder: LocalFolder) -> bool:
    """Tells whether a manifest was saved by itself, away from its feedstock."""
    signs = [folder.root / SETTINGS_FILE, folder.root / "genes"]
    signs += [place / ".git" for place in (folder.root, *folder.root.parents)]
    urls = (base.text(entry, "url") for entry in range(len(base)))
    has_files = any(
        folder.version(url) for url in urls if not is_remote(url) and not FORBIDDEN.search(url)
    )
    return not has_files and not any(sign.exists() for sign in signs)
