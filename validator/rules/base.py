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
from validator.rules.entry_folder import stray_files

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


def document_findings(manifest: Manifest, base: Manifest | None = None) -> list[Finding]:
    """Lists the findings on whole files: the manifest, the entry files, and those beside them.

    Those that `base` has too become notes, unless they hide a change.
    """
    findings = _on_manifest(manifest)
    if base is not None:
        untouched = bool(manifest.data) and manifest.data == base.data
        if untouched or (manifest.document.complete and base.document.complete):
            findings = _without_inherited(findings, _on_manifest(base))
    findings = [finding.in_file(manifest.path) for finding in findings]
    if manifest.folder_fault:
        # It hides every entry file, so the base is no excuse.
        findings.append(manifest.folder_fault)
    return [*findings, *_on_entry_files(manifest, base), *_on_stray_files(manifest, base)]


def _on_manifest(manifest: Manifest) -> list[Finding]:
    document = manifest.document
    findings = list(document.findings)
    if manifest.complete and not manifest.entries:
        hint = "Add one with: feedstock add FILE.gmt"
        findings.append(
            EMPTY_MANIFEST.finding("The manifest lists no collections.", hint, document.location(0))
        )
    return findings


def _on_entry_files(manifest: Manifest, base: Manifest | None) -> Iterator[Finding]:
    before = {} if base is None else {file.name: file for file in base.entry_files}
    for file in manifest.entry_files:
        findings, old = manifest.findings_in(file), before.get(file.name)
        if old and (old.data == file.data or (old.document.complete and file.document.complete)):
            findings = _without_inherited(findings, old.document.findings)
        yield from findings


def _on_stray_files(manifest: Manifest, base: Manifest | None) -> Iterator[Finding]:
    strays = dict(stray_files(manifest))
    before = dict(stray_files(base)) if strays and base is not None else {}
    for path, finding in strays.items():
        # Whoever edits such a file expects that to have an effect.
        is_inherited = (
            base is not None
            and path in before
            and manifest.folder.version(path) == base.folder.version(path)
        )
        yield (_as_inherited(finding) if is_inherited else finding).in_file(manifest.path_of(path))


def _without_inherited(findings: list[Finding], base_findings: list[Finding]) -> list[Finding]:
    inherited = Counter((finding.rule, finding.excerpt) for finding in base_findings)
    judged = []
    for finding in findings:
        is_inherited = inherited[finding.rule, finding.excerpt] > 0
        inherited[finding.rule, finding.excerpt] -= 1
        judged.append(_as_inherited(finding) if is_inherited else finding)
    return judged


def _as_inherited(finding: Finding) -> Finding:
    message = f"The base has this fault too, so it is not counted. {finding.message}"
    note = NOT_CHECKED.finding(
        message, "A maintainer should fix the base branch.", finding.location
    )
    return note.model_copy(update={"file": finding.file, "entry_file": finding.entry_file})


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
