"""Offers the last release's copy of a collection whose link is dead."""

from validator.core.finding import Finding
from validator.core.quoting import printable
from validator.core.shell import word
from validator.core.terms import is_remote
from validator.io.link_rules import URL_FORBIDDEN, URL_NOT_FOUND, URL_UNREACHABLE
from validator.manifest.manifest import Manifest


def is_dead_link(finding: Finding) -> bool:
    """Tells whether the finding is that a link gives no file."""
    return finding.breaks(URL_NOT_FOUND, URL_FORBIDDEN, URL_UNREACHABLE)


def offering_release(finding: Finding, manifest: Manifest, entry: int) -> Finding:
    """Adds the command to the hint of a dead link. Any other finding stays as it is."""
    if not (is_dead_link(finding) and is_remote(manifest.text(entry, "url"))):
        return finding
    title, species = manifest.text(entry, "title"), manifest.text(entry, "species")
    if not (title and species):
        return finding
    words = ["feedstock", "update", "--from-release", "--species", species]
    if manifest.path != "manifest.json":
        words += ["--manifest", manifest.path]
    words += ["--", title] if title.startswith("-") else [title]
    command = printable(" ".join(map(word, words)))
    return finding.reworded(
        hint=f"{finding.hint} If the last release has the collection, keep its copy with: {command}"
    )
